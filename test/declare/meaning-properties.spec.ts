import fc from 'fast-check';
import {
  checkConfig,
  Env,
  EnvConfigModule,
  loadConfig,
  loadConfigAsync,
  Nested,
  reveal,
  selectConfig,
  selectConfigAsync,
  t,
} from 'nestjs-envconfig';
import { testConfig } from 'nestjs-envconfig/testing';
import { testModule } from '../support/nest.js';

// A class is a list of fields. A function reads some fields by number, a group's through its `x`.
const reads = fc.array(fc.nat(20), { maxLength: 2 });
const sometimes = (arbitrary) => fc.option(arbitrary, { freq: 2, nil: undefined });
const given = fc.constantFrom(undefined, undefined, undefined, 'a', 'bb', 'a', 'bb', 'bad');
const field = fc.record({
  isGroup: fc.constantFrom(false, false, true),
  isAsync: fc.boolean(),
  set: given,
  // A variable's default, or a group's `when`.
  derives: sometimes(reads),
  required: fc.oneof({ weight: 4, arbitrary: fc.constant(false) }, fc.constant(true), reads),
  place: fc.nat(),
});
const classes = fc.array(field, { minLength: 1, maxLength: 6 }).chain((fields) =>
  fc.constantFrom(true, true, false).map((isAcyclic) =>
    fields.map((one, at) => {
      const bound = isAcyclic ? at : fields.length;
      const within = (list) => (bound === 0 ? [] : list.map((n) => n % bound));
      const earlier = (list) => (at === 0 ? [] : list.map((n) => n % at));
      return {
        ...one,
        name: `F${at}`,
        derives: one.derives && within(one.derives),
        required: Array.isArray(one.required) ? earlier(one.required) : one.required,
        isAcyclic,
      };
    }),
  ),
);

const joined = (values) => `<${values.join('|')}>`;
const holds = (values) => joined(values).length % 2 === 0;

/** The meaning of a class, by plain recursion: each value, or the variables that are at fault. */
function reference(fields) {
  const faults = new Set();
  let hasCircle = false;
  const FAILED = Symbol('failed');
  const fault = (key) => (faults.add(key), FAILED);
  const readAll = (list, above) => {
    const values = [];
    for (const at of list) {
      const value = valueOf(at, above);
      const leaf = fields[at].isGroup && value !== FAILED ? value?.x : value;
      if (leaf === FAILED) return FAILED;
      values.push(leaf);
    }
    return values;
  };
  function valueOf(at, above = []) {
    const { name, isGroup, set, derives, required } = fields[at];
    if (above.includes(at)) return ((hasCircle = true), FAILED);
    if (!isGroup && set) return set === 'bad' ? fault(name) : set;
    const read = derives && readAll(derives, [...above, at]);
    if (read === FAILED) return FAILED;
    if (isGroup) {
      if (read && !holds(read)) return undefined;
      return { x: set === 'bad' ? fault(`${name}_X`) : (set ?? 'x') };
    }
    if (read) return joined(read);
    const condition = Array.isArray(required) && readAll(required, [...above, at]);
    if (condition === FAILED) return FAILED;
    return (condition ? holds(condition) : required) ? fault(name) : undefined;
  }
  const values = Object.fromEntries(fields.map(({ name }, at) => [name, valueOf(at)]));
  return { values, faults: [...faults].sort(), hasCircle };
}

function build(fields, { mayWait = false, shuffle = false }) {
  const calls = [];
  const parse = (text) => (text === 'bad' ? JSON.parse('{') : text);
  const typeOf = ({ isAsync }) =>
    t.custom('word', isAsync && mayWait ? async (text) => parse(text) : parse);
  const readAll = (config, list) =>
    list.map((at) => (fields[at].isGroup ? config[`F${at}`]?.x : config[`F${at}`]));
  class Config {}
  for (const one of shuffle ? fields.toSorted((a, b) => a.place - b.place) : fields) {
    const { name, isGroup, derives, required } = one;
    Reflect.defineMetadata('design:type', String, Config.prototype, name);
    const derive = (answer) =>
      derives && ((config) => (calls.push(name), answer(readAll(config, derives))));
    if (isGroup) {
      class Group {
        @Env({ type: typeOf(one), default: () => 'x' }) x!: string;
      }
      Nested(Group, { when: derive(holds) })(Config.prototype, name);
    } else {
      const isRequired = Array.isArray(required)
        ? (config) => holds(readAll(config, required))
        : required;
      Env({ type: typeOf(one), default: derive(joined), required: isRequired })(
        Config.prototype,
        name,
      );
    }
  }
  const env = Object.fromEntries(
    fields.map(({ name, isGroup, set }) => [isGroup ? `${name}_X` : name, set]),
  );
  return { Config, options: { env }, calls };
}

const WAYS = {
  loadConfig: [false, loadConfig],
  loadConfigAsync: [true, loadConfigAsync],
  selectConfig: [
    false,
    (Config, options) => selectConfig(EnvConfigModule.forRoot([Config], options), Config),
  ],
  selectConfigAsync: [
    true,
    (Config, options) => selectConfigAsync(EnvConfigModule.forRoot([Config], options), Config),
  ],
};

async function outcomeOf(work) {
  try {
    return { values: reveal(await work()) };
  } catch ({ issues }) {
    const isCircle = ({ message }) => message.includes('circle');
    const faults = issues.filter((issue) => !isCircle(issue)).map(({ key }) => key);
    return { faults: faults.sort(), hasCircle: issues.some(isCircle) };
  }
}

const seeded = (numRuns) => ({ seed: 20_261_220, numRuns });
// A `required` function may read what reads its variable, which the reference would take for a circle.
const comparable = classes.map((fields) =>
  fields.map((one) =>
    one.isAcyclic || !Array.isArray(one.required) ? one : { ...one, required: false },
  ),
);

it.each(Object.entries(WAYS))(
  'gives a class its meaning under %s, in any order',
  async (_name, [mayWait, run]) => {
    const kinds = new Set();
    await fc.assert(
      fc.asyncProperty(comparable, fc.boolean(), async (fields, shuffle) => {
        const { values, faults, hasCircle } = reference(fields);
        const { Config, options } = build(fields, { mayWait, shuffle });
        const isSound = faults.length === 0 && !hasCircle;
        kinds.add(isSound ? 'sound' : hasCircle ? 'circle' : 'faulty');
        expect(await outcomeOf(() => run(Config, options))).toEqual(
          isSound ? { values } : { faults, hasCircle },
        );
      }),
      seeded(600),
    );
    expect(kinds.size).toBe(3);
  },
);

it('asks each default and condition at most once, and reports in one order, async or not', async () => {
  await fc.assert(
    fc.asyncProperty(classes, async (fields) => {
      const [now, waiting] = [
        build(fields, { shuffle: true }),
        build(fields, { shuffle: true, mayWait: true }),
      ];
      const [first, second] = [
        await checkConfig(now.Config, now.options),
        await checkConfig(waiting.Config, waiting.options),
      ];
      expect(now.calls).toEqual([...new Set(now.calls)]);
      expect(second.variables).toEqual(first.variables);
    }),
    seeded(400),
  );
});

it('gives the same values in an app, and in testConfig', async () => {
  await fc.assert(
    fc.asyncProperty(comparable, async (fields) => {
      const { values, faults, hasCircle } = reference(fields);
      fc.pre(faults.length === 0 && !hasCircle);
      const { Config, options } = build(fields, { shuffle: true });
      const app = await testModule(EnvConfigModule.forRoot([Config], options)).compile();
      const overrides = fields
        .filter(({ name, set }) => set && values[name])
        .map(({ name }) => [name, values[name]]);
      expect([
        reveal(app.get(Config)),
        reveal(testConfig(Config, Object.fromEntries(overrides))),
      ]).toEqual([values, values]);
    }),
    seeded(60),
  );
});
