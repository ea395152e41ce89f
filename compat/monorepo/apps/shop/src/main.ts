import { NestFactory } from '@nestjs/core';
import { EnvConfigService } from 'nestjs-envconfig';
import { AppModule } from './app.module';

void NestFactory.createApplicationContext(AppModule).then((app) =>
  console.log(app.get(EnvConfigService).mask()),
);
