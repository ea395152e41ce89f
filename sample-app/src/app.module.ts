import { Module } from '@nestjs/common';
import { TerminusModule } from '@nestjs/terminus';
import { selectConfig } from 'nestjs-envconfig';
import { AppConfig } from './config/app.config.js';
import { envConfig } from './config/env-config.js';
import { DebugController } from './debug/debug.controller.js';
import { HealthController } from './health/health.controller.js';
import { OrdersModule } from './orders/orders.module.js';

const { debugRoute } = selectConfig(envConfig, AppConfig);

@Module({
  imports: [envConfig, TerminusModule, OrdersModule],
  controllers: [HealthController, ...(debugRoute ? [DebugController] : [])],
})
export class AppModule {}
