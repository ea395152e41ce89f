import { checkConfig, dump, Env, loadConfig, Nested, t } from 'nestjs-envconfig';
import { configFile } from 'nestjs-envconfig/files';
import { cli } from '../support/cli.js';
import { fileWith, projectWith } from '../support/files.js';
import { configOf, issuesOf, load, warningsOf } from '../support/load.js';

const optional = { type: t.string(), default: 'x' };

describe('a near miss', () => {
  it('explains a missing variable, and is no warning as well', async () => {
    const envFilePath = fileWith('DB_HOTS=db');
    const result = await checkConfig(configOf({ DB_HOST: { type: t.string() } }), {
      env: {},
      envFilePath,
    });
    expect(result.issues[0].hint).toBe(`DB_HOTS is set (${envFilePath}:1). Did you mean DB_HOST?`);
    expect(result.warnings).toEqual([]);
  });

  it.each([
    ['LOG_LEVL', 'LOG_LEVEL'],
    ['LOGLEVL', 'LOG_LEVEL'],
    ['LOG_LEVELSS', 'LOG_LEVEL'],
    ['log_level', 'LOG_LEVEL'],
    ['PROT', 'PORT'],
    ['API_URI', 'API_URL'],
    ['DATABSE_ULR', 'DATABASE_URL'],
    ['DATBSE_URL', 'DATABASE_URL'],
    ['ATABASE_URL', 'DATABASE_URL'],
    ['REDIS_PASWORD', 'REDIS_PASSWORD'],
    ['SENTRY_DNS', 'SENTRY_DSN'],
    ['SMPT_HOST', 'SMTP_HOST'],
    ['CORS_ORIGIN', 'CORS_ORIGINS'],
    ['LOG_LEVEK', 'LOG_LEVEL'],
    ['APPE_NV', 'APP_ENV'],
    ['APP_AECRET', 'APP_SECRET'],
    ['CACHE_TLL', 'CACHE_TTL'],
    ['log-level', 'LOG_LEVEL'],
    [' LOG_LEVEL', 'LOG_LEVEL'],
  ])('%s warns though %s has a default', (stray, name) => {
    expect(warningsOf(configOf({ [name]: optional }), { [stray]: 'y' })).toEqual([
      `${stray} is set (environment). Did you mean ${name}? [typo]`,
    ]);
  });

  it.each([
    ['HOME', 'HOST'],
    ['USER', 'USERS'],
    ['HOSTNAME', 'HOST_NAME'],
    ['http_proxy', 'HTTP_PROXY'],
    ['DB_HOST', 'DB_PORT'],
    ['POOL_MIN', 'POOL_MAX'],
    ['REDIS2_URL', 'REDIS_URL'],
    ['LOG_LE', 'LOG_LEVEL'],
    ['GITLAB_CLIENT_ID', 'GITHUB_CLIENT_ID'],
    ['DISABLE_SIGNUP', 'DISABLE_SIGNIN'],
    ['HTTPS_PORT', 'HTTP_PORT'],
    ['LDAP_URL', 'LDAPS_URL'],
    ['AWS_SES_REGION', 'AWS_S3_REGION'],
    ['ZOHO_CLIENT_ID', 'ZOOM_CLIENT_ID'],
    ['APP_UID', 'APP_GID'],
    ['EMAIL_FROM', 'MAIL_FROM'],
    ['SMS_REGION', 'SNS_REGION'],
    ['EXTERNAL_URL', 'INTERNAL_URL'],
    ['IDP_SLO', 'IDP_SSO'],
    ['X_API_URL', 'API_URL'],
    ['UP_1_11_X', 'UP_11_1_X'],
  ])('%s is no typo of %s', (stray, name) => {
    expect(warningsOf(configOf({ [name]: optional }), { [stray]: 'y' })).toEqual([]);
  });

  it('is no warning where it is empty, and still a hint', () => {
    expect(warningsOf(configOf({ LOG_LEVEL: optional }), { LOG_LEVL: '' })).toEqual([]);
    const [{ hint }] = issuesOf(configOf({ LOG_LEVEL: { type: t.string() } }), { LOG_LEVL: '' });
    expect(hint).toContain('Did you mean LOG_LEVEL?');
  });

  it('needs less evidence as a hint', () => {
    const [{ hint }] = issuesOf(configOf({ GITHUB_ID: { type: t.string() } }), { GITLAB_ID: '1' });
    expect(hint).toContain('Did you mean GITHUB_ID?');
  });

  it("is not one of pm2's settings, though the same name in a file is", () => {
    const names = [
      'namespace',
      'instances',
      'version',
      'status',
      'env',
      'kill_timeout',
      'log_level',
    ];
    const Config = configOf(
      Object.fromEntries(names.map((name) => [name.toUpperCase(), optional])),
    );
    const env = { pm_id: '0', ...Object.fromEntries(names.map((name) => [name, '1'])) };
    expect(warningsOf(Config, env)).toEqual([expect.stringMatching(/^log_level is set/)]);
    expect(warningsOf(Config, {}, { envFilePath: fileWith('namespace=shop') })).toHaveLength(1);
  });

  it('is not a name that another class reads', async () => {
    const classes = [configOf({ CACHE_URL: optional }), configOf({ CACHE_URLS: optional })];
    expect((await checkConfig(classes, { env: { CACHE_URLS: 'y' } })).warnings).toEqual([]);
  });
});

describe('strict', () => {
  class Smtp {
    @Env() host!: string;
  }
  class App {
    @Env({ aliases: ['OLD'] }) url!: string;
    @Env() password!: string;
    @Nested(Smtp, { when: () => false }) smtp?: Smtp;
  }

  it('makes an issue of each unread name in a file or under the prefix, and of no other', () => {
    const lines = [
      'OLD=a',
      'APP_URL=${BASE}',
      'BASE=b',
      'APP_SMTP_HOST=c',
      'NODE_ENV=test',
      'UNUSED=d',
    ];
    const options = { envFilePath: fileWith(lines.join('\n')), prefix: 'APP', strict: true };
    const env = { APP_PASSWORD_FILE: fileWith('p'), APP_NOPE: 'e', OTHER: 'f' };
    expect(issuesOf(App, env, options)).toMatchObject([
      { code: 'unknown', key: 'APP_NOPE', source: 'environment' },
      { code: 'unknown', key: 'UNUSED', source: `${options.envFilePath}:6` },
    ]);
  });

  const strictly = async (options) => {
    const Config = configOf({ LOG_LEVEL: optional });
    const { issues, warnings } = await checkConfig(Config, { env: {}, strict: true, ...options });
    return [...issues.map(({ message }) => message.split(' ')[0]), ...warnings];
  };

  it('lets a name pass that is off, be it in a file, under the prefix or a key of YAML', async () => {
    const options = {
      prefix: 'APP',
      env: { APP_OLD: '1', APP_NEW: '1' },
      envFilePath: fileWith('WEB_URL=a\nAPP_LOG_LEVL=b\nOTHER=c'),
      files: [configFile(fileWith('{ legacy: 1, legacy2: 2 }', 'a.yaml'))],
    };
    const off = { APP_OLD: 'off', WEB_URL: 'off', APP_LOG_LEVL: 'off', legacy: 'off' };
    const warnings = { ...off, OTHER: 'warn', unused: 'off', typo: 'off' };
    expect(await strictly({ ...options, warnings })).toEqual(['APP_NEW', 'OTHER', 'legacy2']);
  });

  it('lets a key pass that is off, though it is not shown, and no key for the word A', async () => {
    const files = [configFile(fileWith('{ 404: a, old key: b }', 'a.yaml'))];
    const count = async (warnings) => (await strictly({ files, warnings })).length;
    expect(await count({ 404: 'off', 'old key': 'off' })).toBe(0);
    expect(await count({ 404: 'off' })).toBe(1);
    expect(await count({ A: 'off' })).toBe(2);
  });

  it('lets the names pass that Node reads, and no other that starts like them', async () => {
    const names =
      'TZ NODE_OPTIONS NODE_EXTRA_CA_CERTS UV_THREADPOOL_SIZE NODE_TLS_REJECT_UNAUTHORIZED SSL_CERT_FILE NO_COLOR https_proxy NODE_OPTION NODE_ID HOST';
    const envFilePath = fileWith(names.replaceAll(/\w+ ?/g, (name) => `${name.trim()}=1\n`));
    expect(await strictly({ envFilePath })).toEqual(['NODE_OPTION', 'NODE_ID', 'HOST']);
  });

  it('takes the excuse from --warning', async () => {
    const project = projectWith({
      'app.js': `
        import { Env } from 'nestjs-envconfig/core';
        export class App { level = 'info' }
        Env()(App.prototype, 'level');`,
      'map.env': 'TZ=UTC\nWEB_URL=a',
    });
    const codeFor = async (flags) =>
      (await cli(project, `check app.js -e map.env --strict ${flags}`)).code;
    expect(await Promise.all(['', '--warning WEB_URL=off'].map(codeFor))).toEqual([1, 0]);
  });
});

describe('populateProcessEnv', () => {
  const Config = configOf({ POP_DSN: optional });
  afterEach(() => {
    for (const name of Object.keys(process.env)) {
      if (name.startsWith('POP_')) delete process.env[name];
    }
  });

  it('copies expanded values where process.env has none', () => {
    process.env.POP_A = 'shell';
    const envFilePath = fileWith('POP_A=file\nPOP_B=${POP_A}!\nPOP_C=${NOPE}\nPOP_D=lost');
    const sources = [{ name: 'vault', load: () => ({ POP_D: 'won' }) }];
    const warnings = warningsOf(Config, process.env, {
      envFilePath,
      sources,
      populateProcessEnv: true,
    });
    const { POP_A, POP_B, POP_C, POP_D } = process.env;
    expect([POP_A, POP_B, POP_C, POP_D]).toEqual(['shell', 'shell!', undefined, undefined]);
    expect(warnings).toEqual([expect.stringMatching(/^POP_C .* is not copied/)]);
  });

  it.each([
    ['an alias', { POP_OLD: 'live' }, 'POP_PASSWORD=dev'],
    ['NAME_FILE', { POP_PASSWORD_FILE: fileWith('live') }, 'POP_PASSWORD=dev'],
    ['NAME', { POP_PASSWORD: 'live' }, `POP_PASSWORD_FILE=${fileWith('dev')}`],
  ])('does not copy a value that lost to %s', (_winner, env, line) => {
    const Login = configOf({ POP_PASSWORD: { type: t.string(), aliases: ['POP_OLD'] } });
    Object.assign(process.env, env);
    const options = { envFilePath: fileWith(line), populateProcessEnv: true };
    const values = [1, 2].map(() => loadConfig(Login, options).POP_PASSWORD);
    expect([...values, process.env[line.split('=')[0]]]).toEqual(['live', 'live', undefined]);
  });

  it('does not unmask a value for the next load', () => {
    const envFilePath = fileWith('POP_SECRET=kite42\nPOP_DSN=db/${POP_SECRET}');
    load(Config, process.env, { envFilePath, populateProcessEnv: true });
    expect(dump(loadConfig(Config, { envFilePath }))).toEqual({ POP_DSN: '[*****]' });
  });
});
