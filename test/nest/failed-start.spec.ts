import { projectWith } from '../support/files.js';
import { count, runNode } from '../support/process.js';

function start(
  options,
  imports = 'EnvConfigModule.forRoot([App]), EnvConfigModule.forFeature([Feature])',
) {
  const main = `
    import { NestFactory } from '@nestjs/core';
    import { Env, EnvConfigError, EnvConfigModule, t } from 'nestjs-envconfig';
    class App {}
    class Feature {}
    Env({ type: t.port() })(App.prototype, 'port');
    Env({ type: t.int() })(Feature.prototype, 'limit');
    const print = (...parts) => console.error(...parts);
    const root = { module: class Root {}, imports: [${imports}] };
    await NestFactory.create(root, ${options}).catch((error) => {
      console.log('caught', error instanceof EnvConfigError, error.issues.length);
    });`;
  return runNode(['main.js'], { cwd: projectWith({ 'main.js': main }) });
}

it.each([
  '{}',
  '{ logger: false }',
  "{ logger: ['fatal'] }",
  '{ bufferLogs: true }',
  '{ bufferLogs: true, autoFlushLogs: false }',
  '{ logger: { log() {}, warn: print, error: (error) => print(error.message, error.stack) } }',
])('exits 1 with one clean report on stderr, given %s', async (options) => {
  const { code, stderr } = await start(options);
  expect(code).toBe(1);
  expect(count(stderr, 'Invalid configuration, 2 problems')).toBe(1);
  expect(count(stderr, 'LIMIT')).toBe(1);
  expect(stderr).not.toMatch(/^\s+at |issues/m);
});

it('prints one report of a problem that many modules meet', async () => {
  const features = 'EnvConfigModule.forFeature([App]), EnvConfigModule.forFeature([Feature])';
  const { code, stderr } = await start('{ logger: false }', features);
  expect([code, count(stderr, 'has no root')]).toEqual([1, 1]);
});

it.each(['{ abortOnError: false }', '{ abortOnError: false, logger: false }'])(
  'prints the report, and gives the error to the caller, with %s',
  async (options) => {
    const { code, stdout, stderr } = await start(options);
    expect([code, count(stderr, 'Invalid configuration')]).toEqual([0, 1]);
    expect(stdout).toContain('caught true 2');
  },
);

it.each([
  ['{ logger: false }', 0],
  ["{ logger: ['error'] }", 0],
  ['{}', 1],
])('shows a value that nothing resolved, once, with %s', async (options, typos) => {
  const env = "{ KEY: 'op://shop/jwt/key', NAME: 'ENC[AES256_GCM,data:a]', LEVLE: 'debug' }";
  const Text = `class Text { static { for (const name of ['key', 'name', 'level']) Env({ default: '-', type: t.string() })(this.prototype, name); } }`;
  const { stdout, stderr } = await start(
    options,
    `EnvConfigModule.forRoot([${Text}], { env: ${env} })`,
  );
  const codes = ['[unresolved]', '[encrypted]', '[typo]'];
  expect(codes.map((code) => count(stdout + stderr, code))).toEqual([1, 1, typos]);
});
