import { checkConfig, dump, Env, loadConfig, Nested, t } from 'nestjs-envconfig';
import { fileWith } from '../support/files.js';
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
