import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { compile } from './support/compile.js';
import { projectWith } from './support/files.js';
import { runNode } from './support/process.js';
import { serve } from './support/server.js';

const PAGES = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)];

function blocksOf(page, language) {
  const fence = new RegExp(`^( *)\`\`\`${language}\\n([^]*?)^\\1\`\`\``, 'gm');
  return [...readFileSync(page, 'utf8').matchAll(fence)].map((match) => match[2]);
}

/** An example is a file of its own, under the name in its first line if it has one. */
function examplesOf(page) {
  return blocksOf(page, 'ts').map((code, index) => [
    /^ *\/\/ (\S+\.ts)\n/.exec(code)?.[1] ?? `${page.replace(/\W/g, '-')}-${index}.ts`,
    `${code}\nexport {};`,
  ]);
}

describe("the README's quick start", () => {
  const project = projectWith({
    ...Object.fromEntries(examplesOf('README.md')),
    'main.ts': `
      import { NestFactory } from '@nestjs/core';
      import { AppModule } from './app.module.js';
      await NestFactory.createApplicationContext(AppModule, { logger: false });`,
  });
  let errors;
  beforeAll(() => void (errors = compile(project)));

  it('compiles, and prints what it says', async () => {
    expect(errors).toEqual([]);
    const { stdout } = await runNode(['main.js'], {
      cwd: project,
      env: { DB_HOST: 'db', DB_PASSWORD: 'secret' },
    });
    expect(stdout).toMatch(/^AppConfig/);
    expect(readFileSync('README.md', 'utf8')).toContain(`// ${stdout}`);
  });

  it('fails as it says', async () => {
    const [command, ...report] = blocksOf('README.md', 'console')[0].split('\n');
    const env = Object.fromEntries(command.match(/\w+=\w+/g).map((pair) => pair.split('=')));
    expect(await runNode(['main.js'], { cwd: project, env })).toMatchObject({
      code: 1,
      stderr: report.join('\n'),
    });
  });
});

describe('the examples in docs/', () => {
  const imported = (from, names) =>
    names.split(' ').map((name) => `declare const ${name}: typeof import('${from}').${name};`);
  // What the examples take for granted.
  const globals = [
    ...imported('nestjs-envconfig', 'Env EnvPrefix Nested NestedList EnvConfigModule loadConfig t'),
    ...imported('@nestjs/common', 'Controller Get Module UseGuards'),
    ...imported('@nestjs/core', 'NestFactory'),
    ...['CheckContext', 'Cidr', 'EnvConfigService'].map(
      (name) => `type ${name} = import('nestjs-envconfig').${name};`,
    ),
    ...['AppModule', 'MailModule', 'MailConfig', 'TenantModule', 'DebugTokenGuard'].map(
      (name) => `declare class ${name} {}`,
    ),
    'declare class AppConfig { port: number; mailEnabled: boolean; database: { port: number } }',
    'declare class Tenant { name: string }',
  ];
  const examples = PAGES.slice(1).flatMap(examplesOf);
  // A block of another language is a file if its first line is a comment that names one.
  const dataFiles = PAGES.flatMap((page) => blocksOf(page, '(?:sh|yaml|toml)'))
    .map((text) => [/^# (\S*\.\w+)\n/.exec(text)?.[1], text])
    .filter(([name]) => name);
  const project = projectWith({
    ...Object.fromEntries([...examples, ...dataFiles]),
    'globals.d.ts': globals.join('\n'),
  });
  let errors;
  beforeAll(() => void (errors = compile(project)), 120_000);

  /** Runs a program in which `start(...imports)` boots a real app with the config class `App`. */
  function drive(program, env = {}) {
    const prelude = `
      import { Logger } from '@nestjs/common';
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

  const viaModule = (file, token) => `
    const app = await start(root, (await import('./${file}')).loggerModule);
    app.useLogger(app.get(${token}));`;
  const viaClass = (options) => `
    const app = await start(root);
    app.useLogger(new (await import('./console.logger.js')).RedactingLogger(app.get(EnvConfigService), ${options}));`;

  it.each([
    [
      'nestjs-pino',
      viaModule('pino.logger.js', "(await import('nestjs-pino')).Logger"),
      JSON.parse,
    ],
    [
      'nest-winston',
      viaModule('winston.logger.js', "(await import('nest-winston')).WINSTON_MODULE_NEST_PROVIDER"),
      JSON.parse,
    ],
    ['ConsoleLogger', viaClass('{}'), String],
    ['ConsoleLogger with JSON', viaClass('{ json: true }'), JSON.parse],
  ])('keep secrets out of %s', async (_logger, setUp, parse) => {
    const { code, stdout, stderr } = await drive(`${setUp}
      await app.init();
      const [logger, config] = [new Logger('Orders'), app.get(App)];
      const error = new Error('cannot reach ' + config.dbUrl + ' with kite/43');
      logger.log(config);
      logger.log({ ...config });
      logger.warn('the password is ' + config.password);
      logger.error(error);
      logger.error('it failed', error.stack);
      await app.close();`);
    const lines = (stdout + stderr).trim().split('\n');
    expect([code, lines.filter((line) => /te42|kite/.test(line))]).toEqual([0, []]);
    expect(
      lines.filter((line) => parse(line) && line.includes('[*****]')).length,
    ).toBeGreaterThanOrEqual(5);
  });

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
      const jwt = (await start(root, (await import('./jwt.js')).jwtModule)).get((await import('@nestjs/jwt')).JwtService);
      const { iat, exp } = jwt.verify(jwt.sign({}));
      console.log(exp - iat);`;
    expect((await drive(program, { JWT_SECRET: 'x'.repeat(32) })).stdout).toBe('900\n');
  });

  it('start a microservice', async () => {
    const program = `
      const { app } = await import('./microservice.js');
      console.log(app.unwrap().address().address);
      await app.close();`;
    expect((await drive(program, { PORT: '0' })).stdout).toMatch(/\n127\.0\.0\.1\n$/);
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

it('has troubleshooting headings that are words of real messages', () => {
  const code =
    readFileSync('dist/esm/index.js', 'utf8') + readFileSync('dist/class-transformer.cjs', 'utf8');
  const quoted = Array.from(
    readFileSync('docs/troubleshooting.md', 'utf8').matchAll(/^### `(.*)`$/gm),
    (match) => match[1],
  );
  expect(quoted.length).toBeGreaterThan(5);
  expect(quoted.filter((words) => !code.includes(words))).toEqual([]);
});

it("quotes the compiler's messages as they are", () => {
  const table = readFileSync('docs/declaring.md', 'utf8').split('## What the compiler checks')[1];
  const rows = Array.from(table.matchAll(/^\| `(.*)` +\| (.*?) +\|$/gm));
  const classes = rows.map(
    ([, field], index) => `class C${index} { ${field.replaceAll('\\|', '|')} }`,
  );
  const head =
    "import { Env, Nested, Secret, t } from 'nestjs-envconfig'; class Server { @Env() host!: string }";
  const errors = compile(projectWith({ 'cases.ts': [head, ...classes].join('\n') }), {
    noEmit: true,
  });
  expect(errors.map(({ message }) => message)).toEqual(
    rows.map(([, , words]) => expect.stringContaining(words)),
  );
  expect(rows.length).toBeGreaterThan(5);
});

it.each(PAGES)('%s links only to files and headings that exist', (page) => {
  const anchorsOf = (file) =>
    readFileSync(file, 'utf8')
      .match(/^#+ .*/gm)
      .map((heading) =>
        heading
          .toLowerCase()
          .replace(/^#+ |[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
  const links = [...readFileSync(page, 'utf8').matchAll(/\]\(([\w./-]+)(?:#([\w-]+))?\)/g)];
  const broken = links.filter(([, path, anchor]) => {
    const file = join(dirname(page), path);
    return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
