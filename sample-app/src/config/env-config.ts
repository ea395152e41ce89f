import { EnvConfigModule } from 'nestjs-envconfig';
import { configFile } from 'nestjs-envconfig/files';
import { OrdersConfig } from '../orders/orders.config.js';
import { AppConfig } from './app.config.js';

export const DEMO_FILE = 'sample-app/demo.env';

// selectConfig loads the classes that are listed here, so one report has the problems of both.
export const envConfig = EnvConfigModule.forRoot([AppConfig, OrdersConfig], {
  envFilePath: ['sample-app/.env', DEMO_FILE],
  files: [configFile('sample-app/config.yaml', { required: true })],
});
