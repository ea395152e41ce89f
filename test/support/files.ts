import { afterAll } from '@jest/globals';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

const LINKED =
  '@aws-sdk @azure @google-cloud @nestjs @types class-transformer class-validator dotenv nest-winston nestjs-pino pino smol-toml typeorm winston yaml zod'.split(
    ' ',
  );
const made = [];

afterAll(() => {
  for (const directory of made) rmSync(directory, { recursive: true, force: true });
});

/** A directory with these files, removed after the suite. */
export function directoryWith(files = {}) {
  const directory = realpathSync(mkdtempSync(join(tmpdir(), 'envconfig-')));
  made.push(directory);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), content);
  }
  return directory;
}

export function fileWith(content, name = '.env') {
  return join(directoryWith({ [name]: content }), name);
}

/** A directory whose files can import the built package, and Nest, by name. */
export function projectWith(files) {
  const directory = directoryWith({ 'package.json': '{ "type": "module" }', ...files });
  mkdirSync(join(directory, 'node_modules'));
  symlinkSync(resolve('.'), join(directory, 'node_modules/nestjs-envconfig'));
  for (const name of LINKED) {
    symlinkSync(resolve('node_modules', name), join(directory, 'node_modules', name));
  }
  return directory;
}
