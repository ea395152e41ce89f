import { cpSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { directoryWith, projectWith } from './support/files.js';
import { count, runNode } from './support/process.js';

const CORE =
  'Env EnvConfigError EnvPrefix Nested NestedList NestedMap Secret checkConfig dataRedactor describeConfig dump loadConfig loadConfigAsync mask redactor reveal revealVariables t';
const EXPORTS = {
  '': `${CORE} EnvConfigModule EnvConfigService selectConfig selectConfigAsync`,
  '/core': CORE,
  '/testing': 'overrideEnv testConfig',
  '/files': 'configFile',
  '/stores': 'parameterStore secretsManager vault',
  '/ci':
    'CiCommit CiEnvironment CiForge CiPipeline CiPreviousCommit CiPreviousPipeline CiRepo CiSystem CiTrusted CiWorkflow',
};
const TYPES =
  'base64 bigint boolean byteSize cidr complex custom date duration email file host int ip json list map number oneOf pem port regexp secret string url urlString';

async function printed(source, flags = []) {
  const main = `import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);${source}`;
  const { stdout, stderr } = await runNode([...flags, 'main.js'], {
    cwd: projectWith({ 'main.js': main }),
  });
  return stdout.trim() || stderr;
}

describe.each(['await import', 'require'])('the built package, by %s', (load) => {
  it.each(Object.entries(EXPORTS))(
    'exports from "%s" just what is listed',
    async (subpath, names) => {
      const keys = await printed(
        `console.log(...Object.keys(${load}('nestjs-envconfig${subpath}')));`,
      );
      expect(keys.split(' ').sort()).toEqual(names.split(' ').sort());
    },
  );

  it('has just the listed types', async () => {
    expect(
      await printed(`console.log(...Object.keys((${load}('nestjs-envconfig')).t).sort());`),
    ).toBe(TYPES);
  });

  it('loads a part of class-transformer for a config with something to mask, and never yaml', async () => {
    const source = `
      const { loadConfig } = ${load}('nestjs-envconfig');
      const { CiEnvironment } = ${load}('nestjs-envconfig/ci');
      for (const CI_REPO_URL of ['https://git.test', 'https://token@git.test']) {
        loadConfig(CiEnvironment, { env: { CI_REPO_URL } });
        console.log(...['class-transformer/cjs/storage', 'class-transformer', 'yaml'].map((name) => require.resolve(name) in require.cache));
      }`;
    expect(await printed(source)).toBe('false false false\ntrue false false');
  });
});

it('keeps the properties of a large config fast', async () => {
  const source = `
    import { Env, loadConfig } from 'nestjs-envconfig/core';
    class App {}
    for (let n = 0; n < 100; n++) Env({ default: n })(App.prototype, 'field' + n);
    console.log(...[loadConfig(App), loadConfig(App)].map((config) => %HasFastProperties(config)));`;
  expect(await printed(source, ['--allow-natives-syntax'])).toBe('true true');
});

it('has no `any` in its declarations', () => {
  const files = readdirSync('dist/esm', { recursive: true }).filter((name) =>
    name.endsWith('.d.ts'),
  );
  const code = (name) => readFileSync(`dist/esm/${name}`, 'utf8').replace(/\/\*[^]*?\*\//g, '');
  expect(files).toContain('index.d.ts');
  expect(files.filter((name) => /\bany\b/.test(code(name)))).toEqual([]);
});

describe.each(['main.mjs', 'main.cjs'])('an uncaught report in %s', (name) => {
  const get = name.endsWith('mjs') ? 'await import' : 'require';

  it.each([
    'loadConfig(App)',
    'loadConfigAsync(App)',
    'selectConfig(EnvConfigModule.forRoot([App]), App)',
    'selectConfigAsync(EnvConfigModule.forRoot([App]), App)',
  ])('is printed once by %s, with nothing of our code', async (call) => {
    const source = `
      const { Env, EnvConfigModule, loadConfig, loadConfigAsync, selectConfig, selectConfigAsync, t } = ${get}('nestjs-envconfig');
      class App {}
      Env({ type: t.port() })(App.prototype, 'port');
      ${call};`;
    const { code, stderr } = await runNode([name], { cwd: projectWith({ [name]: source }) });
    expect([code, count(stderr, 'missing required env var PORT')]).toEqual([1, 1]);
    expect(stderr).not.toMatch(/dist\/|throw|issues/);
    expect((stderr.match(/^ +at .*/gm) ?? []).filter((frame) => !frame.includes(name))).toEqual([]);
  });
});

describe('with no optional or peer package installed', () => {
  const run = (source) => {
    const cwd = directoryWith({ 'main.mjs': source });
    for (const part of ['dist', 'package.json']) {
      cpSync(part, join(cwd, 'node_modules/nestjs-envconfig', part), { recursive: true });
    }
    symlinkSync(
      resolve('node_modules/reflect-metadata'),
      join(cwd, 'node_modules/reflect-metadata'),
    );
    return runNode(['main.mjs'], { cwd });
  };
  const loading = (field) => `
    import { Env, loadConfig } from 'nestjs-envconfig/core';
    import 'nestjs-envconfig/stores';
    class App { ${field} = 'x' }
    Env()(App.prototype, '${field}');
    console.log(String(loadConfig(App)));`;

  it('loads a class that has nothing to mask', async () => {
    expect(await run(loading('host'))).toMatchObject({ stdout: 'App: {HOST=x}\n' });
  });

  it('reads JSON and a parser of its own, and says what to install for YAML', async () => {
    const { stdout } = await run(`
      import { writeFileSync } from 'node:fs';
      import { checkConfig, Env } from 'nestjs-envconfig/core';
      import { configFile } from 'nestjs-envconfig/files';
      class App { host = 'x' }
      Env()(App.prototype, 'host');
      for (const [name, options] of [['a.json'], ['a.toml', { parse: JSON.parse }], ['a.yaml']]) {
        writeFileSync(name, '{ "host": "db" }');
        const { issues, variables } = await checkConfig(App, { files: [configFile(name, options)] });
        console.log(issues[0]?.hint ?? variables[0].value);
      }`);
    expect(stdout).toBe('db\ndb\nRun npm install yaml.\n');
  });

  it('says what to install for one that has', async () => {
    expect((await run(loading('password'))).stderr).toContain('npm install class-transformer');
  });
});
