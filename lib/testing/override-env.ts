import { isObject } from '../objects.js';
import { OVERRIDES, type Overridden } from '../sources/overrides.js';
import type { EnvRecord } from '../sources/record-layer.js';

/** Nest's `TestingModuleBuilder`, as far as it is used here. */
interface Builder {
  overrideProvider(token: symbol): { useValue(value: unknown): unknown };
}

/** What each builder has been given, so that a second call adds to the first. */
const given = new WeakMap<Builder, EnvRecord>();

/**
 * Has the app of a test load afresh, with its root's own options, and with these variables winning.
 * `undefined` unsets one. It holds after `selectConfig` too, and `process.env` is left alone.
 *
 * @example
 * const builder = Test.createTestingModule({ imports: [AppModule] });
 * const app = await overrideEnv(builder, { DB_NAME: 'shop_test' }).compile();
 */
export function overrideEnv<T extends Builder>(builder: T, variables: EnvRecord): T {
  if (typeof builder?.overrideProvider !== 'function' || !isObject(variables)) {
    throw new TypeError(
      'overrideEnv takes what Test.createTestingModule gives, before compile(), and then the variables.',
    );
  }
  given.set(builder, { ...given.get(builder), ...variables });
  builder
    .overrideProvider(OVERRIDES)
    .useValue({ variables: given.get(builder) } satisfies Overridden);
  return builder;
}
