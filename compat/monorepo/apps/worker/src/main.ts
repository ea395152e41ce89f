import { NestFactory } from '@nestjs/core';
import { EnvConfigService } from 'nestjs-envconfig';
import { WorkerModule } from './worker.module';

void NestFactory.createApplicationContext(WorkerModule).then((app) =>
  console.log(app.get(EnvConfigService).mask()),
);
