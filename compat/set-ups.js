import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';

const nest = (major, ...names) =>
  ['common', 'core', ...names].map((name) => `@nestjs/${name}@${major}`);
// Nest requires these only when an app uses them.
const OPTIONAL = [
  '@nestjs/microservices*',
  '@nestjs/websockets*',
  '@nestjs/platform-express',
  '@fastify/static',
  '@fastify/view',
  'class-validator',
  'class-transformer/storage',
];
const EXTERNALS = OPTIONAL.map((name) => `--external:${name}`).join(' ');

/** Each is installed into an app of its own. Between them they cover what the README promises. */
export const SET_UPS = [
  {
    name: 'Nest 12 as CommonJS, installed from a git URL; /core with no Nest',
    node: 20,
    from: 'git',
    type: 'commonjs',
    platform: 'express',
    compilerOptions: { module: 'NodeNext' },
    packages: [
      ...nest(12, 'platform-express', 'testing'),
      '@types/express@5',
      'typescript@6.0',
      'yaml@2',
    ],
    async check(project) {
      await project.tool('tsc');
      await project.expectReleases();
      await project.expectApp('dist/main.js');
      rmSync(join(project.directory, 'node_modules/@nestjs'), { recursive: true });
      await project.expectScript('dist/script.js');
    },
  },
  {
    name: 'Nest 10 as CommonJS, TypeScript 5 with the old module resolution, Express',
    node: '20.16',
    type: 'commonjs',
    platform: 'express',
    compilerOptions: {
      module: 'CommonJS',
      moduleResolution: 'Node',
      target: 'ES2021',
      skipLibCheck: true,
    },
    packages: [
      ...nest(10, 'platform-express', 'testing'),
      'reflect-metadata@0.1',
      'typescript@5.1',
      'yaml@2',
    ],
    async check(project) {
      await project.tool('tsc');
      await project.expectReleases();
      await project.expectApp('dist/main.js');
      await project.expectScript('dist/script.js');
      await project.expectCli('dist/app.module.js');
      assert.equal(await project.expectSuccess('dist/shared-feature.js'), '1\n');
      await project.expectSuccess('dist/scan.js');
      await project.expectLibrary();
      await project.expectCliOnSources();
    },
  },
  {
    name: 'Nest 11 as `nest new` lays it out, then as a monorepo; the CLI on sources; /files',
    node: '22.3',
    type: 'commonjs',
    platform: 'express',
    compilerOptions: {
      module: 'NodeNext',
      isolatedModules: true,
      incremental: true,
      skipLibCheck: true,
    },
    packages: [
      ...nest(11, 'platform-express'),
      'typescript@5',
      'typeorm@0.3',
      'yaml@2.3',
      '@nestjs/cli@11',
      'ts-loader@9',
      'esbuild@0.28',
    ],
    async check(project) {
      await project.expectCliOnSources();
      await project.expectSuccess('src/from-file.mjs');
      await project.expectLayout(EXTERNALS);
      await project.expectMonorepo();
    },
  },
  {
    name: 'Nest 11 as CommonJS, Fastify, Jest, SWC, and a minified bundle',
    node: 22,
    type: 'commonjs',
    platform: 'fastify',
    compilerOptions: {
      module: 'CommonJS',
      moduleResolution: 'Node',
      esModuleInterop: true,
      isolatedModules: true,
      skipLibCheck: true,
    },
    packages: [
      ...nest(11, 'platform-fastify', 'testing'),
      'typescript@5',
      'jest@29',
      'ts-jest@29',
      '@swc/core@1',
      '@swc/cli@0.7',
      'esbuild@0.28',
    ],
    async check(project) {
      project.addRecipes();
      await project.tool('tsc --noEmit');
      project.write('jest.config.json', {
        preset: 'ts-jest',
        roots: ['src'],
        moduleNameMapper: {
          '^(\\./(?:app.module|shop.module|shop.config|env-config|config))\\.js$': '$1',
        },
      });
      await project.expectTests('jest');

      const parser = { syntax: 'typescript', decorators: true };
      const transform = { legacyDecorator: true, decoratorMetadata: true };
      project.write('.swcrc', {
        jsc: { target: 'es2022', parser, transform },
        module: { type: 'commonjs' },
      });
      await project.tool('swc src --out-dir dist --strip-leading-paths --extensions .ts');
      await project.expectApp('dist/main.js');
      await project.expectScript('dist/script.js');
      await project.expectSuccess('dist/scan.js');

      await project.tool(
        `esbuild src/main.ts --bundle --minify --platform=node --outfile=bundle.js ${EXTERNALS}`,
      );
      rmSync(join(project.directory, 'node_modules'), { recursive: true });
      await project.expectApp('bundle.js');
    },
  },
  {
    name: 'Nest 12 as ESM, Vitest, Jest, esbuild with no metadata, both builds in one process',
    node: 24,
    type: 'module',
    platform: 'express',
    compilerOptions: { module: 'NodeNext' },
    packages: [
      ...nest(12, 'platform-express', 'testing'),
      '@types/express@5',
      'typescript@6.0',
      'vitest@5',
      'yaml@2',
      'jest@30',
      'esbuild@0.28',
    ],
    async check(project) {
      project.addRecipes();
      await project.tool('tsc');
      await project.expectReleases();
      await project.expectApp('dist/main.js');
      await project.expectScript('dist/script.js');
      await project.expectCli('dist/app.module.js');
      await project.expectSuccess('src/both-builds.mjs');
      await project.expectSuccess('dist/scan.js');
      await project.expectLibrary();
      await project.expectTests('vitest run --globals');

      await project.tool('esbuild src/*.ts --format=esm --outdir=plain');
      await project.expectApp('plain/main.js');
      await project.tool('esbuild src/recipes/shop.spec.ts --format=esm --outdir=dist/recipes');
      project.write('jest.config.json', { roots: ['plain', 'dist/recipes'], transform: {} });
      await project.expectTests('jest', { NODE_OPTIONS: '--experimental-vm-modules' });
      assert.match(
        (await project.run('plain/script.js')).stderr,
        /Inferred.workers: .*no metadata.*add a type option/,
      );
      await project.expectCliOnSources();
    },
  },
];
