import { inspect } from 'node:util';
import {
  checkConfig,
  describeConfig,
  Env,
  EnvConfigError,
  Nested,
  NestedList,
  t,
} from 'nestjs-envconfig';
import { configFile } from 'nestjs-envconfig/files';
import { runNode } from './support/process.js';
import { fileWith, projectWith } from './support/files.js';
import { configOf, errorOf, issuesOf, load, refusal, reportOf } from './support/load.js';

class Database {
  @Env() host!: string;
  @Env({ type: t.port() }) port = 5432;
}
class AppConfig {
  @Nested(Database, { prefix: 'DB_' }) database!: Database;
  @Env({ minLength: 32 }) apiKey!: string;
}

it('lists every problem with its origin', () => {
  const envFilePath = fileWith('\n\n\nDB_HOTS=db\nDB_PORT=99999\n');
  const error = errorOf(() => load(AppConfig, { API_KEY: 'short' }, { envFilePath }));
  expect(String(error).replaceAll(envFilePath, '.env').split('\n')).toEqual([
    'EnvConfigError: Invalid configuration, 3 problems:',
    '  AppConfig.database.host: missing required env var DB_HOST',
    '    DB_HOTS is set (.env:4). Did you mean DB_HOST?',
    '  AppConfig.database.port: value 99999 exceeds max=65535 for DB_PORT (.env:5)',
    '  AppConfig.apiKey: value is shorter than minLength=32 for API_KEY (environment)',
  ]);
  expect(inspect(error).match(/missing required/g)).toHaveLength(1);
});

it('says once which files were not found', () => {
  expect(reportOf(AppConfig, {}, { envFilePath: '/no/.env' }).match(/not found/g)).toHaveLength(1);
});

it('cuts an echoed value short and escapes its controls', () => {
  const report = refusal(t.int(), `a\n\x1b[2J\u202e${'b'.repeat(500)}`);
  expect(report).toContain(`value "a\\n\\u001b[2J\\u202e${'b'.repeat(53)}..." is not`);
});

it('is an EnvConfigError, as no other value is', () => {
  expect(
    [new EnvConfigError([]), new Error('other'), null].map(
      (value) => value instanceof EnvConfigError,
    ),
  ).toEqual([true, false, false]);
});

it('comes as data from checkConfig', async () => {
  const { ok, variables } = await checkConfig([AppConfig], { env: { API_KEY: 'short' } });
  expect(ok).toBe(false);
  expect(variables.map(({ key, value, source, status }) => [key, value, source, status])).toEqual([
    ['DB_HOST', null, 'unset', 'missing'],
    ['DB_PORT', '5432', 'default', 'ok'],
    ['API_KEY', '[*****]', 'environment', 'invalid'],
  ]);
});

it('describes the variables without reading a source', () => {
  class Config {
    @Env({ type: t.duration(), min: '1s', description: 'How long.' }) timeout = 90_000;
    @Env({ default: 'kite42' }) password!: string;
    @NestedList(Database, { minLength: 1 }) shards!: Database[];
  }
  const env = () => {
    throw new Error('read');
  };
  expect(describeConfig([Config], { env })).toMatchObject([
    {
      key: 'TIMEOUT',
      type: 'duration',
      default: '1m30s',
      required: false,
      rules: ['min=1s'],
      description: 'How long.',
    },
    { key: 'PASSWORD', sensitive: true, default: '[*****]' },
    { key: 'SHARDS_0_HOST', required: true },
    { key: 'SHARDS_0_PORT' },
    { key: 'SHARDS_<n>_HOST', path: 'Config.shards[<n>].host', required: 'conditional' },
    { key: 'SHARDS_<n>_PORT' },
  ]);
});

it('says why a condition requires a variable, masked', () => {
  class Ai {
    @Env() driver!: string;
    @Env({ required: false }) token?: string;
    @Env({ required: (ai) => ai.driver === 'gemini' }) model?: string;
    @Env({ required: (ai) => ai.token }) account?: string;
    @Nested(Database, { when: (ai) => ai.driver === 'gemini' }) cache?: Database;
  }
  expect(reportOf(Ai, { DRIVER: 'gemini', TOKEN: 'kite42' }).split('\n').slice(1)).toEqual([
    '  Ai.cache.host: missing required env var CACHE_HOST',
    '    It is required because DRIVER=gemini.',
    '  Ai.model: missing required env var MODEL',
    '    It is required because DRIVER=gemini.',
    '  Ai.account: missing required env var ACCOUNT',
    '    It is required because TOKEN=[*****].',
  ]);
});

it('suggests a file for a setting, and not for a secret', () => {
  const report = reportOf(AppConfig, {}, { files: [configFile(fileWith('', 'a.yaml'))] });
  expect(report.match(/write \S+/g)).toEqual(['write database.host']);
});

it('says how to write a year', () => {
  expect(refusal(t.duration(), '1y')).toContain('write 365d');
});

describe.each([
  ['loadConfig', 'loadConfig(App)'],
  ["Nest's logger", 'await NestFactory.createApplicationContext(EnvConfigModule.forRoot([App]))'],
])('in a terminal, under %s', (_printer, call) => {
  const cwd = projectWith({
    'main.js': `
      import { NestFactory } from '@nestjs/core';
      import { Env, EnvConfigModule, loadConfig, t } from 'nestjs-envconfig';
      process.stderr.isTTY = process.stdout.isTTY = true;
      class App {}
      Env({ type: t.port() })(App.prototype, 'port');
      try { loadConfig(App); } catch ({ message }) { console.log(JSON.stringify(message)); }
      ${call};`,
  });

  it('has the name bold and the hint dim, and a plain message', async () => {
    const { stdout, stderr } = await runNode(['main.js'], {
      cwd,
      env: { NO_COLOR: '', FORCE_COLOR: '1' },
    });
    expect(stderr).toContain('env var \x1b[1mPORT\x1b[22m');
    expect(stderr).toContain('\x1b[2mLooked for');
    expect(JSON.parse(stdout.split('\n')[0])).toContain('env var PORT\n    Looked for');
  });

  it.each([{ FORCE_COLOR: '0' }, { NODE_DISABLE_COLORS: '1' }])('obeys %j', async (setting) => {
    const env = { NO_COLOR: undefined, TERM: 'xterm', ...setting };
    expect((await runNode(['main.js'], { cwd, env })).stderr).toContain(
      'env var PORT\n    Looked for',
    );
  });

  it('obeys NO_COLOR', async () => {
    expect((await runNode(['main.js'], { cwd })).stderr).toContain(
      `env var PORT\n    Looked for and not found: .env (${cwd}/.env)\n`,
    );
  });
});

it('keeps a refused value in its declared place, though a condition may require it', () => {
  const Config = configOf({
    FIRST: { type: t.int(), required: () => true },
    SECOND: { type: t.int() },
  });
  const issues = issuesOf(Config, { FIRST: 'x', SECOND: 'y' });
  expect(issues.map(({ key }) => key)).toEqual(['FIRST', 'SECOND']);
});
