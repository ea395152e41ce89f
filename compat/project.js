import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

const GOOD = { PORT: '0', DB_HOST: 'db', DB_PASSWORD: 'kite42' };
const BAD = { PORT: 'abc', DB_PASSWORD: 'kite42', MAIL_TIMEOUT: '5' };

export function execute(command, args, options) {
  return new Promise((resolve) => {
    execFile(command, args, { timeout: 600_000, ...options }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

export async function succeed(command, args, options) {
  const { code, stdout, stderr } = await execute(command, args, options);
  assert.equal(code, 0, `${command} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

function recipe(name) {
  const page = readFileSync(new URL('../docs/recipes.md', import.meta.url), 'utf8');
  return page.split(`// ${name}\n`)[1].split('```')[0];
}

/** A throw-away app: the sources of ./app, in a directory of its own, run by one Node. */
export class Project {
  constructor(directory, node) {
    this.directory = directory;
    this.node = node;
  }

  write(name, content) {
    const text = typeof content === 'string' ? content : JSON.stringify(content);
    writeFileSync(join(this.directory, name), text);
  }

  async install({ type, platform, compilerOptions, packages }) {
    mkdirSync(this.directory);
    cpSync(new URL('app', import.meta.url), join(this.directory, 'src'), { recursive: true });
    cpSync(new URL('releases', import.meta.url), join(this.directory, 'src/releases'), {
      recursive: true,
    });
    const adapter = platform === 'fastify' ? 'FastifyAdapter' : 'ExpressAdapter';
    this.write(
      'src/adapter.ts',
      `export { ${adapter} as Adapter } from '@nestjs/platform-${platform}';`,
    );
    this.write('package.json', { private: true, type });
    this.write('tsconfig.json', {
      compilerOptions: {
        target: 'ES2022',
        strict: true,
        experimentalDecorators: true,
        emitDecoratorMetadata: true,
        types: ['node'],
        rootDir: 'src',
        outDir: 'dist',
        ...compilerOptions,
      },
      exclude: ['**/*.spec.ts'],
    });
    await this.#npm('install', '--strict-peer-deps', ...packages);
  }

  /** Runs a command of an installed package. */
  tool(line, env) {
    const [name, ...args] = line.split(' ');
    return succeed(join(this.directory, 'node_modules/.bin', name), args, this.#options(env));
  }

  run(file, env) {
    return execute(this.node, [file], this.#options(env));
  }

  async expectSuccess(file, env) {
    return succeed(this.node, [file], this.#options(env));
  }

  /** Boots a good configuration and fails a bad one. */
  async expectApp(file) {
    assert.deepEqual(JSON.parse(await this.expectSuccess(file, GOOD)), {
      app: { level: 'info', port: 0, database: { host: 'db', password: '[*****]' } },
      mail: { timeout: 30_000 },
      passwordLength: 6,
      lazy: { lazy: 1 },
    });
    for (const env of [BAD, { ...BAD, QUIET: '1' }]) {
      const { code, stderr } = await this.run(file, env);
      assert.equal(code, 1, stderr);
      const once = stderr.match(
        /3 problems|for PORT|var DB_HOST|for MAIL_TIMEOUT|kite42|^\s+at /gm,
      );
      assert.deepEqual(once, ['3 problems', 'for PORT', 'var DB_HOST', 'for MAIL_TIMEOUT'], stderr);
    }
  }

  /** Uses every subpath, and a type that only metadata tells. */
  async expectScript(file) {
    assert.deepEqual(JSON.parse(await this.expectSuccess(file)), [4, 'a/b', 2]);
  }

  /** Runs the program of each earlier release, which `tsc` has compiled with the app. */
  async expectReleases() {
    for (const name of readdirSync(new URL('releases', import.meta.url))) {
      await this.expectSuccess(`dist/releases/${name.replace(/ts$/, 'js')}`);
    }
  }

  /** Puts the shop and its end-to-end test from the manual into src/recipes. */
  addRecipes() {
    mkdirSync(join(this.directory, 'src/recipes'));
    for (const name of ['shop.config.ts', 'env-config.ts', 'shop.module.ts', 'shop.spec.ts']) {
      this.write(`src/recipes/${name}`, recipe(name));
    }
  }

  /** Builds and packs the manual's library by itself, installs it, and registers it twice. */
  async expectLibrary() {
    mkdirSync(join(this.directory, 'library'));
    this.write('library/index.ts', recipe('storage.module.ts'));
    this.write('library/package.json', {
      name: 'storage-library',
      version: '1.0.0',
      type: 'commonjs',
      peerDependencies: { '@nestjs/common': '*', 'nestjs-envconfig': '*' },
    });
    this.write('library/tsconfig.json', {
      extends: '../tsconfig.json',
      compilerOptions: { rootDir: '.', outDir: '.' },
      files: ['index.ts'],
    });
    await this.tool('tsc -p library');
    await this.#npm('pack', './library');
    await this.#npm('install', './storage-library-1.0.0.tgz');
    rmSync(join(this.directory, 'library'), { recursive: true });
    await this.expectSuccess('src/with-library.mjs');
  }

  /** Runs the tests with mail off, and then on. */
  async expectTests(line, env) {
    await this.tool(line, env);
    await this.tool(`${line} recipes`, { ...env, MAIL_ENABLED: 'true', MAIL_HOST: 'own' });
  }

  async expectCli(file) {
    assert.match(await this.tool(`nestjs-envconfig check ${file}`, GOOD), /MAIL_TIMEOUT .* ok/);
  }

  /** Checks the sources of a project that is laid out as `nest new` does it, with no build. */
  async expectCliOnSources() {
    rmSync(join(this.directory, 'dist'), { recursive: true, force: true });
    this.write('nest-cli.json', {
      collection: '@nestjs/schematics',
      sourceRoot: 'src',
      compilerOptions: { deleteOutDir: true },
    });
    this.write('tsconfig.build.json', {
      extends: './tsconfig.json',
      exclude: ['node_modules', 'test', 'dist', '**/*spec.ts'],
    });
    const before = readdirSync(this.directory);
    await this.expectCli('src/app.module.ts');
    assert.match(await this.tool('nestjs-envconfig check', GOOD), /MAIL_TIMEOUT .* ok/);
    assert.deepEqual(readdirSync(this.directory), before);
  }

  /** Turns the project into ./layout, and starts its build and a bundle from another directory. */
  async expectLayout(externals) {
    rmSync(join(this.directory, 'src'), { recursive: true });
    cpSync(new URL('layout', import.meta.url), this.directory, { recursive: true });
    await this.tool('nest build');
    await this.tool(
      `esbuild dist/main.js --bundle --platform=node --outfile=dist/bundle.js ${externals}`,
    );
    const elsewhere = join(this.directory, 'elsewhere');
    mkdirSync(elsewhere);
    this.write('elsewhere/.env', 'NODE_ENV=production');
    const start = (file) =>
      execute(this.node, [`../dist/${file}`], { ...this.#options(), cwd: elsewhere });
    assert.match(await this.tool('nestjs-envconfig check'), /WORKERS .* 1 .*default.yaml:2/);
    for (const file of ['main.js', 'bundle.js']) {
      assert.equal((await start(file)).stdout, 'AppConfig: {REGION=eu, WORKERS=8}\n');
    }
    rmSync(join(this.directory, 'config'), { recursive: true });
    assert.match((await start('main.js')).stderr, /cannot read the configuration file/);
    rmSync(join(this.directory, 'dist'), { recursive: true });
  }

  /** Turns the project into the monorepo of ./monorepo, and checks and starts each of its apps. */
  async expectMonorepo() {
    rmSync(join(this.directory, 'src'), { recursive: true });
    cpSync(new URL('monorepo', import.meta.url), this.directory, { recursive: true });
    const imports = `import { EnvConfigModule } from 'nestjs-envconfig';\nimport { AppConfig } from './app.config';\n`;
    this.write('apps/shop/src/env-config.ts', imports + recipe('apps/shop/src/env-config.ts'));
    this.write('.env', 'DB_HOST=shared\nCONCURRENCY=2');
    this.write('apps/shop/.env', 'PORT=1\nDB_HOST=own');
    assert.match(
      await this.tool('nestjs-envconfig check --strict'),
      /PORT +number .* ok\nDB_HOST .* ok/,
    );
    assert.match(
      await this.tool('nestjs-envconfig check --project worker'),
      /CONCURRENCY .* ok\nDB_HOST .* ok/,
    );
    assert.equal(existsSync(join(this.directory, 'dist')), false);
    assert.match(await this.tool('nest start shop'), /{PORT=1}\nDatabaseConfig: {DB_HOST=own}/);
    assert.match(
      await this.tool('nest start worker'),
      /{CONCURRENCY=2}\nDatabaseConfig: {DB_HOST=shared}/,
    );
  }

  #npm(...args) {
    const env = { ...process.env, PATH: this.#path(process.env.PATH) };
    return succeed('npm', [...args, '--loglevel=error'], { cwd: this.directory, env });
  }

  #options(env) {
    return {
      cwd: this.directory,
      env: { PATH: this.#path(process.env.PATH), NO_COLOR: '1', ...env },
    };
  }

  #path(rest) {
    return dirname(this.node) + delimiter + rest;
  }
}
