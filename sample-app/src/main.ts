import { Logger } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { EnvConfigService } from 'nestjs-envconfig';
import { AppModule } from './app.module.js';
import { AppConfig } from './config/app.config.js';
import { DEMO_FILE } from './config/env-config.js';
import { RedactingLogger } from './redacting.logger.js';

const app = await NestFactory.create(AppModule);
const config = app.get(EnvConfigService);
app.useLogger(new RedactingLogger(config));

const { port, listenHost, debugRoute } = app.get(AppConfig);
await app.listen(port, listenHost);

const logger = new Logger('SampleApp');
for (const line of config.mask().split('\n')) logger.log(line);

// The line to try must not print the token either, so it has the shell fetch it.
const isDemo = config
  .explain()
  .some(({ key, source }) => key === 'DEBUG_TOKEN' && source.startsWith(DEMO_FILE));
const token = isDemo ? `$(sed -n 's/^DEBUG_TOKEN=//p' ${DEMO_FILE})` : '$DEBUG_TOKEN';
const route = `${await app.getUrl()}/debug/config`;
if (debugRoute) logger.log(`Try: curl -H "Authorization: Bearer ${token}" ${route}`);
