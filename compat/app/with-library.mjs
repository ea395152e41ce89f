// An ES module, which uses the CommonJS library that is packed from the manual's recipe.
import assert from 'node:assert/strict';
import { NestFactory } from '@nestjs/core';
import { EnvConfigModule, EnvConfigService } from 'nestjs-envconfig';
import { StorageModule } from 'storage-library';

const start = (env) => {
  const imports = [
    EnvConfigModule.forRoot([], { env }),
    StorageModule.register('BACKUP_'),
    StorageModule.register('MEDIA_'),
  ];
  const options = { logger: { log() {}, warn() {}, error() {} }, abortOnError: false };
  return NestFactory.createApplicationContext({ module: class Root {}, imports }, options);
};

const app = await start({ BACKUP_BUCKET: 'old', MEDIA_BUCKET: 'new' });
assert.deepEqual(
  [app.get('BACKUP_').config.bucket, app.get('MEDIA_').config.bucket],
  ['old', 'new'],
);
assert.deepEqual(app.get(EnvConfigService).dump(), {
  'StorageConfig(BACKUP_)': { bucket: 'old' },
  'StorageConfig(MEDIA_)': { bucket: 'new' },
});
await assert.rejects(start({}), /2 problems.*BACKUP_BUCKET.*MEDIA_BUCKET/s);
