import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { cli } from '../support/cli.js';
import { compile } from '../support/compile.js';
import { blocksOf, examplesOf, PAGES } from '../support/docs.js';
import { projectWith } from '../support/files.js';
import { runNode } from '../support/process.js';
import { serve } from '../support/server.js';

describe("the README's quick start", () => {
  const project = projectWith({
    ...Object.fromEntries(examplesOf('README.md')),
    // The app is to tell its port and end, and not to take that port on this machine.
    'no-listen.js': `
      import { NestApplication } from '@nestjs/core';
      NestApplication.prototype.listen = async (port) => console.log('port', port);`,
  });
  let errors;
  beforeAll(() => void (errors = compile(project)));

  it('compiles, and prints what it says', async () => {
    expect(errors).toEqual([]);
    const { stdout } = await runNode(['--import', './no-listen.js', 'main.js'], {
      cwd: project,
      env: { DB_HOST: 'db', DB_PASSWORD: 'secret' },
    });
    expect(readFileSync('README.md', 'utf8')).toContain(`// ${/^AppConfig.*\n/m.exec(stdout)}`);
    expect(stdout).toMatch(/^port 3000$/m);
  });

  it('fails as it says', async () => {
    const [command, ...report] = blocksOf('README.md', 'console')[0].split('\n');
    const env = Object.fromEntries(command.match(/\w+=\w+/g).map((pair) => pair.split('=')));
    const { code, stderr } = await runNode(['main.js'], { cwd: project, env });
    expect(code).toBe(1);
    expect(stderr.replace(/^\[Nest\].*\[ExceptionHandler\] /, '')).toBe(
      report.join('\n').replace('(/app/', `(${project}/`),
    );
  });
});

describe('the examples in docs/', () => {
  const SHOP = { JWT_SECRET: 'x'.repeat(32), DB_PASSWORD: 'kite42' };
  const imported = (from, names) =>
    names.split(' ').map((name) => `declare const ${name}: typeof import('${from}').${name};`);
  // What the examples take for granted.
  const globals = [
    ...imported(
      'nestjs-envconfig',
      'Env EnvPrefix Nested NestedList NestedMap EnvConfigModule loadConfig t',
    ),
    ...imported('@nestjs/common', 'Module'),
    ...imported('@jest/globals', 'it expect'),
    ...['CheckContext', 'Cidr'].map((name) => `type ${name} = import('nestjs-envconfig').${name};`),
    'declare class AppConfig { port: number; mailEnabled: boolean; database: { port: number } }',
  ];
  // The loggers have a spec of their own.
  const examples = PAGES.slice(1)
    .flatMap(examplesOf)
    .filter(([name]) => !name.endsWith('.logger.ts'));
  // A block of another language is a file if its first line is a comment that names one.
  const dataFiles = PAGES.flatMap((page) => blocksOf(page, '(?:sh|yaml|toml)'))
    .map((text) => [/^# (\S*\.\w+)\n/.exec(text)?.[1], text])
    .filter(([name]) => name);
  const project = projectWith({
    ...Object.fromEntries([
      ...examples.map(([name, code]) => [name.replaceAll('/', '-'), code]),
      ...dataFiles,
    ]),
    'globals.d.ts': globals.join('\n'),
  });
  let errors;
  beforeAll(() => void (errors = compile(project)), 120_000);

  /** Runs a program in which `start(...imports)` boots a real app with the config class `App`. */
  function drive(program, env = {}) {
    const prelude = `
      import { NestFactory } from '@nestjs/core';
      import { Env, EnvConfigModule, EnvConfigService, t } from 'nestjs-envconfig';
      class App {}
      for (const field of ['password', 'dbUrl']) Env({ type: t.string() })(App.prototype, field);
      const root = EnvConfigModule.forRoot([App]);
      const start = (...imports) => NestFactory.create({ module: class Root {}, imports }, { logger: false });`;
    return runNode(['--input-type=module', '-e', prelude + program], {
      cwd: project,
      env: { PASSWORD: 'ki"te42', DB_URL: 'pg://app:kite%2F43@db/shop', ...env },
    });
  }

  it('compile', () => {
    expect(errors).toEqual([]);
  });

  it.each(examples.filter(([, code]) => code.includes('// prints: ')))(
    '%s prints what it says',
    async (name, code) => {
      const said = Array.from(code.matchAll(/\/\/ prints: (.*\n)/g), (match) => match[1]).join('');
      expect(await runNode([name.replace(/ts$/, 'js')], { cwd: project })).toMatchObject({
        stdout: said,
        stderr: '',
      });
    },
  );

  it('read from Vault', async () => {
    const { address, requests } = await serve(() => [
      200,
      { data: { data: { password: 'from vault' } } },
    ]);
    const program = `
      globalThis.AppConfig = App;
      console.log((await start((await import('./with-vault.js')).envConfig)).get(App).password);`;
    const { stdout } = await drive(program, {
      PASSWORD: '',
      VAULT_ADDR: address,
      VAULT_TOKEN: 'dummy',
    });
    expect([stdout, requests[0].headers['x-vault-token']]).toEqual(['from vault\n', 'dummy']);
  });

  /** Loads `password` from a recipe's source, and then with a second key that the service refuses. */
  const fetching = (source) => `
    const { checkConfig, loadConfigAsync } = await import('nestjs-envconfig');
    const options = (...keys) => ({ env: { DB_URL: 'x' }, sources: [${source}] });
    console.log((await loadConfigAsync(App, options('PASSWORD'))).password);
    console.log((await checkConfig(App, options('PASSWORD', 'OTHER'))).issues[0].message);`;

  it("read from Google's Secret Manager, and name a secret that fails", async () => {
    const { address } = await serve(({ url }) =>
      url.includes('PASSWORD')
        ? [200, { payload: { data: btoa('stored') } }]
        : [403, { error: { code: 403, status: 'PERMISSION_DENIED', message: 'denied' } }],
    );
    const program = `
      const { SecretManagerServiceClient } = await import('@google-cloud/secret-manager');
      const { googleSecrets } = await import('./google.js');
      const { hostname, port } = new URL('${address}');
      const client = new SecretManagerServiceClient({
        fallback: true, protocol: 'http', apiEndpoint: hostname, port: Number(port), projectId: 'shop', apiKey: 'dummy',
      });
      ${fetching("googleSecrets(client, 'shop', keys)")}`;
    expect((await drive(program, { METADATA_SERVER_DETECTION: 'none' })).stdout).toBe(
      'stored\nthe source failed: OTHER cannot be read (code 403)\n',
    );
  });

  it('read from Azure Key Vault, and name a secret that fails', async () => {
    const { address } = await serve(({ url }) => [
      ...(url.includes('PASSWORD')
        ? [200, { value: 'stored', id: 'https://shop.vault.test/secrets/PASSWORD/1' }]
        : [403, { error: { code: 'Forbidden' } }]),
      { 'content-type': 'application/json' },
    ]);
    const program = `
      const { SecretClient } = await import('@azure/keyvault-secrets');
      const { azureKeyVault } = await import('./azure.js');
      const client = new SecretClient('${address}', { getToken: async () => null }, { allowInsecureConnection: true });
      ${fetching('azureKeyVault(client, keys)')}`;
    expect((await drive(program)).stdout).toBe(
      'stored\nthe source failed: OTHER cannot be read (403)\n',
    );
  });

  it('sign a token that lasts 15 minutes', async () => {
    const program = `
      const jwt = (await start((await import('./env-config.js')).envConfig, (await import('./jwt.js')).jwtModule)).get((await import('@nestjs/jwt')).JwtService);
      const { iat, exp } = jwt.verify(jwt.sign({}));
      console.log(exp - iat);`;
    expect((await drive(program, SHOP)).stdout).toBe('900\n');
  });

  it('guard the debug route', async () => {
    const program = `
      const app = await start(root, (await import('./debug.module.js')).DebugModule);
      await app.listen(0, '127.0.0.1');
      for (const token of ['', 'wrong', process.env.DEBUG_TOKEN]) {
        const answer = await fetch(await app.getUrl() + '/debug/config', { headers: token ? { authorization: 'Bearer ' + token } : {} });
        console.log(answer.status, (await answer.json()).DebugConfig?.debugToken);
      }
      await app.close();`;
    expect((await drive(program, { DEBUG_TOKEN: 'kite42'.repeat(4) })).stdout).toBe(
      '403 undefined\n403 undefined\n200 [*****]\n',
    );
  });

  describe.each([
    ['on', { ...SHOP, MAIL_ENABLED: 'true', MAIL_HOST: 'smtp' }, 'smtp', 'ok'],
    ['off', { ...SHOP, MAIL_HOST: 'smtp' }, 'no mailer', 'skipped'],
  ])('with mail %s', (_state, env, printed, status) => {
    it('start the shop', async () => {
      const program = `
        const { Mailer, ShopModule } = await import('./shop.module.js');
        const app = await start(ShopModule);
        console.log(await app.resolve(Mailer).then(({ config }) => config.host, () => 'no mailer'));`;
      expect((await drive(program, env)).stdout).toBe(`${printed}\n`);
    });

    it('pass check --strict, and have mail in the example', async () => {
      const lines = Object.entries(env).map((pair) => pair.join('='));
      writeFileSync(join(project, 'mail.env'), lines.join('\n'));
      expect(
        await cli(project, 'check --strict -e mail.env shop.module.js', { env }),
      ).toMatchObject({
        code: 0,
        stdout: expect.stringMatching(`MAIL_HOST .* ${status}\n`),
      });
      expect((await cli(project, 'example shop.module.js', { env })).stdout).toContain(
        'MAIL_HOST=',
      );
    });
  });

  it("pass the check for CI with a stage's file and an assumed secret", async () => {
    const [, line] = /^APP_ENV=production npx \S+ (.*)/m.exec(readFileSync('docs/cli.md', 'utf8'));
    writeFileSync(join(project, '.env.production'), 'REPORT_CRON=0 4 * * *');
    // The `.env` of another page's example is in this project too.
    const excused = '--warning DB_URL=off';
    const { code, stdout } = await cli(project, `${line} ${excused} shop.module.js`, {
      env: { APP_ENV: 'production', JWT_SECRET: SHOP.JWT_SECRET },
    });
    expect([code, stdout]).toEqual([
      0,
      expect.stringMatching(/REPORT_CRON .* \.env\.production:1/),
    ]);
  });

  it('have check tell of a module that is imported with its group off', async () => {
    const main = `
      import { Module } from '@nestjs/common';
      import { MailModule, ShopModule } from './shop.module.js';
      export class Careless {}
      Module({ imports: [ShopModule, MailModule] })(Careless);`;
    writeFileSync(join(project, 'careless.js'), main);
    const { code, stdout, stderr } = await cli(project, 'check careless.js', { env: SHOP });
    const [said] = blocksOf('docs/loading.md', 'text');
    expect([code, stdout + stderr]).toEqual([1, expect.stringContaining(said)]);
  });

  it('schedule a job by a variable', async () => {
    const program = `
      const { ScheduleModule, SchedulerRegistry } = await import('@nestjs/schedule');
      const { Reports } = await import('./reports.js');
      const app = await start((await import('./env-config.js')).envConfig, ScheduleModule.forRoot(), { module: class Jobs {}, providers: [Reports] });
      await app.init();
      for (const job of app.get(SchedulerRegistry).getCronJobs().values()) console.log(job.nextDate().toFormat('HH:mm'));
      await app.close();`;
    expect((await drive(program, { ...SHOP, REPORT_CRON: '25 4 * * *' })).stdout).toBe('04:25\n');
  });

  it("migrate the database of the app's stage, with no secret but its own", async () => {
    // PostgreSQL's first message names the database.
    const server = createServer();
    await once(server.listen(0, '127.0.0.1'), 'listening');
    writeFileSync(join(project, '.env.staging'), 'DB_NAME=shop_staging\nMAIL_ENABLED=true');
    const env = {
      APP_ENV: 'staging',
      DB_HOST: '127.0.0.1',
      DB_PORT: server.address().port,
      DB_PASSWORD: 'a',
    };
    const typeorm = resolve('node_modules/typeorm/cli.js');
    const running = runNode([typeorm, 'migration:run', '-d', 'data-source.js'], {
      cwd: project,
      env,
    });
    const [socket] = await once(server, 'connection');
    const [hello] = await once(socket, 'data');
    socket.destroy();
    server.close();
    await running;
    expect(String(hello)).toContain('database\0shop_staging\0');
  });
});

const withJq = spawnSync('jq', ['--version']).error ? describe.skip : describe;

withJq('the Compose recipe', () => {
  it("undoes Compose's doubled $", () => {
    const [, filter] = /jq '(\.services.*)'/.exec(readFileSync('docs/cli.md', 'utf8'));
    const input = JSON.stringify({
      services: { shop: { environment: { A: 'a$$b$$$$', B: null } } },
    });
    expect(JSON.parse(execFileSync('jq', [filter], { input }))).toEqual({ A: 'a$b$$', B: null });
  });
});
