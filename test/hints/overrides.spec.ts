import { EnvConfigModule, t } from 'nestjs-envconfig';
import { overrideEnv } from 'nestjs-envconfig/testing';
import { fileWith } from '../support/files.js';
import { configOf } from '../support/load.js';
import { testModule } from '../support/nest.js';

const Config = configOf({
  DATABASE_URL: { type: t.string() },
  QUEUE_URL: { type: t.string(), default: 'queue', aliases: ['BROKER_URL'] },
  HOST_NAME: { type: t.string(), default: 'shop' },
  API_PASSWORD: { type: t.string(), default: 'kite' },
});
const envFilePath = fileWith('DB_NAME=dev\nDATABASE_URL=pg://${DB_NAME}\nDATABASE_URI=prisma');

function start(variables, options = {}) {
  const root = EnvConfigModule.forRoot([Config], { env: {}, envFilePath, ...options });
  return overrideEnv(testModule(root), variables).compile();
}

describe('a near miss among the names given to overrideEnv', () => {
  it.each([
    ['DATABSE_URL', 'pg://test', 'DATABASE_URL'],
    ['DATABSE_URL', undefined, 'DATABASE_URL'],
    ['DATABSE_URL', '', 'DATABASE_URL'],
    ['databaseUrl', 'pg://test', 'DATABASE_URL'],
    ['DB_NAEM', 'test', 'DB_NAME'],
    ['BROKR_URL', 'test', 'BROKER_URL'],
    ['API_PASWORD_FILE', undefined, 'API_PASSWORD_FILE'],
  ])('is an issue: %s=%s', async (key, value, meant) => {
    const message = `${key} is given, but no class reads it`;
    await expect(start({ [key]: value })).rejects.toMatchObject({
      issues: [
        { code: 'unknown', key, message, source: 'overrideEnv', hint: `Did you mean ${meant}?` },
      ],
    });
  });

  it('is one issue under strict and failOnWarning too', async () => {
    const options = { strict: true, failOnWarning: true, envFilePath: fileWith('DATABASE_URL=a') };
    await expect(start({ DATABSE_URL: 'x' }, options)).rejects.toMatchObject({
      issues: [{ key: 'DATABSE_URL' }],
    });
  });

  it.each([
    ['is close to none', { AWS_REGION: 'eu-west-1', SENTRY_DSN: undefined }, {}],
    ['another source sets too', { DATABASE_URI: 'test' }, {}],
    ["is the system's", { HOSTNAME: 'test' }, {}],
    ['stands beside the right one', { QUEUE_URI: 'a', QUEUE_URL: undefined }, {}],
    ['is off', { QUEUE_URI: 'a' }, { warnings: { QUEUE_URI: 'off' } }],
  ])('is not a name that %s', async (_case, variables, options) => {
    expect((await start(variables, options)).get(Config).DATABASE_URL).toBe('pg://dev');
  });
});
