// Reads a YAML file through each build of /files, and loads it through the other build's core.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
writeFileSync('settings.yaml', 'version: 1.10\n');

for (const [{ Env, loadConfig, t }, { configFile }] of [
  [await import('nestjs-envconfig'), require('nestjs-envconfig/files')],
  [require('nestjs-envconfig/core'), await import('nestjs-envconfig/files')],
]) {
  class App {}
  Env({ type: t.string() })(App.prototype, 'version');
  assert.equal(loadConfig(App, { files: [configFile('settings.yaml')] }).version, '1.10');
}
