import { basename } from 'node:path';
import {
  checkConfig,
  dump,
  Env,
  EnvConfigModule,
  EnvPrefix,
  Nested,
  NestedList,
  t,
} from 'nestjs-envconfig';
import { configFile } from 'nestjs-envconfig/files';
import { parse } from 'smol-toml';
import { fileWith } from '../support/files.js';
import { configOf, issuesOf, load, reportOf, warningsOf } from '../support/load.js';
import { testModule } from '../support/nest.js';

const MASK = '[*****]';
const yaml = (...contents) => ({
  files: contents.map((content, n) => configFile(fileWith(content, `${n}.yaml`))),
});
const valueOf = (type, content, env = {}) =>
  load(configOf({ value: { type } }), env, yaml(content)).value;

class Server {
  @Env() host!: string;
  @Env({ type: t.port() }) maxPort = 80;
}
class App {
  @Nested(Server, { prefix: 'DB' }) database!: Server;
  @Nested(Server, { required: false }) proxy?: Server;
  @NestedList(Server, { prefix: 'UP' }) upstreams!: Server[];
}

it.each([
  [t.string(), '1.10', '1.10'],
  [t.string(), '01234', '01234'],
  [t.string(), 'NO', 'NO'],
  [t.string(), '2026-01-01', '2026-01-01'],
  [t.string(), '"null"', 'null'],
  [t.string(), '!!str ~', '~'],
  [t.string(), '|\n  a\n  b\n', 'a\nb\n'],
  [t.string(), '>-\n  a\n  b', 'a b'],
  [t.bigint(), '12345678901234567890', 12_345_678_901_234_567_890n],
  [t.boolean(), 'no', false],
  [t.duration(), '1h', 3_600_000],
  [t.list(), '[1.10, "a,b", no]', ['1.10', 'a,b', 'no']],
  [t.list(), 'a, b', ['a', 'b']],
  [t.list(), '[]', []],
  [t.list(t.list(t.int())), '[[1], "2,3"]', [[1], [2, 3]]],
  [t.map(t.duration()), '{ a-b: 1s, a_b: 2s, c: ~ }', { 'a-b': 1000, a_b: 2000 }],
  [
    t.json(),
    '{ a: 1.50, b: "1", c: [True, ~, no, 0x10, +.5, 01234] }',
    { a: 1.5, b: '1', c: [true, null, 'no', 16, 0.5, '01234'] },
  ],
  [t.json(), `'{"a": 1}'`, { a: 1 }],
  [t.list(t.json()), '[{ n: 1 }, x]', [{ n: 1 }, 'x']],
])('gives a type what was written (%#)', (type, written, value) => {
  expect(valueOf(type, `value: ${written}`)).toEqual(value);
});

it.each(['12345678901234567890', '.inf', '1e400'])('does not round %s inside t.json', (number) => {
  expect(() => valueOf(t.json(), `value: { id: ${number} }`)).toThrow('too large to be exact');
});

it.each(['', '# only a comment', '---\n', 'value:', 'value: ~', '---\nvalue: null\n...\n'])(
  'reads %j as unset',
  (content) => {
    const Config = configOf({ value: { default: 1 } });
    expect([load(Config, {}, yaml(content)).value, warningsOf(Config, {}, yaml(content))]).toEqual([
      1,
      [],
    ]);
  },
);

it.each(['maxPort', 'max-port', 'max_port'])('reads the key %s', (key) => {
  expect(load(Server, {}, yaml(`host: a\n${key}: 1`)).maxPort).toBe(1);
});

it('reads JSON, with tabs, and with its numbers as written', () => {
  const files = [
    configFile(fileWith('{\n\t"$schema": "x",\n\t"host": 1.10,\n\t"maxPort": 1\n}', 'a.json')),
  ];
  expect({ ...load(Server, {}, { files, strict: true }) }).toEqual({ host: '1.10', maxPort: 1 });
});

it.each([
  ['a BOM and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
])('reads a file with %s', (_form, save) => {
  expect(valueOf(t.string(), save('# é\nvalue: |-\n  é\n  b\n'))).toBe('é\nb');
});

it('loses to .env, and the earlier file wins field by field', async () => {
  const options = yaml(
    'database:\n  maxPort: 1\n  host: first',
    'proxy: { host: p }\ndatabase:\n  host: second\n  max-port: 2',
  );
  const { variables } = await checkConfig(App, {
    ...options,
    env: {},
    envFilePath: fileWith('DB_HOST=env'),
  });
  expect(
    variables.map(({ value, source, shadowed }) =>
      [value, ...[source, ...shadowed].map((at) => basename(at))].join(' '),
    ),
  ).toEqual(['env .env:1 0.yaml:3 1.yaml:3', '1 0.yaml:2 1.yaml:4', 'p 1.yaml:1', '80 default']);
});

it('takes a list of groups whole from one file, under single variables', () => {
  const options = yaml(
    'upstreams:\n  - host: a\n  - host: b',
    'database: { host: d }\nupstreams: [{ host: x, maxPort: 1 }, { host: y }, { host: z }]',
  );
  expect(dump(load(App, { UP_1_HOST: 'env', UP_2_HOST: 'more' }, options)).upstreams).toEqual(
    ['a', 'env', 'more'].map((host) => ({ host, maxPort: 80 })),
  );
  expect(
    load(App, { DB_HOST: 'd' }, yaml('upstreams: []', 'upstreams: [{ host: x }]')).upstreams,
  ).toEqual([]);
});

it('switches an optional group on by a key', () => {
  const proxyOf = (content) => load(App, { DB_HOST: 'd' }, yaml(content)).proxy;
  expect([
    proxyOf('proxy:'),
    proxyOf('proxy:\n  host:'),
    proxyOf('proxy:\n  host: p').host,
  ]).toEqual([undefined, undefined, 'p']);
  expect(() => proxyOf('proxy: {}')).toThrow('PROXY_HOST');
});

it('follows anchors and merge keys, and minds neither their holder nor a replaced key', () => {
  const options = {
    ...yaml(
      'x-all:\n  base: &base { host: a, max-port: 1 }\nmore: &more { host: b }\ndatabase:\n  <<: [*more, *base]\nproxy:\n  <<: *base\n  maxPort: 2',
    ),
    strict: true,
  };
  expect(dump(load(App, {}, options))).toMatchObject({
    database: { host: 'b', maxPort: 1 },
    proxy: { host: 'a', maxPort: 2 },
  });
});

it('warns of a Windows path whose backslashes were escapes, and of no sound one', () => {
  const warned = (written) =>
    warningsOf(configOf({ value: { type: t.string() } }), {}, yaml(`value: ${written}`));
  expect(warned('"C:\\new"')).toEqual([expect.stringContaining('Windows path')]);
  expect(['C:\\new', '"C:\\\\new"', '|\n  a:\n    b: 1'].flatMap(warned)).toEqual([]);
});

it('keeps __proto__ as plain data', () => {
  for (const type of [t.json(), t.map(t.json())]) {
    const value = valueOf(type, 'value: { __proto__: { polluted: 1 } }');
    expect([Object.keys(value), value.polluted]).toEqual([['__proto__'], undefined]);
  }
  expect(warningsOf(Server, { HOST: 'a' }, yaml('__proto__: { host: b }'))).toHaveLength(1);
});

describe('references', () => {
  it.each([
    [t.string(), 'http://${HOST}:${NOPE:-80}\\n', 'http://a"b:80\\n'],
    [t.string(), "'${HOST}'", '${HOST}'],
    [t.string(), '"\\u0024{HOST}"', '${HOST}'],
    [t.string(), '${value:-own}', 'own'],
    [t.list(), `\n  - \${HOST}\n  - '\${HOST}'`, ['a"b', '${HOST}']],
  ])('expand but for single quotes (%#)', (type, written, value) => {
    expect(valueOf(type, `value: ${written}`, { HOST: 'a"b' })).toEqual(value);
  });

  it('carry secrecy, and so do aliases', () => {
    const text = { type: t.string() };
    const Config = configOf({ dsn: text, all: { type: t.list() }, password: text, again: text });
    const options = yaml('dsn: x${TOKEN}\nall: ["${TOKEN}"]\npassword: &p kite\nagain: *p');
    expect(Object.values(dump(load(Config, { TOKEN: 'kite' }, options)))).toEqual(
      Array(4).fill(MASK),
    );
  });

  it('make their names read, and are an issue where unset', () => {
    const options = { ...yaml('host: ${OTHER}'), strict: true };
    expect(load(Server, {}, { ...options, envFilePath: fileWith('OTHER=a') }).host).toBe('a');
    expect(reportOf(Server, {}, options)).toMatch(/HOST refers to \$\{OTHER\}.*0.yaml:1/);
  });
});

describe('a key that no field reads', () => {
  const options = yaml('database:\n  host: a\n  maxProt: 1\nother: 2');

  it('is a warning, or under strict an issue', () => {
    expect(warningsOf(App, {}, options)).toEqual([
      expect.stringMatching(/^other is set \(.*0.yaml:4\), but no field reads it/),
      expect.stringMatching(/^database.maxProt is set .*Did you mean database.maxPort\?/),
    ]);
    expect(issuesOf(App, {}, { ...options, strict: true }).map(({ code }) => code)).toEqual([
      'unknown',
      'unknown',
    ]);
  });

  it('is the hint of a missing variable, beside the key to write', async () => {
    expect(await checkConfig(App, { env: {}, ...yaml('database:\n  hots: a') })).toMatchObject({
      issues: [
        {
          key: 'DB_HOST',
          hint: expect.stringMatching(
            /Did you mean database.host\?\nSet it, or write database.host in .*0.yaml/,
          ),
        },
      ],
      warnings: [],
    });
  });

  it('is not shown where it may hold a value', () => {
    expect(warningsOf(Server, {}, yaml('{ host: a, password:kite42 }')).join()).toMatch(
      /^A key is set/,
    );
  });
});

it('serves forFeature classes, each under the key of its @EnvPrefix', async () => {
  @EnvPrefix('ORDER_QUEUE_')
  class Queue extends Server {}
  const root = EnvConfigModule.forRoot([Server], {
    env: {},
    prefix: 'X',
    strict: true,
    ...yaml('host: a\norder-queue:\n  host: b'),
  });
  const app = await testModule(root, EnvConfigModule.forFeature([Queue])).compile();
  expect([app.get(Server).host, app.get(Queue).host]).toEqual(['a', 'b']);
});

describe('a parser of another format', () => {
  const toml = (content) => ({ files: [configFile(fileWith(content, 'a.toml'), { parse })] });

  it('gives values with no lines', async () => {
    const options = toml('[database]\nhost = "${H}"\nmax_port = 1\n[[upstreams]]\nhost = "u"');
    const { variables } = await checkConfig(App, { env: { H: 'h' }, ...options });
    expect(
      variables.filter(({ source }) => source === options.files[0].path).map(({ value }) => value),
    ).toEqual(['h', '1', 'u']);
  });

  it('has none of its own words in the report', () => {
    const issues = issuesOf(Server, {}, toml('host = kite42'));
    expect(issues).toMatchObject([{ message: 'its parser cannot read the file' }]);
    expect(JSON.stringify(issues)).not.toContain('kite');
  });
});
