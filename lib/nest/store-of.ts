import type { ModulesContainer } from '@nestjs/core';
import type { ConfigStore } from './config-store.js';

const STARTED = Symbol.for('nestjs-envconfig.started');

interface Started {
  readonly promise: Promise<ConfigStore>;
  resolve(store: ConfigStore): void;
}

/** Where a feature waits for its app's store, when Nest's modules cannot be searched for the root. */
export function storeOf(app: ModulesContainer): Started {
  if (!Object.hasOwn(app, STARTED)) {
    let resolve: Started['resolve'] | undefined;
    const promise = new Promise<ConfigStore>((done) => (resolve = done));
    Object.defineProperty(app, STARTED, { value: { promise, resolve } });
  }
  return Reflect.get(app, STARTED) as Started;
}
