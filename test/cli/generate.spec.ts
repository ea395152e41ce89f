import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { cli } from '../support/cli.js';
import { projectWith } from '../support/files.js';

const project = projectWith({
  'config.js': String.raw`
    import { Env, Nested, NestedList, t } from 'nestjs-envconfig/core';
    class Server {}
    Env({ type: t.host() })(Server.prototype, 'host');
    export class App {}
    const fields = {
      port: { type: t.port(), default: 3000 },
      workers: { type: t.int(), min: 1, description: 'a | b <i>\nINJECTED=1' },
      level: { type: t.oneOf(['debug', 'info']), default: 'info' },
      debug: { default: false },
      banner: { type: t.string(), default: 'it\'s "a" | $' + '{B}\n# c\\' },
      tags: { type: t.list(), default: ['a,b', 'c'] },
      dbUrl: { type: t.urlString(), default: 'pg://app:kite42@db' },
      limits: { type: t.map(), default: { password: '4242' } },
      jwtSecret: { type: t.string(), default: 'kite43', devDefault: 'kite44' },
      apiKey: { type: t.string(), aliases: ['KEY'], pattern: /^\d/ },
    };
    for (const [name, options] of Object.entries(fields)) Env(options)(App.prototype, name);
    Nested(Server, { required: false })(App.prototype, 'proxy');
    Nested(Server, { when: (app) => !app.debug })(App.prototype, 'smtp');
    NestedList(Server, { prefix: 'UP', minLength: 1 })(App.prototype, 'upstreams');`,
  'broken.js': `
    import { Env } from 'nestjs-envconfig/core';
    export class App {}
    Env()(App.prototype, 'port');`,
  '.env': '',
  settings: 'MINE=1\n',
});

const generated = async (line) => (await cli(project, line)).stdout;
const write = (name, text) => writeFileSync(join(project, name), text);
const readBack = (name) => readFileSync(join(project, name), 'utf8');

it.each(['docs', 'docs --format text', 'docs --format json', 'example', 'schema'])(
  '%s shows no secret default',
  async (command) => {
    const output = await generated(`${command} config.js`);
    expect(output).toContain('JWT_SECRET');
    expect(output).not.toMatch(/kite|4242/);
  },
);

it('keeps descriptions and defaults inside their Markdown cells', async () => {
  const rows = (await generated('docs config.js')).trimEnd().split('\n');
  expect(rows).toHaveLength(2 + 14);
  expect(new Set(rows.map((row) => row.split(/(?<!\\)\|/).length))).toEqual(new Set([8]));
  expect(rows[3]).toMatch(
    /^\| `WORKERS` +\| int +\| +\| yes +\| `min=1` +\| a \\\| b &lt;i&gt; INJECTED=1 +\|$/,
  );
});

describe('the example file', () => {
  const filled = async () =>
    (await generated('example config.js')).replace(
      /^\w+=$/gm,
      (line) => `${line}${line.includes('HOST') ? 'h' : 1}`,
    );

  it('has blanks for what is required, and passes check once they are filled', async () => {
    const text = await filled();
    expect(text.match(/^[^#\n].*/gm)).toEqual([
      'WORKERS=1',
      'API_KEY=1',
      'SMTP_HOST=h',
      'UP_0_HOST=h',
    ]);
    write('filled.env', text);
    expect((await cli(project, 'check config.js --env-file filled.env --strict')).code).toBe(0);
  });

  it('has defaults that read back as themselves', async () => {
    const text = await filled();
    const check = async (content) => {
      write('values.env', content);
      return JSON.parse(await generated('check config.js --env-file values.env --json')).variables;
    };
    const [byDefault, byFile] = [
      await check(text),
      await check(text.replace(/^# (?=[A-Z_\d]+=)/gm, '')),
    ];
    expect(byFile.find(({ key }) => key === 'BANNER').source).toMatch(/^values.env/);
    expect(byFile.map(({ value }) => value)).toEqual(byDefault.map(({ value }) => value));
  });
});

it('names the switch of each conditional variable, under a heading for each group', async () => {
  write(
    'switches.js',
    `import { Env, Nested, NestedList, t } from 'nestjs-envconfig/core';
    class Server {}
    Env({ type: t.host() })(Server.prototype, 'host');
    export class App { get sends() { return this.driver !== 'log'; } }
    Env({ type: t.oneOf(['log', 'smtp', 'ses']), default: 'log' })(App.prototype, 'driver');
    Nested(Server, { when: (app) => app.sends })(App.prototype, 'mail');
    Nested(Server, { required: false })(App.prototype, 'proxy');
    Nested(Server, { required: false, when: (app) => !app.debug })(App.prototype, 'cache');
    NestedList(Server, { prefix: 'UP' })(App.prototype, 'upstreams');
    Env({ default: false })(App.prototype, 'debug');
    const text = (required) => ({ type: t.string(), required });
    Env(text((app) => app.driver === 'ses' && app.debug))(App.prototype, 'a');
    Env(text((app) => app.proxy.host.endsWith('.test')))(App.prototype, 'b');
    Env(text(() => process.pid > 0))(App.prototype, 'c');`,
  );
  expect((await generated('example switches.js')).match(/^## .*|required when .*/gm)).toEqual([
    '## App',
    'required when the condition on DRIVER and DEBUG holds',
    'required when the condition on PROXY_HOST holds',
    'required when its condition holds',
    '## App.mail',
    'required when DRIVER=smtp|ses',
    '## App.proxy',
    'required when any of PROXY_* is set',
    '## App.cache',
    'required when DEBUG=false and any of CACHE_* is set',
    '## App.upstreams[0]',
    'required when any of UP_0_* is set',
  ]);
});

it('gives a schema that ajv takes in strict mode, and that tells good from bad', async () => {
  const accepts = new Ajv().compile(JSON.parse(await generated('schema config.js')));
  const good = { WORKERS: '2', API_KEY: '1', UP_0_HOST: 'a' };
  const fine = [
    {},
    { PORT: 80, DEBUG: 'Yes', LEVEL: '' },
    { API_KEY: undefined, API_KEY_FILE: '/k' },
  ];
  const wrong = [
    { WORKERS: undefined },
    { WORKERS: 0 },
    { PORT: 'x' },
    { PORT: 65_536 },
    { LEVEL: 'x' },
    { DEBUG: 'flase' },
    { API_KEY: 'x' },
    { API_KEY: undefined },
    { UP_1_HOST: 1 },
  ];
  expect(fine.filter((change) => !accepts({ ...good, ...change }))).toEqual([]);
  expect(wrong.filter((change) => accepts({ ...good, ...change }))).toEqual([]);
});

it.each([
  { PORT: null },
  { BANNER: 42, TAGS: 1 },
  { BANNER: true, LEVEL: null },
  { API_KEY: null, KEY: '1' },
  { WORKERS: null },
  { API_KEY: null },
  { API_KEY: '' },
  { UP_0_HOST: null },
])('gives a schema that agrees with check --vars on %j', async (change) => {
  const vars = { WORKERS: '2', API_KEY: '1', UP_0_HOST: 'a', SMTP_HOST: 'a', ...change };
  const accepts = new Ajv().compile(JSON.parse(await generated('schema config.js')));
  const { code } = await cli(project, 'check config.js --vars -', { input: JSON.stringify(vars) });
  expect(accepts(vars)).toBe(code === 0);
});

it('writes with --out, and tells a stale file with --check', async () => {
  const line = 'example config.js --out out/.env.example';
  const codeOf = async (flags) => (await cli(project, `${line} ${flags}`)).code;
  expect([await codeOf('--check'), await codeOf(''), await codeOf('--check')]).toEqual([1, 0, 0]);
  write('out/.env.example', 'OLD=1\n');
  expect([await codeOf('--check'), await codeOf(''), await codeOf('--check')]).toEqual([1, 0, 0]);
});

it('never overwrites a real env file, by its name, its content or a link', async () => {
  symlinkSync('.env', join(project, 'link.example'));
  for (const name of ['.env', 'settings', 'link.example']) {
    expect((await cli(project, `example config.js --out ${name}`)).code).toBe(2);
  }
  expect([readBack('.env'), readBack('settings')]).toEqual(['', 'MINE=1\n']);
});

it('exits 1 with the report for a bad declaration', async () => {
  expect(await cli(project, 'docs broken.js')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('App.port'),
  });
});

describe('a large configuration', () => {
  const large = projectWith({
    'config.js': `
      import { Env, Nested, t } from 'nestjs-envconfig/core';
      import { z } from 'zod';
      class Part {}
      const fields = {
        url: { type: t.url({ protocols: ['https', 'wss:'] }), required: false, description: 'Long. '.repeat(50) },
        names: { type: z.string().regex(/^[a-z,]+$/).transform((text) => text.split(',')), default: [] },
        wait: { type: t.duration(), default: Infinity },
        count: { type: z.coerce.number(), default: 1 },
      };
      for (const [name, options] of Object.entries(fields)) Env(options)(Part.prototype, name);
      export class App {}
      for (let n = 0; n < 10; n++) Nested(Part)(App.prototype, 'part' + n);`,
  });

  it('has a heading for each group, no padding, and the protocols of a URL', async () => {
    const { stdout } = await cli(large, 'docs config.js');
    expect(stdout.match(/^## .*/gm)).toEqual(
      Array.from({ length: 10 }, (_, n) => `## App.part${n}`),
    );
    expect(stdout).toContain('| `PART0_COUNT` | zod schema | `1` | no |  |  |\n');
    expect(stdout).toContain('| url (https or wss) |');
  });

  it('has an example whose every line loads', async () => {
    const { stdout } = await cli(large, 'example config.js');
    expect(stdout).toContain('# PART0_COUNT=1\n');
    writeFileSync(join(large, 'all.env'), stdout.replace(/^# (?=\w+=)/gm, ''));
    expect((await cli(large, 'check config.js -e all.env --fail-on-warning')).code).toBe(0);
  });
});
