import { isObject } from '../objects.js';
import { beginTest, endTest, memory } from '../sources/copies.js';
import { OVERRIDES, type Overridden } from '../sources/overrides.js';
import type { EnvRecord } from '../sources/record-layer.js';

/** Nest's `TestingModuleBuilder`, as far as it is used here. */
interface Builder {
  overrideProvider(token: symbol): { useValue(value: unknown): unknown };
  compile?(...options: never[]): Promise<unknown>;
}

/** What each builder has been given, so that a second call adds to the first. */
const given = new WeakMap<Builder, EnvRecord>();

/**
 * Has the app of a test load afresh, with its root's own options, and with these variables winning.
 * `undefined` unsets one. It holds after `selectConfig` too. Of `process.env`, only the copies of
 * `populateProcessEnv` change.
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
  if (!given.has(builder)) watchCompile(builder);
  given.set(builder, { ...given.get(builder), ...variables });
  builder
    .overrideProvider(OVERRIDES)
    .useValue({ variables: given.get(builder) } satisfies Overridden);
  return builder;
}

/** `populateProcessEnv` writes during the scan, before Nest applies any override. */
function watchCompile(builder: Builder): void {
  const compile = builder.compile?.bind(builder);
  builder.compile = async (...options) => {
    const overrides = given.get(builder)!;
    beginTest(overrides);
    memory().overrides = overrides;
    try {
      return await compile?.(...options);
    } catch (error) {
      // There is no app to close.
      endTest(overrides);
      throw error;
    } finally {
      memory().overrides = undefined;
    }
  };
}
