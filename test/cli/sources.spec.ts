import { readdirSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { cli } from '../support/cli.js';
import { directoryWith, projectWith } from '../support/files.js';

const SOURCES = {
  'nest-cli.json': '{ "sourceRoot": "src" }',
  'tsconfig.build.json': '{ "extends": "./tsconfig.json", "exclude": ["dist"] }',
  'src/main.ts': `
    import { NestFactory } from '@nestjs/core';
    import { RootModule } from './root.module.js';
    process.exit(9);
    void NestFactory.create(RootModule);`,
  'src/shared/types.ts': `
    export type Count = number;
    export const enum Tier { Free = 'free' }
    export interface OnlyAType { a: 1 }
    export const wrong: number = 'a type error' as string;`,
  'src/app.config.ts': `
    import { Env, t } from 'nestjs-envconfig';
    import { Count, OnlyAType, Tier, wrong } from '@shared/types.js';
    export class AppConfig {
      @Env() workers!: Count;
      @Env() mailEnabled = false;
      @Env() site!: URL;
      @Env({ type: t.list() }) origins!: string[];
      @Env({ description: String(wrong) }) tier: string = Tier.Free;
    }
    export class MailConfig { @Env() smtpHost!: string; other?: OnlyAType }`,
  'src/root.module.ts': `
    import { Module } from '@nestjs/common';
    import { EnvConfigModule, selectConfig } from 'nestjs-envconfig';
    import { AppConfig, MailConfig } from './app.config.js';
    const root = EnvConfigModule.forRoot([AppConfig]);
    const { mailEnabled, site, origins } = selectConfig(root, AppConfig);
    console.log(site.host, origins.join());
    @Module({ imports: [root, ...(mailEnabled ? [EnvConfigModule.forFeature([MailConfig])] : [])] })
    export class RootModule {}`,
  '.env': 'WORKERS=2\nSITE=https://a.test\nORIGINS=a',
  'prod.env': 'WORKERS=3\nSITE=https://b.test\nORIGINS=b\nMAIL_ENABLED=true\nTIER=undefined',
};

function nestProject(type, module, more = {}) {
  const compilerOptions = {
    module,
    target: 'ES2022',
    outDir: 'dist',
    incremental: true,
    declaration: true,
    noEmitOnError: true,
    paths: { '@shared/*': ['./src/shared/*'] },
  };
  const project = projectWith({
    ...SOURCES,
    'package.json': JSON.stringify({ type }),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    ...more,
  });
  symlinkSync(resolve('node_modules/typescript'), join(project, 'node_modules/typescript'));
  return project;
}

const filesIn = (directory) =>
  readdirSync(directory, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesIn(join(directory, entry.name)) : [join(directory, entry.name)],
  );

it.each([
  ['module', 'NodeNext'],
  ['commonjs', 'CommonJS'],
  ['commonjs', 'ESNext'],
])(
  'checks the sources of a %s package built as %s, and leaves nothing in it',
  async (type, module) => {
    const project = nestProject(type, module);
    const before = filesIn(project);
    const { code, stdout } = await cli(project, 'check');
    expect([code, stdout]).toEqual([
      0,
      expect.stringMatching(/WORKERS +number +2 +.env:1 +ok[^]*TIER +string +free/),
    ]);
    expect(filesIn(project)).toEqual(before);
  },
);

it('runs files of both module formats, whatever else the build would write', async () => {
  const compilerOptions = {
    module: 'ESNext',
    composite: true,
    tsBuildInfoFile: 'build.tsbuildinfo',
    declarationMap: true,
    declarationDir: 'types',
    sourceMap: true,
    inlineSources: true,
  };
  const project = nestProject('module', 'ESNext', {
    'mixed/tsconfig.json': JSON.stringify({ compilerOptions }),
    'mixed/script.ts': "console.log('script' as string);",
    'mixed/common.cts': 'console.log(typeof require); export {};',
    'mixed/config.ts': `
      import { Env } from 'nestjs-envconfig/core';
      import './script.js';
      import './common.cjs';
      console.log(typeof require);
      export class Config { @Env() port: number = 80 }`,
  });
  const { code, stderr } = await cli(project, 'check mixed/config.ts');
  expect([code, stderr]).toEqual([0, 'script\nfunction\nundefined\n']);
});

describe('an app that calls selectConfig', () => {
  const project = nestProject('module', 'NodeNext');

  it('is documented with no variable set, whatever this machine has', async () => {
    const { code, stdout } = await cli(project, 'example src/root.module.ts', {
      env: { MAIL_ENABLED: 'true' },
    });
    expect([code, stdout.match(/^\w+=/gm)]).toEqual([0, ['WORKERS=', 'SITE=', 'ORIGINS=']]);
  });

  it('gets the values of -e in that call', async () => {
    const { code, stdout, stderr } = await cli(project, 'check -e prod.env');
    expect([code, stderr]).toEqual([1, 'b.test b\n']);
    expect(stdout).toContain('missing required env var SMTP_HOST');
  });

  it('does not start on the values of the command, should its file also start Nest', async () => {
    const worker = nestProject('module', 'NodeNext', {
      '.env': '',
      'src/worker.ts': `
        import { NestFactory } from '@nestjs/core';
        import { RootModule } from './root.module.js';
        export { RootModule };
        await NestFactory.createApplicationContext(RootModule, { abortOnError: false }).then(
          () => console.error('started'),
          () => console.error('refused'),
        );`,
    });
    const { stderr } = await cli(worker, 'docs src/worker.ts');
    expect(stderr).toMatch(/^refused$/m);
  });

  it('fails on a warning with --fail-on-warning', async () => {
    const codeOf = async (flag) =>
      (await cli(project, `check -e prod.env --assume SMTP_HOST ${flag}`)).code;
    expect([await codeOf(''), await codeOf('--fail-on-warning')]).toEqual([0, 1]);
  });
});

it('picks an app of a monorepo with --project', async () => {
  const projects = {
    shop: {
      type: 'application',
      sourceRoot: 'src',
      compilerOptions: { tsConfigPath: 'tsconfig.json' },
    },
    shared: { type: 'library', sourceRoot: 'src/shared' },
  };
  const project = nestProject('module', 'NodeNext', {
    'nest-cli.json': JSON.stringify({ sourceRoot: 'other', projects }),
  });
  expect((await cli(project, 'check --project shop')).code).toBe(0);
  expect((await cli(project, 'check --project shared')).stderr).toContain('The apps are shop.');
  expect((await cli(project, 'check')).stderr).toContain('No root module was found in other');
});

describe('exits 2, and says what to do,', () => {
  const project = nestProject('module', 'NodeNext', {
    'dist/main.js':
      '/* a bundle */ process.exit(9); core_1.NestFactory.create(app_module_1.AppModule);',
    'src/broken.ts': 'export class {{',
    'other/tsconfig.json': '{ "extends": "./gone.json" }',
    'other/a.ts': 'export {};',
  });

  it.each([
    ['check src/main.ts', 'Name the file of the root module: src/root.module.ts'],
    ['docs dist/main.js', 'Name the file of the root module: src/root.module.ts'],
    ['check src/broken.ts', 'Cannot compile src/broken.ts:1'],
    ['check other/a.ts', 'Cannot use other/tsconfig.json'],
    ['check src/root.module.ts --project a', 'not both'],
  ])('for "%s"', async (line, message) => {
    expect(await cli(project, line)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  });

  it('for a TypeScript with no API', async () => {
    const bare = directoryWith({
      'a.ts': '',
      'node_modules/typescript/index.js': "exports.version = '7.0.0';",
    });
    expect(await cli(bare, 'check a.ts')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('npm install --save-dev typescript@6'),
    });
  });
});
