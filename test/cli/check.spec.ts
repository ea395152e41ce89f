import { CLI, cli } from '../support/cli.js';
import { projectWith } from '../support/files.js';
import { runNode } from '../support/process.js';

const CONFIG = `
  class Database {}
  Env({ type: t.string() })(Database.prototype, 'password');
  class App {}
  Env({ type: t.port(), default: 3000 })(App.prototype, 'port');
  Nested(Database, { prefix: 'DB' })(App.prototype, 'database');
  class Feature {}
  Env({ type: t.string() })(Feature.prototype, 'queue');`;

const appModule = (root) => `
  import { forwardRef, Module } from '@nestjs/common';
  import { Env, EnvConfigModule, Nested, t } from 'nestjs-envconfig';
  ${CONFIG}
  class FeatureModule {}
  export class AppModule {}
  Module({ imports: [forwardRef(() => AppModule), Promise.resolve(EnvConfigModule.forFeature([Feature]))] })(FeatureModule);
  Module({
    imports: [{ module: FeatureModule }, ${root}],
    providers: [{ provide: 'x', useFactory: () => process.exit(9) }],
  })(AppModule);
  console.log('a banner');
  setInterval(() => {}, 1000);`;

const project = projectWith({
  'app.js': appModule("EnvConfigModule.forRoot([App], { prefix: 'X', envFilePath: 'local.env' })"),
  'async.js': appModule(
    'EnvConfigModule.forRootAsync([App], { useFactory: () => process.exit(9) })',
  ),
  'classes.cjs': `const { Env, Nested, t } = require('nestjs-envconfig/core');${CONFIG}
    Object.assign(module.exports, { App, Database, other: 1 });`,
  'config.ts': 'export class App { @Env() port!: number }',
  'empty.js': 'export const a = 1;',
  'local.env': 'X_DB_PASSWORD=kite42\nX_QUEUE=local',
  'prod.env': 'X_QUEUE=prod\nX_OLD=1',
});

async function checked(line, options) {
  const { code, stdout } = await cli(project, `check ${line} --json`, options);
  const { variables, issues } = JSON.parse(stdout);
  return {
    code,
    issues,
    rows: variables.map(({ key, source, status }) => `${key} ${source} ${status}`),
  };
}

it('reads what the app would, builds no provider, and exits despite an open handle', async () => {
  const { code, stdout } = await cli(project, 'check app.js', {
    env: { X_PORT: '80', NO_COLOR: '' },
  });
  expect(code).toBe(0);
  expect(stdout.split('\n')).toEqual([
    'VARIABLE       TYPE    VALUE    ORIGIN       STATUS',
    'X_PORT         port    80       environment  ok',
    'X_DB_PASSWORD  string  [*****]  local.env:1  ok',
    'X_QUEUE        string  local    local.env:2  ok',
    '',
    'The configuration is valid.',
    '',
  ]);
});

it('counts only --env-file, and ends with the report', async () => {
  const { code, stdout } = await cli(project, 'check app.js --env-file prod.env', {
    env: { X_DB_PASSWORD: 'a' },
  });
  expect(code).toBe(1);
  expect(stdout).toMatch(
    /X_DB_PASSWORD .* missing\n[^]*1 problem:\n.*missing required env var X_DB_PASSWORD/,
  );
});

it('takes --assume on trust, and minds unread names with --strict', async () => {
  const line = 'app.js --env-file prod.env --assume X_DB_PASSWORD,OTHER';
  expect(await checked(line)).toMatchObject({
    code: 0,
    rows: ['X_PORT default ok', 'X_DB_PASSWORD unset assumed', 'X_QUEUE prod.env:1 ok'],
  });
  expect(await checked(`${line} --strict`)).toMatchObject({ code: 1, issues: [{ key: 'X_OLD' }] });
});

describe('a name in --assume', () => {
  const outcomeOf = async (flags) => {
    const { code, stdout } = await cli(
      project,
      `check app.js -e local.env --json --assume ${flags}`,
    );
    const { issues, warnings } = JSON.parse(stdout);
    return [code, ...issues.map(({ message }) => message), ...warnings];
  };

  it.each([
    ['X_DB_PASWORD', 1, /X_DB_PASWORD, .* Did you mean X_DB_PASSWORD\? \[typo\]$/],
    ['x_port', 1, /Did you mean X_PORT\?/],
    ['X_DB_PASWORD --warning typo=warn', 0, /Did you mean/],
    ['OTHER', 0, /^--assume names OTHER, which is no variable of any class. \[unused\]$/],
    ['OTHER --fail-on-warning', 1, /OTHER/],
  ])('is told of if nothing reads it: %s', async (flags, code, words) => {
    expect(await outcomeOf(flags)).toEqual([code, expect.stringMatching(words)]);
  });

  it.each(['X_PORT,,X_QUEUE,', 'OTHER --warning OTHER=off'])('is quiet in %s', async (flags) => {
    expect(await outcomeOf(flags)).toEqual([0]);
  });

  it('may be an alias, an item of a list, in a group that is off, or only referred to', async () => {
    const cwd = projectWith({
      'config.js': `
        import { Env, Nested, NestedList, t } from 'nestjs-envconfig/core';
        class Server {}
        Env({ type: t.string() })(Server.prototype, 'token');
        export class App {}
        Env({ type: t.string(), aliases: ['OLD'] })(App.prototype, 'key');
        Env({ type: t.string() })(App.prototype, 'dsn');
        Nested(Server, { when: () => false })(App.prototype, 'mail');
        NestedList(Server)(App.prototype, 'up');`,
      'a.env': 'DSN=app:${PASS}',
    });
    const line =
      'check config.js -e a.env --fail-on-warning --assume OLD,UP_0_TOKEN,UP_1_TOKEN,MAIL_TOKEN,PASS';
    expect(await cli(cwd, line)).toMatchObject({ code: 0 });
  });
});

it('reads --vars from stdin, above the files', async () => {
  const input = JSON.stringify({ X_PORT: 80, X_QUEUE: null, STRAY: 'x' });
  expect(await checked('app.js --vars - --env-file local.env --strict', { input })).toMatchObject({
    rows: ['X_PORT stdin ok', 'X_DB_PASSWORD local.env:1 ok', 'X_QUEUE local.env:2 ok'],
    issues: [{ code: 'unknown', key: 'STRAY' }],
  });
});

it('says that the options of forRootAsync come from flags', async () => {
  const { code, stderr } = await cli(project, 'check async.js --prefix X --env-file local.env');
  expect(code).toBe(0);
  expect(stderr).toMatch(/forRootAsync.*--prefix/);
});

it('uses the classes that a CommonJS file exports, less the nested ones', async () => {
  expect((await checked('classes.cjs')).rows).toEqual([
    'PORT default ok',
    'DB_PASSWORD unset missing',
  ]);
});

it.each([
  ['', 'No command'],
  ['lint app.js', 'no command lint'],
  ['check', 'Name a module'],
  ['check classes.cjs --nope', 'Unknown option'],
  ['check classes.cjs --out x', '--out is not an option of check'],
  ['docs classes.cjs --check', 'needs --out'],
  ['docs classes.cjs --format pdf', 'markdown, text or json'],
  ['check classes.cjs --assume X_DB=1', '--assume takes names'],
  ['check gone.js', 'Build the app'],
  ['check config.ts', 'nest build'],
  ['check empty.js', 'exports no config class'],
  ['check classes.cjs -e gone.env', 'gone.env does not exist'],
  ['check classes.cjs --vars local.env', 'local.env is not valid JSON'],
])('exits 2 for "%s"', async (line, message) => {
  const { code, stdout, stderr } = await cli(project, line);
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toContain(message);
  expect(stderr).not.toContain('X_DB');
});

describe('in a terminal', () => {
  const cwd = projectWith({
    'terminal.js':
      'Object.assign(process.stdout, { isTTY: true, columns: Number(process.env.WIDTH) });',
    'config.js': `
      import { Env, t } from 'nestjs-envconfig/core';
      export class App {}
      Env({ type: t.oneOf(['trace', 'debug', 'info', 'warn', 'error']), default: 'info' })(App.prototype, 'level');
      Env({ type: t.list(), default: 'https://shop.example.com,https://admin.example.com' })(App.prototype, 'corsAllowedOrigins');
      Env({ type: t.string(), default: '😀'.repeat(25) })(App.prototype, 'refreshTokenExpirationTime');`,
  });
  const shown = async (env) =>
    (await runNode(['--import', './terminal.js', CLI, 'check', 'config.js'], { cwd, env })).stdout;

  it('fits the table to the width, and loses no value', async () => {
    expect((await shown({ WIDTH: '80' })).split('\n').slice(0, 6)).toEqual([
      'VARIABLE                       VALUE                             ORIGIN   STATUS',
      'LEVEL                          info                              default  ok',
      'CORS_ALLOWED_ORIGINS           [https://shop.example.com,        default  ok',
      '                               https://admin.example.com]',
      `REFRESH_TOKEN_EXPIRATION_TIME  ${'😀'.repeat(16)}  default  ok`,
      `                               ${'😀'.repeat(9)}`,
    ]);
    expect(await shown({ WIDTH: '200' })).toMatch(/^VARIABLE +TYPE +VALUE/);
    expect((await shown({ WIDTH: '45' })).match(/^.{46,}/gm)).toBeNull();
  });

  it.each([
    [{}, true],
    [{ FORCE_COLOR: '0' }, false],
    [{ NODE_DISABLE_COLORS: '1' }, false],
    [{ NO_COLOR: '1' }, false],
    [{ TERM: 'dumb' }, false],
    [{ TERM: 'dumb', FORCE_COLOR: '1' }, true],
  ])('has colour as Node would with %j', async (env, isColoured) => {
    const stdout = await shown({ NO_COLOR: undefined, TERM: 'xterm', ...env });
    expect(stdout.includes('\x1b[32mok')).toBe(isColoured);
  });
});

it('warns of --env-file in a help that fits 80 columns', async () => {
  const { stdout } = await cli(project, '--help');
  expect(stdout).toMatch(/not --env-file: Node/);
  expect(stdout.match(/^.{81,}/gm)).toBeNull();
});

it('has --help and --version', async () => {
  expect((await cli(project, '--help')).stdout).toContain('Examples:');
  expect((await cli(project, '--version')).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});
