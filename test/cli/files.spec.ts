import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { parse } from 'yaml';
import { cli } from '../support/cli.js';
import { projectWith } from '../support/files.js';

const project = projectWith({
  'app.js': String.raw`
    import { Env, EnvConfigModule, EnvPrefix, Nested, NestedList, t } from 'nestjs-envconfig';
    import { configFile } from 'nestjs-envconfig/files';
    class Server {}
    Env({ type: t.host() })(Server.prototype, 'host');
    Env({ type: t.port(), default: 80, description: 'Where it listens.' })(Server.prototype, 'httpPort');
    class App {}
    const fields = {
      level: { type: t.oneOf(['debug', 'info']), default: 'info' },
      version: { type: t.string(), default: '1.10' },
      nothing: { type: t.string(), default: 'null' },
      banner: { type: t.string(), default: 'it\'s: $' + '{B}\n# c' },
      tags: { type: t.list(), default: ['a,b', 'c'] },
      ports: { type: t.list(t.port()), default: '80,443' },
      waits: { type: t.map(t.duration()), default: { 'a,b': 1000 } },
      timeout: { type: t.duration(), default: '1s' },
      lifetime: { type: t.duration({ unit: 's' }), default: 1 },
      url: { type: t.string(), default: (app) => app.level },
      password: { type: t.string(), default: 'kite42' },
    };
    for (const [name, options] of Object.entries(fields)) Env(options)(App.prototype, name);
    Nested(Server)(App.prototype, 'database');
    Nested(Server, { required: false })(App.prototype, 'proxy');
    NestedList(Server, { minLength: 1 })(App.prototype, 'upstreams');
    class Queue extends Server {}
    EnvPrefix('ORDER_QUEUE_')(Queue);
    export default EnvConfigModule.forRoot([App, Queue], { files: [configFile('own.json')] });`,
  'own.json': '{ "level": "debug" }',
});

const generated = async (line) => (await cli(project, line)).stdout;
const filled = async () =>
  (await generated('example app.js --format yaml')).replace(/^( *host):$/gm, '$1: h');

async function checked(content) {
  writeFileSync(join(project, 'given.yaml'), content);
  return JSON.parse(await generated('check app.js --file given.yaml --strict --json'));
}

it("shows the origins of the app's own file", async () => {
  expect(await generated('check app.js')).toMatch(/LEVEL .* debug +own.json:1 +ok/);
});

it('writes an example that loads once its blanks are filled, with --file in place of the own', async () => {
  const text = await filled();
  expect(parse(text)).toEqual({
    database: { host: 'h' },
    upstreams: [{ host: 'h' }],
    orderQueue: { host: 'h' },
  });
  expect(text).not.toContain('kite');
  expect(text).toContain('# ports: [80, 443]');
  const { ok, variables } = await checked(text);
  expect([ok, variables[0].source]).toEqual([true, 'default']);
});

it('writes defaults that read back as themselves', async () => {
  const text = await filled();
  const [byDefault, byFile] = [
    await checked(text),
    await checked(text.replace(/^# (?=\w+:)/gm, '')),
  ];
  expect(byFile.variables.find(({ key }) => key === 'BANNER').source).toMatch(/^given.yaml/);
  expect(byFile.variables.map(({ value }) => value)).toEqual(
    byDefault.variables.map(({ value }) => value),
  );
});

it('gives a schema of the file that ajv takes in strict mode, and that tells good from bad', async () => {
  const schema = JSON.parse(await generated('schema app.js --format file'));
  const accepts = new Ajv({ strict: true }).compile(schema);
  const fine = [
    await generated('example app.js --format yaml'),
    await filled(),
    'proxy: false\nDatabase: { HTTP_PORT: 1, httpport: 2 }\nupstreams: [{ Host: a }]',
    'ports: [1, "2", "${PORT}"]\nwaits: { a: 1m, b: ~ }\ntimeout: 0\nlifetime: 30',
    'version: 1.10\ntags: [a]\norder-queue: { http_port: "${PORT}" }',
  ];
  const wrong = [
    'level: warn',
    'levle: info',
    'database: db',
    'database: { httpPort: 99999 }',
    'upstreams: [{ hots: a }]',
    'version: [1]',
    'ports: [99999]',
    'waits: { a: 1 }',
    'timeout: 30',
    'timeout: "30"',
    'database: false',
    'proxy: { HTTP_PORT: x }',
  ];
  expect(fine.filter((text) => !accepts(parse(text)))).toEqual([]);
  expect(wrong.filter((text) => accepts(parse(text)))).toEqual([]);
  expect(schema.properties.database.properties.httpPort).toMatchObject({
    default: 80,
    description: expect.stringContaining('Where it listens.'),
  });
  expect(JSON.stringify(schema)).not.toMatch(/kite|computed/);
});

it("does not write over the app's own file", async () => {
  expect((await cli(project, 'schema app.js --format file --out own.json')).code).toBe(2);
});
