import dotenv from 'dotenv';
import { checkConfig, t } from 'nestjs-envconfig';
import { cli } from '../support/cli.js';
import { directoryWith, fileWith, projectWith } from '../support/files.js';
import { configOf, issuesOf, warningsOf } from '../support/load.js';
import { runNode } from '../support/process.js';

const text = { type: t.string() };
const containing = (words) => [expect.stringContaining(words)];

describe.each([
  [
    'NAME_FILE of a plain field',
    'DATABASE_URL',
    () => ({ env: { DATABASE_URL_FILE: fileWith('x') } }),
    'sensitive: true',
  ],
  [
    'NAME_FILE of a plain field of one word',
    'HOST',
    () => ({ env: { HOST_FILE: fileWith('x') } }),
    'sensitive: true',
  ],
  [
    'an empty NAME_FILE',
    'DB_PASSWORD',
    () => ({ env: { DB_PASSWORD_FILE: fileWith('\n') } }),
    'names an empty file',
  ],
  [
    'an empty secret',
    'DB_PASSWORD',
    () => ({ secretsDir: directoryWith({ db_password: '' }) }),
    'empty',
  ],
  [
    'a directory for a secret',
    'DB_PASSWORD',
    () => ({ secretsDir: directoryWith({ 'db_password/x': '' }) }),
    'is a directory',
  ],
  ['a blank in a stronger file', 'SMTP_HOST', () => ({ files: [fileWith('SMTP_HOST=')] }), 'empty'],
  [
    'a path with a space',
    'SMTP_HOST',
    () => ({ files: [`${fileWith('SMTP_HOST=x')} `] }),
    'stray space',
  ],
])('%s', (_slip, name, make, words) => {
  const run = (lines) => {
    const { files = [], ...options } = make();
    return checkConfig(configOf({ [name]: text }), {
      env: {},
      ...options,
      envFilePath: [...files, fileWith(lines)],
    });
  };

  it('is a warning where another value wins', async () => {
    expect(await run(`${name}=live`)).toMatchObject({ ok: true, warnings: containing(words) });
  });

  it('is a hint, and no warning, where the variable is missing', async () => {
    expect(await run('')).toMatchObject({
      issues: [{ code: 'missing', hint: expect.stringContaining(words) }],
      warnings: [],
    });
  });
});

it('leaves alone a NAME_FILE that is a setting of its own or has lost, and a blank that changes nothing', () => {
  const Config = configOf({
    LOG: { ...text, default: 'x' },
    DATABASE_URL: text,
    DB_PASSWORD: text,
    DSN: { ...text, required: false },
  });
  const env = { LOG_FILE: '/var/log/app', DATABASE_URL: 'x', DB_PASSWORD: '' };
  const options = {
    envFilePath: fileWith('DATABASE_URL_FILE=/x\nDSN=\nDB_PASSWORD='),
    secretsDir: directoryWith({ db_password: 'x', dsn: '' }),
  };
  expect(warningsOf(Config, env, options)).toEqual([]);
});

it.each([
  ['LOG', './app.log'],
  ['APP_LOG', '/var/log/app'],
  ['CONFIG', '/etc/shop.yaml'],
  ['DB', 'shop.sqlite'],
  ['LOG_LEVEL', 'debug'],
])('takes %s_FILE=%s for a setting of its own', (name, value) => {
  const Config = configOf({ [name]: { ...text, default: 'x' } });
  expect(warningsOf(Config, { [`${name}_FILE`]: value })).toEqual([]);
});

it('calls no file empty that --assume has left unread', async () => {
  const project = projectWith({
    'app.js': `
      import { Env, t } from 'nestjs-envconfig/core';
      export class App {}
      Env({ type: t.string() })(App.prototype, 'jwtSecret');`,
    'prod.env': 'JWT_SECRET_FILE=/run/secrets/jwt',
  });
  expect(
    await cli(project, 'check app.js -e prod.env --assume JWT_SECRET --fail-on-warning'),
  ).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/JWT_SECRET .* assumed/),
  });
});

describe('a deprecated alias beside the new name', () => {
  const Config = configOf({ TOKEN: { ...text, deprecatedAliases: ['OLD'] } });
  const warned = (env, lines = '') => warningsOf(Config, env, { envFilePath: fileWith(lines) });

  it('warns where it has another value, and shows neither', () => {
    expect(warned({ TOKEN: 'kite', OLD: 'tail' })).toEqual([
      'OLD (environment) is deprecated. It is not used, as TOKEN (environment) has another value. Keep the right one in TOKEN, and remove OLD. [deprecated]',
    ]);
    expect(warned({ TOKEN: 'kite' }, 'OLD=tail')).toEqual(
      containing('.env:1) is deprecated. It is not used'),
    );
    expect(warned({ TOKEN: 'kite', OLD_FILE: fileWith('tail') })).toEqual(
      containing('It is not used'),
    );
    expect(warned({ OLD: 'tail' }, 'TOKEN=kite')).toEqual(containing('Rename it to TOKEN'));
  });

  it('is left alone where it has the same value, or none', () => {
    expect([
      ...warned({ TOKEN: 'kite', OLD: 'kite' }),
      ...warned({ TOKEN: 'kite', OLD: '' }),
      ...warned({ TOKEN: 'kite' }, 'OLD=${TOKEN}'),
      ...warned({ TOKEN: 'kite', OLD_FILE: fileWith('kite\n') }),
      ...warned({ TOKEN: 'kite', OLD_FILE: '/no/such/file' }),
    ]).toEqual([]);
  });
});

describe("another loader's copy of .env", () => {
  const Config = configOf({ DB_PASSWORD: text });
  const copied = (content, options = {}) =>
    warningsOf(Config, dotenv.parse(content), { envFilePath: fileWith(content), ...options });

  it.each(['DB_PASSWORD=kite#42', 'HOST=h\nDB_PASSWORD=${HOST}', 'DB_PASSWORD="ki\\\\te"'])(
    'warns once where it misreads %j',
    (content) => {
      expect(copied(content)).toEqual([
        expect.stringMatching(/^DB_PASSWORD \(environment\) is a copy of .*ignoreEnvFile/),
      ]);
      expect(copied(content)[0]).not.toContain('kite');
    },
  );

  it('warns where it beats a mounted secret', () => {
    const secretsDir = directoryWith({ db_password: 'live' });
    expect(copied('DB_PASSWORD=dev', { secretsDir })).toEqual(
      containing(`overrules ${secretsDir}/db_password`),
    );
  });

  it('is the hint where its value is refused', () => {
    const content = 'BASE=80\nPORT=${BASE}';
    expect(
      issuesOf(configOf({ PORT: { type: t.port() } }), dotenv.parse(content), {
        envFilePath: fileWith(content),
      }),
    ).toMatchObject([{ hint: expect.stringContaining('is a copy of') }]);
  });

  it('is left alone where it changes nothing, and so is a value that was set by hand', () => {
    expect(
      ['"kite#42"', '"kite "', "'${KITE}'"].flatMap((value) => copied(`DB_PASSWORD=${value}`)),
    ).toEqual([]);
    const envFilePath = [fileWith('DB_PASSWORD=local'), fileWith('DB_PASSWORD=base\nOTHER=1')];
    expect(warningsOf(Config, { DB_PASSWORD: 'base' }, { envFilePath })).toEqual([]);
  });

  it.each([
    [['--env-file=.env'], ''],
    [[], "(await import('@nestjs/config')).ConfigModule.forRoot();"],
  ])('is seen after the real one (%#)', async (flags, loader) => {
    const main = `
      import { checkConfig, Env, t } from 'nestjs-envconfig/core';
      class App {}
      Env({ type: t.string() })(App.prototype, 'url');
      ${loader}
      console.log((await checkConfig(App)).warnings.join('\\n'));`;
    const cwd = projectWith({ 'main.js': main, '.env': 'HOST=h\nURL=http://${HOST}' });
    expect((await runNode([...flags, 'main.js'], { cwd })).stdout).toMatch(
      /^URL \(environment\) is a copy of .env:2[^\n]*\n$/,
    );
  });
});
