import { DatabaseModule } from '@app/database';
import { Module } from '@nestjs/common';
import { Env, EnvConfigModule } from 'nestjs-envconfig';

class WorkerConfig {
  @Env() concurrency: number = 4;
}

@Module({ imports: [EnvConfigModule.forRoot([WorkerConfig]), DatabaseModule] })
export class WorkerModule {}
