import fc from 'fast-check';
import {
  checkConfig,
  dump,
  Env,
  EnvConfigModule,
  loadConfig,
  loadConfigAsync,
  Nested,
  NestedList,
  reveal,
  selectConfig,
  selectConfigAsync,
  t,
} from 'nestjs-envconfig';
import { testConfig } from 'nestjs-envconfig/testing';
import { testModule } from '../support/nest.js';

// A class is a list of fields. A function reads some fields by number, a group's or a list's through `x`.
const reads = fc.array(fc.nat(20), { maxLength: 2 });
const sometimes = (arbitrary) => fc.option(arbitrary, { freq: 2, nil: undefined });
const given = fc.constantFrom(undefined, undefined, undefined, 'a', 'bb', 'a', 'bb', 'bad');
const seldom = fc.constantFrom(false, false, false, true);
const field = fc.record({
  kind: fc.constantFrom('variable', 'variable', 'variable', 'variable', 'group', 'list'),
  isAsync: fc.boolean(),
  isSecret: seldom,
  set: given,
  // A variable's default, or a group's `when`.
  derives: sometimes(reads),
  // It reads them from a copy of the config, and it writes "undefined" for one that has no value.
  spreads: seldom,
  shows: fc.boolean(),
  required: fc.oneof({ weight: 4, arbitrary: fc.constant(false) }, fc.constant(true), reads),
  place: fc.nat(),
});
const classes = fc.array(field, { minLength: 1, maxLength: 6 }).chain((fields) =>
  fc.boolean().map((isAcyclic) =>
    fields.map((one, at) => {
      const bound = isAcyclic ? at : fields.length;
      const within = (list) => (bound === 0 ? [] : list.map((n) => n % bound));
      const earlier = (list) => (at === 0 ? [] : list.map((n) => n % at));
      return {
        ...one,
        name: `F${at}`,
        key: `F${at}${{ variable: '', group: '_X', list: '_0_X' }[one.kind]}`,
        derives: one.kind === 'list' ? undefined : one.derives && within(one.derives),
        spreads: one.spreads && !isAcyclic,
        required: Array.isArray(one.required) ? earlier(one.required) : one.required,
        isAcyclic,
      };
    }),
  ),
);

const joined = (values, shows) => `<${(shows ? values.map(String) : values).join('|')}>`;
const holds = (values) => joined(values).length % 2 === 0;
const leafOf = (value) => (Array.isArray(value) ? value[0]?.x : (value?.x ?? value));
const FAILED = Symbol('failed');

/** The meaning of a class, from the graph of its reads: each value, or the variables that are at fault. */
function reference(fields) {
  const all = [...fields.keys()];
  const [values, faults, secrets] = [new Map(), new Set(), new Set()];
  let hasCircle = false;
  const fault = (at) => (faults.add(fields[at].key), FAILED);
  const own = (at) => (fields[at].set === 'bad' ? fault(at) : fields[at].set);
  const leaves = (list) => list.map((at) => leafOf(values.get(at)));
  const touched = (at) => (fields[at].spreads ? all : fields[at].derives);
  const answerOf = (at) =>
    (fields[at].kind === 'group' ? holds : joined)(leaves(fields[at].derives), fields[at].shows);
  const isSpoilt = (at) =>
    touched(at).some((other) => values.get(other) === FAILED) ||
    leaves(fields[at].derives).includes(FAILED);
  const take = (at, answer) =>
    fields[at].kind !== 'group' ? answer : answer ? { x: own(at) ?? 'x' } : undefined;
  const reach = (at, seen = new Set()) => {
    for (const next of touched(at)) {
      if (!values.has(next) && !seen.has(next)) reach(next, seen.add(next));
    }
    return seen;
  };
  const isSecret = (at) =>
    secrets.has(at) || (fields[at].kind === 'variable' && fields[at].isSecret);

  for (const [at, { kind, set, derives, required }] of fields.entries()) {
    if (kind === 'list') values.set(at, set ? [{ x: own(at) }] : []);
    else if (kind === 'variable' && set) values.set(at, own(at));
    else if (!derives && kind === 'group') values.set(at, take(at, true));
    else if (!derives && !Array.isArray(required)) values.set(at, required ? fault(at) : undefined);
  }
  while (values.size < fields.length) {
    const open = all.filter((at) => !values.has(at));
    const [first] = open;
    // A `required` function reads only earlier fields, and only in a class with no circle.
    if (!fields[first].derives) {
      const read = leaves(fields[first].required);
      values.set(first, read.includes(FAILED) ? FAILED : holds(read) ? fault(first) : undefined);
      continue;
    }
    // A field that needs no open one, or a circle that needs none outside itself.
    const next = open.find((at) => [...reach(at)].every((other) => reach(other).has(at)));
    const circle = [...reach(next)];
    const members = circle.length > 0 ? circle : [next];
    const sound = members.filter((at) => !isSpoilt(at) && !/undefined/.test(answerOf(at)));
    const copiers = sound.filter((at) => touched(at).includes(at));
    const defaults = sound.filter((at) => fields[at].kind === 'variable');
    const isExplained =
      members.length === 1 &&
      touched(next).some((at) => values.has(at) && values.get(at) === undefined);
    const standing =
      circle.length === 0 || isExplained ? members : copiers.length > 0 ? copiers : defaults;
    if (members.some(isSpoilt) || standing.length === 0) {
      hasCircle ||= !members.some(isSpoilt);
      for (const at of members) values.set(at, FAILED);
      continue;
    }
    const readsSecret = (at) => touched(at).some((other) => values.get(other) && isSecret(other));
    for (const at of standing.filter(readsSecret)) if (fields[at].kind !== 'group') secrets.add(at);
    for (const [at, answer] of standing.map((at) => [at, answerOf(at)])) {
      values.set(at, take(at, answer));
    }
  }
  return {
    values: Object.fromEntries(fields.map(({ name }, at) => [name, values.get(at)])),
    masked: all.filter((at) => isSecret(at) && values.get(at)).map((at) => fields[at].name),
    faults: [...faults].sort(),
    hasCircle,
  };
}

function build(fields, { mayWait = false, shuffle = false }) {
  const calls = [];
  const parse = (text) => (text === 'bad' ? JSON.parse('{') : text);
  const typeOf = ({ isAsync }) =>
    t.custom('word', isAsync && mayWait ? async (text) => parse(text) : parse);
  const readAll = (config, list) =>
    list.map((at) => {
      const value = config[`F${at}`];
      return fields[at].kind === 'variable' ? value : (value?.[0] ?? value)?.x;
    });
  class Config {}
  for (const one of shuffle ? fields.toSorted((a, b) => a.place - b.place) : fields) {
    const { name, kind, derives, required, spreads, shows, isSecret } = one;
    Reflect.defineMetadata('design:type', String, Config.prototype, name);
    const derive = (answer) =>
      derives &&
      ((config) => {
        calls.push(name);
        return answer(readAll(spreads ? { ...config } : config, derives), shows);
      });
    class Group {
      @Env({ type: typeOf(one), default: () => 'x' }) x!: string;
    }
    const isRequired = Array.isArray(required)
      ? (config) => holds(readAll(config, required))
      : required;
    const decorate = {
      group: Nested(Group, { when: derive(holds) }),
      list: NestedList(Group),
      variable: Env({
        type: typeOf(one),
        default: derive(joined),
        required: isRequired,
        sensitive: isSecret,
      }),
    }[kind];
    decorate(Config.prototype, name);
  }
  const env = Object.fromEntries(fields.map(({ key, set }) => [key, set]));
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
    const config = await work();
    const masked = Object.entries(dump(config)).filter(([, shown]) => shown === '[*****]');
    return { values: reveal(config), masked: masked.map(([name]) => name).sort() };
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
        const { values, masked, faults, hasCircle } = reference(fields);
        const { Config, options } = build(fields, { mayWait, shuffle });
        const isSound = faults.length === 0 && !hasCircle;
        kinds.add(isSound ? 'sound' : hasCircle ? 'circle' : 'faulty');
        expect(await outcomeOf(() => run(Config, options))).toEqual(
          isSound ? { values, masked } : { faults, hasCircle },
        );
      }),
      seeded(600),
    );
    expect(kinds.size).toBe(3);
  },
);

it('asks each default and condition outside a circle at most once, and reports in one order, async or not', async () => {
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
      const calls = fields[0].isAcyclic ? now.calls : [];
      expect(calls).toEqual([...new Set(calls)]);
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
