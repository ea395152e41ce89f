import { readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { compile } from '../support/compile.js';
import { examplesOf } from '../support/docs.js';
import { projectWith } from '../support/files.js';
import { runNode } from '../support/process.js';
import { serve } from '../support/server.js';

const PAGE = 'docs/secrets.md';
const env = {
  PASSWORD: 'ki"te42',
  DB_URL: 'pg://app:kite%2F43@db/shop',
  KEY: Buffer.from('5383f1009cfe7ab2c8d1e0ff10aa9b77', 'hex').toString('base64'),
};
/** The secrets as text, the password and the key as bytes, and the login of the Basic header. */
const LEAK = /te42|kite|6b 69 22|107\D+105\D+34|53 83 f1|\b83\D+131\D+241|U4PxAJz|YXBwOmtp/;

/** What an app may log. Each is JavaScript that has `logger`, `config`, `error` and `httpError`. */
const CASES = [
  'logger.log(config)',
  'logger.log({ ...config })',
  "logger.log('settings', { copy: { ...config } })",
  "logger.warn('the password is ' + config.password)",
  'logger.log({ bytes: Buffer.from(config.password), key: new Uint8Array(config.key) })',
  'logger.log({ url: new URL(config.dbUrl), map: new Map([[1, config.password]]) })',
  "logger.log({ header: 'Basic ' + btoa('app:' + encodeURIComponent(config.password)) })",
  'logger.error(error)',
  "logger.error('it failed', error.stack)",
  "logger.error(new Error('wrapped', { cause: error }))",
  'logger.error(httpError)',
];

const recipes = Object.fromEntries(
  examplesOf(PAGE).filter(([name]) => name.endsWith('.logger.ts')),
);
const [, olderPino] = /write `(stream: .*?)` instead/.exec(readFileSync(PAGE, 'utf8'));
const project = projectWith({
  ...recipes,
  ...Object.fromEntries(examplesOf('README.md')),
  'app.module.ts': `
    import { Module } from '@nestjs/common';
    import { DatabaseConfig } from './app.config.js';
    import { envConfig } from './env-config.js';
    @Module({ imports: [envConfig] })
    export class AppModule {
      constructor(readonly database: DatabaseConfig) { this.failIn('constructor'); }
      onModuleInit() { this.failIn('onModuleInit'); }
      failIn(step: string) {
        if (process.env.FAIL_IN === step) throw new Error('refused ' + this.database.password);
      }
    }`,
  'older-pino.logger.ts': recipes['pino.logger.ts'].replace(/hooks: \{.*?\}/, olderPino),
});
for (const name of ['@opentelemetry', '@sentry', 'axios']) {
  symlinkSync(resolve('node_modules', name), join(project, 'node_modules', name));
}
let errors;
beforeAll(() => void (errors = compile(project)), 120_000);

/** Logs each case in a real app, after `setUp` has made `app` by `start(...imports)`. */
async function logWith(setUp, tearDown = '') {
  const { address } = await serve(() => [401]);
  const program = `
    import { Logger } from '@nestjs/common';
    import { NestFactory } from '@nestjs/core';
    import axios from 'axios';
    import { Env, EnvConfigModule, EnvConfigService, t } from 'nestjs-envconfig';
    class App {}
    for (const field of ['password', 'dbUrl']) Env({ type: t.string() })(App.prototype, field);
    Env({ type: t.base64() })(App.prototype, 'key');
    const start = (...imports) => NestFactory.create(
      { module: class Root {}, imports: [EnvConfigModule.forRoot([App]), ...imports] }, { logger: false });
    ${setUp}
    await app.init();
    const [logger, config] = [new Logger('Orders'), app.get(App)];
    const error = new Error('cannot reach ' + config.dbUrl + ' with kite/43');
    const auth = { username: 'app', password: config.password };
    const httpError = await axios.post('${address}', auth, { auth }).catch((refusal) => refusal);
    ${CASES.join(';\n')};
    logger.log('the end');
    ${tearDown}
    await app.close();`;
  const { code, stdout, stderr } = await runNode(['--input-type=module', '-e', program], {
    cwd: project,
    env,
  });
  expect([code, code && stderr]).toEqual([0, 0]);
  return stdout + stderr;
}

function expectMasked(output) {
  expect(new RegExp(`[^]{0,80}(?:${LEAK.source})`).exec(output)?.[0]).toBeUndefined();
  expect(output).toContain('the password is [*****]');
  expect(output).toContain('cannot reach pg://[*****]@db/shop with [*****]');
  expect(output).toContain('status code 401');
  expect(output).toContain('the end');
}

function expectJsonLines(output) {
  const lines = output.trim().split('\n');
  expect(lines.map((line) => JSON.parse(line)).length).toBeGreaterThan(CASES.length);
}

const pino = (file, ...more) => `
  const app = await start((await import('./${file}')).loggerModule, ${more});
  app.useLogger(app.get((await import('nestjs-pino')).Logger));`;

it('has recipes that compile', () => {
  expect(errors).toEqual([]);
});

it.each(['pino.logger.js', 'older-pino.logger.js'])('keeps secrets out of %s', async (file) => {
  const output = await logWith(pino(file));
  expectMasked(output);
  expectJsonLines(output);
});

it.each([
  '{}',
  '{ colors: true }',
  '{ compact: true, showHidden: true, depth: 8 }',
  '{ json: true }',
  '{ json: true, colors: true }',
  '{ json: true, compact: false }',
  "{ json: true, forceConsole: true, flattenParams: true, redact: ['username'] }",
])('keeps secrets out of ConsoleLogger with %s', async (options) => {
  const output = await logWith(`
    const app = await start();
    const { RedactingLogger } = await import('./console.logger.js');
    app.useLogger(new RedactingLogger(app.get(EnvConfigService), ${options}));`);
  expectMasked(output);
  if (options === '{ json: true }') expectJsonLines(output);
});

it.each(['constructor', 'onModuleInit'])('masks a start that fails in %s', async (FAIL_IN) => {
  const { code, stdout, stderr } = await runNode(['start.logger.js'], {
    cwd: project,
    env: { DB_HOST: 'db', DB_PASSWORD: 'kite42', FAIL_IN },
  });
  expect([code, stderr]).toEqual([1, expect.stringContaining('refused [*****]')]);
  expect(stdout + stderr).not.toContain('kite42');
});

describe('winston', () => {
  const winston = `
    const tokens = await import('nest-winston');
    const app = await start((await import('./winston.logger.js')).loggerModule);
    app.useLogger(app.get(tokens.WINSTON_MODULE_NEST_PROVIDER));
    const winston = app.get(tokens.WINSTON_MODULE_PROVIDER);
    const { format, transports } = await import('winston');`;

  it('keeps secrets out of the console', async () => {
    const output = await logWith(winston);
    expectMasked(output);
    expectJsonLines(output);
  });

  it("keeps secrets out of a transport's own format", async () => {
    const transport = 'new transports.Console({ format: format.prettyPrint({ depth: 6 }) })';
    expectMasked(await logWith(`${winston} winston.clear().add(${transport});`));
  });

  it('keeps secrets out of the Http transport', async () => {
    const { address, requests } = await serve(() => [200]);
    const transport = `new transports.Http({ host: '127.0.0.1', port: ${new URL(address).port} })`;
    await logWith(`${winston} winston.clear().add(${transport});`);
    expectMasked(JSON.stringify(requests.map(({ body }) => body)));
  });

  it('keeps secrets out of the OpenTelemetry transport', async () => {
    const setUp = `${winston}
      const sdk = await import('@opentelemetry/sdk-logs');
      const exporter = new sdk.InMemoryLogRecordExporter();
      const provider = new sdk.LoggerProvider({ processors: [new sdk.SimpleLogRecordProcessor({ exporter })] });
      (await import('@opentelemetry/api-logs')).logs.setGlobalLoggerProvider(provider);
      winston.clear().add(new (await import('@opentelemetry/winston-transport')).OpenTelemetryTransportV3());`;
    const tearDown = `
      await provider.forceFlush();
      console.dir(exporter.getFinishedLogRecords().map(({ body, attributes }) => [body, attributes]), { depth: null });`;
    expectMasked(await logWith(setUp, tearDown));
  });
});

it("keeps secrets out of Sentry's events, logs and spans, with its pino integration", async () => {
  const setUp = `
    const Sentry = await import('@sentry/node');
    const sent = [];
    Sentry.init({
      dsn: 'http://public@127.0.0.1/1',
      transport: (options) => Sentry.createTransport(options, async ({ body }) => (sent.push(Buffer.from(body)), {})),
      tracesSampleRate: 1,
      integrations: [Sentry.pinoIntegration({ error: { levels: ['error'] } })],
    });
    ${pino('pino.logger.js', "(await import('./sentry.logger.js')).RedactSentryModule")}`;
  const tearDown = `
    Sentry.addBreadcrumb({ message: 'crumb ' + config.password });
    Sentry.startSpan({ name: 'as ' + config.password, attributes: { login: 'span ' + config.password } }, () => {});
    Sentry.captureException(new Error('other'), { attachments: [{ filename: 'a.txt', data: 'attached' }] });
    await Sentry.close(10_000);
    console.log('SENT' + sent.join('\\n'));`;
  const [, sent] = (await logWith(setUp, tearDown)).split('SENT');
  expectMasked(sent);
  for (const part of ['"type":"log"', 'crumb [*****]', 'span [*****]', '\nattached']) {
    expect(sent).toContain(part);
  }
});
