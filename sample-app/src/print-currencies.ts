// A script with no Nest app. It loads one class with the root's options, and so needs no secret.
import { loadConfig } from 'nestjs-envconfig';
import { envOptions } from './config/env-config.js';
import { OrdersConfig } from './orders/orders.config.js';

console.log(loadConfig(OrdersConfig, envOptions).currencies.join(', '));
