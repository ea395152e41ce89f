import { Env, Nested, NestedList, t } from 'nestjs-envconfig';
import { configFile } from 'nestjs-envconfig/files';
import { fileWith, projectWith } from '../support/files.js';
import { issuesOf, load, reportOf } from '../support/load.js';
import { runNode } from '../support/process.js';

class Database {
  @Env() password!: string;
  @Env({ type: t.list() }) replicaHosts: string[] = [];
}
class App {
  @Nested(Database) database!: Database;
  @NestedList(Database) shards!: Database[];
  @Env({ type: t.port() }) port = 1;
  @Env() name!: string;
}

it.each(
  [
    ['database:\n  password: "kite42\nshards: []', 2, 'left open'],
    ['database:\n  password: kite: 42', 2, 'not valid YAML'],
    ['x:\u00a0kite42\ndatabase: { password: a }', 1, 'not valid YAML'],
    ['database:\n  password: @kite42', 2, 'not valid YAML'],
    ['database:\n  password: "kite\\q"', 2, 'backslash'],
    ['database:\n\tpassword: kite42\n\treplicaHosts: a', 2, 'tab'],
    ['database:\n  password: kite42\n  password: kite43', 3, 'repeated, after line 2'],
    [
      'database:\n  password: kite42\n  replicaHosts: a\n  replica-hosts: b',
      4,
      'another spelling, after line 3',
    ],
    ['database: { password: a }\n---\nkite: 42', 2, 'second document'],
    ['database:\n  password: !kite42 x', 2, 'tag'],
    ['database:\n  password: *kite42', 2, 'alias'],
    ['database: &kite\n  password: *kite', 2, 'alias'],
    ['database:\n  password: {{ kite42 }}', 2, 'not a word'],
    ['database:\n  <<: kite42', 2, '<< takes a mapping'],
    ['\n- database: { password: kite42 }', 2, 'not a mapping'],
    ['database password kite42', 1, 'not a mapping'],
    ['database: kite42', 1, 'database has one value where the mapping of a group belongs'],
    ['database:\n  password:\n    kite: 42', 2, 'database.password has a mapping where a value'],
    ['database:\n  password: a\n  replicaHosts:\n    - kite: 42', 4, 'has a mapping where'],
    ['database: { password: a }\nshards: { kite: 42 }', 2, 'a sequence of groups'],
    ['database: { password: a }\nshards:\n  - kite42', 3, 'shards[0] has one value'],
    [Buffer.from('database:\n  password: kité', 'latin1'), 2, 'not UTF-8'],
    ['{\n"database": { "password": "kite42" },\n}', 3, 'not valid JSON', 'a.json'],
    ['{\n"database": { "password": kite42 }\n}', 2, 'not valid JSON', 'a.json'],
    ['{\n"database": { "password": 1 // kite\n}}', 2, 'not valid JSON', 'a.json'],
    ['{"database": {\n"password": "a",\n"password": "kite"}}', 3, 'repeated', 'a.json'],
  ].map(([content, line, message, name = 'a.yaml']) => ({ content, line, message, name })),
)(
  'makes one issue of $content, with its line, beside the other problems',
  ({ content, line, message, name }) => {
    const path = fileWith(content, name);
    const issues = issuesOf(App, { PORT: 'x' }, { files: [configFile(path)] });
    expect(issues).toMatchObject([
      { code: 'source', source: `${path}:${line}`, message: expect.stringContaining(message) },
      { key: 'PORT' },
      { key: 'NAME', code: 'missing' },
    ]);
    expect(JSON.stringify(issues)).not.toContain('kit');
  },
);

it('reports a bad value on a sound line of a file with bad syntax', () => {
  const path = fileWith('database:\n\tpassword: a\nname: a\nport: 99999', 'a.yaml');
  expect(issuesOf(App, {}, { files: [configFile(path)] }).map(({ source }) => source)).toEqual([
    `${path}:2`,
    `${path}:4`,
  ]);
});

it('skips a missing file unless it is required, and reads nothing before the load', () => {
  const env = { NAME: 'a', DATABASE_PASSWORD: 'a' };
  expect(load(App, env, { files: [configFile('/no/a.yaml')] }).name).toBe('a');
  expect(reportOf(App, env, { files: [configFile('/no/a.yaml', { required: true })] })).toContain(
    'it does not exist',
  );
});

it.each([
  [['a.yaml'], "files: [configFile('config.yaml')]"],
  [[configFile(undefined)], 'no path'],
  [[configFile(fileWith('a = 1', 'a.toml'))], '{ parse }'],
  [[configFile(fileWith('', 'a'), { parse: async () => ({}) })], 'promise'],
  [[configFile(fileWith('', 'a'), { parse: () => ({ port: 2 ** 53 + 2 }) })], 'rounded'],
])('says what is wrong with its arguments (%#)', (files, message) => {
  expect(reportOf(App, {}, { files })).toContain(message);
});

it('loads 16 MiB of JSON in a heap of 1 GiB', async () => {
  const item = '{"id":12345,"name":"abcdef","on":true}';
  const count = Math.floor((2 ** 24 - 20) / (item.length + 1));
  const main = `
    import { Env, loadConfig, t } from 'nestjs-envconfig/core';
    import { configFile } from 'nestjs-envconfig/files';
    class App {}
    Env({ type: t.json() })(App.prototype, 'value');
    console.log(loadConfig(App, { files: [configFile('a.json')] }).value.length);`;
  const cwd = projectWith({ 'main.js': main, 'a.json': `{"value":[${Array(count).fill(item)}]}` });
  expect((await runNode(['--max-old-space-size=1024', 'main.js'], { cwd })).stdout).toBe(
    `${count}\n`,
  );
});

describe('in a small heap', () => {
  const levels = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join('\n');

  it.each([
    [
      'aliases that multiply',
      `a0: &a0 [x]\n${levels(30, (n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]`)}\nvalue: *a30`,
      'aliases of the file multiply',
    ],
    [
      'merges that multiply',
      `a0: &a0 {x: 1}\n${levels(30, (n) => `a${n + 1}: &a${n + 1} { a: {<<: *a${n}}, b: {<<: *a${n}} }`)}`,
      'aliases of the file multiply',
    ],
    [
      'depth by aliases',
      `a0: &a0 x\n${levels(70, (n) => `a${n + 1}: &a${n + 1} [*a${n}]`)}`,
      'limit of 64',
    ],
    ['brackets', `value: ${'['.repeat(2 ** 23)}`, 'limit of 64'],
    ['indentation', levels(500, (n) => `${' '.repeat(n)}a:`), 'limit of 64'],
    ['16 MiB and a byte', Buffer.alloc(2 ** 24 + 1, '#'), 'limit of 16 MiB'],
  ])('refuses %s', async (_shape, content, message) => {
    const main = `
      import { checkConfig, Env, t } from 'nestjs-envconfig/core';
      import { configFile } from 'nestjs-envconfig/files';
      class App {}
      Env({ type: t.json() })(App.prototype, 'value');
      console.log((await checkConfig(App, { files: [configFile('a.yaml')] })).issues[0].message);`;
    const cwd = projectWith({ 'main.js': main, 'a.yaml': content });
    expect((await runNode(['--max-old-space-size=128', 'main.js'], { cwd })).stdout).toContain(
      message,
    );
  });

  const RECORD = '  - id: 12345\n    name: abcdef\n';
  const repeated = (head, part, mebibytes, tail = '') =>
    head + part.repeat((mebibytes * 2 ** 20) / part.length) + tail;

  async function problemsOf(name, content, decorator = 'Env({ type: t.json() })') {
    const main = `
      import { checkConfig, Env, NestedList, t } from 'nestjs-envconfig/core';
      import { configFile } from 'nestjs-envconfig/files';
      class Item {}
      for (const field of ['id', 'name']) Env({ type: t.string() })(Item.prototype, field);
      class App {}
      ${decorator}(App.prototype, 'value');
      const { issues } = await checkConfig(App, { env: {}, files: [configFile('${name}')] });
      console.log(JSON.stringify(issues));`;
    const cwd = projectWith({ 'main.js': main, [name]: content });
    return JSON.parse((await runNode(['--max-old-space-size=128', 'main.js'], { cwd })).stdout);
  }

  it.each([
    ['YAML records', 'a.yaml', () => repeated('value:\n', RECORD, 6)],
    ['YAML that only fills it once composed', 'a.yaml', () => repeated('value: [', '1,', 0.3, ']')],
    ['YAML with an error on each line', 'a.yaml', () => repeated('value:\n', '- @\n', 0.4)],
    ['one long text', 'a.yaml', () => repeated('value: "', 'a', 8, '"')],
    ['a text of many lines', 'a.yaml', () => repeated('value: |\n', ' a\n', 15)],
    ['small JSON arrays', 'a.json', () => repeated('{"value":[', '[1],', 15, '1]}')],
    [
      'a long list of groups',
      'a.json',
      () => repeated('{"value":[', '{"id":1,"name":2},', 1, '{"id":1,"name":2}]}'),
      'NestedList(Item)',
    ],
  ])(
    'makes one issue of %s, which would fill it',
    async (_shape, name, content, ...decorator) => {
      expect(await problemsOf(name, content(), ...decorator)).toMatchObject([
        {
          source: name,
          message: "the file is too large for Node's heap",
          hint: expect.stringContaining('--max-old-space-size'),
        },
      ]);
    },
    60_000,
  );

  it.each([
    ['a.yaml', () => repeated('value:\n', RECORD, 0.4)],
    ['a.json', () => repeated('{"value":[', '{"id":12345,"name":"abcdef"},', 2, '1]}')],
  ])(
    'loads a large %s that fits',
    async (name, content) => {
      expect(await problemsOf(name, content())).toEqual([]);
    },
    60_000,
  );
});
