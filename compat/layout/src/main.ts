import { NestFactory } from '@nestjs/core';
import { AppConfig, AppModule } from './app.module';

void NestFactory.createApplicationContext(AppModule, { logger: false }).then((app) =>
  console.log(String(app.get(AppConfig))),
);
