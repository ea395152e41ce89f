import { DatabaseModule } from '@app/database';
import { Module } from '@nestjs/common';
import { Env, EnvConfigModule } from 'nestjs-envconfig';

class ShopConfig {
  @Env() port!: number;
}

@Module({ imports: [EnvConfigModule.forRoot([ShopConfig]), DatabaseModule] })
export class AppModule {}
