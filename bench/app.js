import assert from 'node:assert/strict';
import { NestFactory } from '@nestjs/core';

/** Boots an application context around a contender, and gives its config. */
export async function boot({ module, token }) {
  const root = { module: class Root {}, ...module() };
  const app = await NestFactory.createApplicationContext(root, { logger: false });
  return token && app.get(token);
}

/** Nest with no config has nothing to read. */
export function verify({ read }, config, variables) {
  if (!read) return;
  for (const variable of variables) assert.equal(String(read(config, variable)), variable.text);
}
