// The module, main.ts, scripts and tests all take the configuration from here. This file imports only
// config classes, so that it can be in no circle of imports.
import { EnvConfigModule, type EnvConfigOptions } from 'nestjs-envconfig';
import { configFile } from 'nestjs-envconfig/files';
import { OrdersConfig } from '../orders/orders.config.js';
import { AppConfig } from './app.config.js';

export const DEMO_FILE = 'sample-app/demo.env';

export const envOptions: EnvConfigOptions = {
  envFilePath: ['sample-app/.env.${APP_ENV:-local}', 'sample-app/.env', DEMO_FILE],
  files: [configFile('sample-app/config.yaml', { required: true })],
};

// selectConfig loads the classes that are listed here, so one report has the problems of both.
export const envConfig = EnvConfigModule.forRoot([AppConfig, OrdersConfig], envOptions);
