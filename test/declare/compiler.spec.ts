import { compile } from '../support/compile.js';
import { projectWith } from '../support/files.js';
import { runNode } from '../support/process.js';

const PRELUDE = `
import { applyDecorators } from '@nestjs/common';
import { Env, EnvConfigModule, Nested, NestedList, NestedMap, Secret, loadConfig, reveal, selectConfig, t } from 'nestjs-envconfig';
import { testConfig } from 'nestjs-envconfig/testing';
import { z } from 'zod';
enum Colour { Red = 'red', Blue = 'blue' }
enum Level { Low, High }
class Db { @Env() host!: string; @Env() port = 1; }
class Other { @Env() name!: string; }
class Money { cents = 0; static fromEnv(text: string) { return new Money(); } }
const check = (text: string, context: import('nestjs-envconfig').CheckContext) => context.warn(text);
const Port = (options: import('nestjs-envconfig').EnvOptions<unknown, number> = {}) => Env({ ...options, type: t.port() });
`;

const RIGHT = [
  '@Env() a!: string;',
  '@Env() a = true;',
  '@Env() readonly a = 3000;',
  "@Env({ type: t.host() }) readonly a = 'localhost';",
  '@Env({ type: t.boolean() }) readonly a = false;',
  '@Env({ type: t.int() }) private a!: number;',
  '@Env({ type: t.list() }) readonly a!: readonly string[];',
  '@Env({ type: t.list(t.port()), default: [80] }) a!: number[];',
  '@Env({ type: t.list(t.oneOf(Colour)) }) a: Colour[] = [];',
  '@Env({ type: t.map(t.int()) }) a!: Readonly<Record<string, number>>;',
  "@Env({ type: t.map(t.url(), { key: t.oneOf(['eu', 'us']) }) }) a!: { eu?: URL; us?: URL };",
  "@Env({ type: t.oneOf(['x', 'y']) }) a: 'x' | 'y' = 'x';",
  "@Env({ type: t.oneOf(['x', 'y']) }) a!: string;",
  '@Env({ type: t.oneOf([1, 2]) }) a!: 1 | 2;',
  '@Env({ type: t.oneOf(Colour), default: Colour.Red }) a!: Colour;',
  '@Env({ type: t.oneOf(Level) }) a: Level = Level.Low;',
  '@Env({ required: false }) a?: boolean;',
  '@Env({ required: false, default: 1 }) a!: number;',
  "@Env('A', { type: t.duration(), default: '30s', min: '1s' }) a!: number;",
  "@Env({ required: (config) => config.b === 'x' }) a?: string; b = '';",
  "@Env({ validate: (text) => (text.startsWith('x') ? 'no' : undefined) }) a!: string;",
  '@Env({ type: z.coerce.number() }) a!: number;',
  "@Env({ type: z.enum(['x', 'y']) }) a!: 'x' | 'y';",
  '@Env({ type: t.json(z.object({ n: z.number() })) }) a!: { n: number };',
  '@Env({ type: t.json<{ n: number }>() }) a!: { n: number };',
  '@Env({ type: t.json(Other) }) a!: Other;',
  '@Env({ type: t.list(Money) }) a!: Money[];',
  '@Env({ type: t.file() }) a!: Buffer;',
  "@Env({ type: t.custom('n', async (text) => text.length) }) a!: number;",
  '@Port() a!: number;',
  '@applyDecorators(Env()) a!: number;',
  '@Nested(Db) readonly a!: Db;',
  '@Nested(Db, { when: (config) => config.b }) a?: Db; b = true;',
  '@Nested(Db, { when: (config) => config.b }) a?: Db; b?: URL;',
  '@Env({ required: (config) => config.b }) a?: string; b?: string;',
  "@Env('A', { required: (config) => config.b }) a?: string; b: unknown;",
  '@Env({ required: (config) => config.b }) a?: string; b: any;',
  '@NestedList(Db) a!: readonly Db[];',
  '@NestedMap(Db) a!: Readonly<Record<string, Db>>;',
  '@Env({ validate: (...all) => check(...all) }) a!: string;',
  '@Env({ validate: (text, ...rest) => check(text, rest[0]) }) a!: string;',
  '@Env({ default: (config) => `x${config.b.toFixed()}` }) a!: string; b = 1;',
  "@Env('A', { type: t.port(), default: (config) => config.b + 1 }) a!: number; b = 1;",
  '@Env({ devDefault: (config) => config.b }) a!: number; b = 1;',
  '@Env({ required: false, default: (config) => config.b }) a?: number; b?: number;',
  '@Env({ required: false, default: (config) => config.b }) a!: number; b = 1;',
  '@Env({ type: t.json(), default: (config) => [config.b] }) a: unknown; b = 1;',
  '@Env({ type: t.json(), default: { n: 1 } }) a: unknown;',
  "@Env({ type: t.custom('f', () => (n: number) => n), default: (n: number) => n + 1 }) a!: (n: number) => number;",
  "@Env({ validate: (n, { warn }) => { if (n > 1) warn('high'); } }) a!: number;",
  "@Env({ validate: (n) => (n ? new Error('no') : ['a', 'b']) }) a!: number;",
  "@Env({ type: t.oneOf(['x', 'y'], { ignoreCase: true }), verbatim: true }) a!: 'x' | 'y';",
  "@Env({ validate: (text) => (text.length ? undefined : 'no'), default: 'x' }) a!: Secret<string>;",
  '@Env({ required: false }) a?: Secret;',
  '@Env({ type: t.secret(t.int()), default: 1, min: 0 }) a!: Secret<number>;',
  '@Env({ type: t.list(t.secret()) }) a!: Secret[];',
  "@Env({ type: t.custom('s', (text) => text as 'lax' | false) }) a: 'lax' | false = 'lax';",
  '@Env() a: string | null = "x";',
  '@Env() a: any = 1;',
  '@Env() a: number | false = 1;',
  'a: { host: string; port: number } = reveal(loadConfig(Db));',
  "a: { s: string; list: number[] } = reveal({ s: new Secret('x'), list: [1] as readonly number[] });",
  'a: Db = selectConfig(EnvConfigModule.forRoot([Db]), Db);',
  'a: number = loadConfig(Db).port;',
  'a: Db = testConfig(Db, { port: 2 });',
  'a = EnvConfigModule.forRootAsync([Db], { inject: [Other], useFactory: (o: Other) => ({ prefix: o.name }) });',
];

const CANNOT_HOLD = 'a cannot hold the values that its type option gives';
const WRONG = [
  ['@Env({ type: t.int() }) a!: string;', CANNOT_HOLD],
  ['@Env({ type: t.url() }) a!: string;', CANNOT_HOLD],
  ['@Env({ type: t.list(t.int()) }) a!: string[];', CANNOT_HOLD],
  ["@Env({ type: t.string() }) a!: 'x' | 'y';", CANNOT_HOLD],
  ["@Env({ type: t.oneOf(['x', 'y', 'z']) }) a!: 'x' | 'y';", CANNOT_HOLD],
  ['@Env({ type: t.int() }) a!: Level;', CANNOT_HOLD],
  ['@Env({ type: z.string() }) a!: number;', CANNOT_HOLD],
  ['@Env({ type: Money }) a!: string;', CANNOT_HOLD],
  ['@Env({ type: t.json() }) a!: { n: number };', CANNOT_HOLD],
  ["@Env() a: 'x' | 'y' = 'x';", 'a is a literal union or an enum, so it needs type: t.oneOf(...)'],
  ['@Env({ required: false }) a?: Colour;', 'needs type: t.oneOf(...)'],
  ['@Env() a!: Level;', 'needs type: t.oneOf(...)'],
  ['@Env({ required: false }) a!: string;', 'a may stay undefined, so mark it with ?'],
  ["@Env('A', { required: () => true }) a!: string;", 'a may stay undefined'],
  ["@Env({ required: false, devDefault: 'x' }) a!: string;", 'a may stay undefined'],
  ['@Env({ required: async () => true }) a?: string;', 'a has a condition that is async'],
  ['@Nested(Db, { when: async () => true }) a?: Db;', 'a has a condition that is async'],
  ['@Env({ required: (config) => config.b }) a!: string; b?: string;', 'a may stay undefined'],
  ['@Env({ default: true }) a!: number;', 'is not assignable'],
  ['@Env({ sensitve: true }) a!: string;', 'sensitve'],
  ["@Env({ default: 'x', sensitve: true }) a!: string;", 'sensitve'],
  ['@Env({ required: (config) => config.nope }) a?: string;', "'nope' does not exist"],
  ["@Env() a: 'lax' | 'strict' | false = 'lax';", 'a is a union of literals and other types'],
  ["@Env() a: boolean | 'auto' = true;", 'needs a type option'],
  ['@Env() a: string | false = false;', 'needs a type option'],
  ['@Env({ default: (config) => config.nope }) a!: string;', "'nope' does not exist"],
  ['@Env({ default: () => true }) a!: number;', 'is not assignable'],
  [
    '@Env({ required: false, default: (config) => config.b }) a!: number; b?: number;',
    'a may stay undefined',
  ],
  ['@Env() a!: Secret<number>;', 'needs type: t.secret(...)'],
  ['@Env({ type: t.secret() }) a!: string;', CANNOT_HOLD],
  ['@Env({ type: t.string() }) a!: Secret;', CANNOT_HOLD],
  ["a: string = new Secret('x');", "not assignable to type 'string'"],
  ['@Nested(Db) a!: Other;', 'a cannot hold the class given to @Nested'],
  ['@Nested(Db, { required: false }) a!: Db;', 'a may stay undefined'],
  ['@Nested(Db, { when: () => true }) a!: Db;', 'a may stay undefined'],
  ['@NestedList(Db) a!: Db;', 'a cannot hold an array'],
  ['@NestedMap(Db) a!: Db[];', 'a cannot hold a record'],
  ['@NestedMap(Db) a!: Record<string, Other>;', 'a cannot hold a record'],
  ["a = testConfig(Db, { port: '2' });", "'string' is not assignable"],
  [
    "a = EnvConfigModule.forRootAsync([Db], { useFactory: () => ({}), envFilePath: '.env' });",
    "'envFilePath' does not exist",
  ],
];

describe('a declaration', () => {
  const bodies = [...RIGHT, ...WRONG.map(([body]) => body)];
  let errorsOf;

  beforeAll(() => {
    const classes = bodies.map((body, index) => `export class C${index} { ${body} }`);
    const inherited =
      'export class Child extends Db { @Env({ type: t.port() }) override port = 2; }';
    const source = `${PRELUDE}${[...classes, inherited].join('\n')}`;
    const errors = compile(projectWith({ 'cases.ts': source }), { noEmit: true });
    const firstLine = PRELUDE.split('\n').length;
    errorsOf = (body) =>
      errors.filter(({ line }) => bodies[line - firstLine] === body).map(({ message }) => message);
  });

  it('compiles in a subclass and in the prelude of these cases', () => {
    expect(errorsOf(undefined)).toEqual([]);
  });

  it.each(RIGHT)('compiles: %s', (body) => {
    expect(errorsOf(body)).toEqual([]);
  });

  it.each(WRONG)('does not compile: %s', (body, message) => {
    expect(errorsOf(body).join('\n')).toContain(message);
  });
});

it.each([true, false])(
  'sees a stale initializer with useDefineForClassFields: %s',
  async (useDefineForClassFields) => {
    const project = projectWith({
      'main.ts': `
      import { Env, loadConfig } from 'nestjs-envconfig/core';
      class App {
        @Env() port = 1;
        @Env() url = ':' + this.port;
        link = () => ':' + this.port;
      }
      loadConfig(App, { env: { PORT: '2' }, onWarning: (warning) => console.log(warning.split(' ')[0]) });`,
    });
    expect(compile(project, { useDefineForClassFields })).toEqual([]);
    expect((await runNode(['main.js'], { cwd: project })).stdout).toBe('App.url\n');
  },
);

it.each([true, false])(
  'loads the same with useDefineForClassFields: %s',
  async (useDefineForClassFields) => {
    const project = projectWith({
      'main.ts': `
      import { Env, loadConfig } from 'nestjs-envconfig/core';
      class Base {
        @Env() host!: string;
        @Env() port: number = 80;
        @Env({ required: false }) dsn?: string;
      }
      class App extends Base {
        // @ts-ignore The compiler warns that this resets the field.
        @Env('LISTEN') override port!: number;
        @Env() debug = false;
      }
      const app = loadConfig(App, { env: { HOST: 'h' } });
      console.log(Object.isFrozen(app), Object.entries(app).sort().join(' '), JSON.stringify(app));`,
    });
    expect(compile(project, { useDefineForClassFields })).toEqual([]);
    const { stdout } = await runNode(['main.js'], { cwd: project });
    expect(stdout).toBe(
      'true debug,false dsn, host,h port,80 {"host":"h","port":80,"dsn":null,"debug":false}\n',
    );
  },
);
