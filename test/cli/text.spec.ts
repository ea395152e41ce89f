import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import dotenv from 'dotenv';
import fc from 'fast-check';
import { loadConfig, t } from 'nestjs-envconfig';
import { configFile } from 'nestjs-envconfig/files';
import { cli } from '../support/cli.js';
import { projectWith } from '../support/files.js';
import { configOf } from '../support/load.js';

const PIECES = [
  ...'\'"`\\$#!~*&;|<>(){}[]=: \t\r\né😀\x00\x1b\x7f\x85\x9b\u2028\u2029\u202e\ufeff',
  '\ud800',
  '`touch ran`',
  '$(touch ran)',
  '${HOME}',
  'EXTRA=1',
  '\\n',
  'a',
];
const PLAIN = ["it's", 'a `b` $c', 'say "a"', 'C:\\temp\\new', 'a\tb', ' a ', '#fff', '~/a', '=ls'];
const TEXTS = [
  ...PLAIN,
  "it's `touch ran`",
  'a\u2028EXTRA=1',
  'a\x1b[2J',
  ...fc
    .sample(fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 5 }), {
      seed: 1,
      numRuns: 400,
    })
    .map((pieces) => pieces.join('')),
];
const NAMES = TEXTS.map((_, index) => `V${index}`);

const project = projectWith({
  'config.js': `
    import { Env, t } from 'nestjs-envconfig/core';
    export class App {}
    ${JSON.stringify(TEXTS)}.forEach((text, index) => {
      const options = { type: t.string(), default: text, description: text, example: text };
      Env(options)(App.prototype, 'V' + index);
    });`,
  'names.js': String.raw`
    import { Env, Nested, t } from 'nestjs-envconfig/core';
    class Group {}
    Env('A\n$(touch ran)', { type: t.oneOf(['a\nEXTRA=1', '\x1b']) })(Group.prototype, 'a\u2028b');
    export class App {}
    Env({ default: 1 })(App.prototype, 'one');
    Nested(Group, { when: (app) => app.one })(App.prototype, 'a\nEXTRA=1');`,
});
const generated = async (line) => (await cli(project, line)).stdout;

function written(name, text) {
  writeFileSync(join(project, name), text);
  return join(project, name);
}

function loaded(options) {
  const field = { type: t.string(), required: false, verbatim: true };
  const Config = configOf(Object.fromEntries(NAMES.map((name) => [name, field])));
  const config = loadConfig(Config, { env: {}, strict: true, onWarning() {}, ...options });
  return NAMES.map((name) => config[name]);
}

function sourced(shell, text) {
  const print = NAMES.map((name) => `"$${name}"`).join(' ');
  const script = `set -e; . ${written('sourced.env', text)}; printf '%s\\0' ${print} "$EXTRA"`;
  const values = execFileSync(shell, ['-c', script], { cwd: project, encoding: 'utf8' }).split(
    '\0',
  );
  expect([existsSync(join(project, 'ran')), values[NAMES.length]]).toEqual([false, '']);
  return values.slice(0, NAMES.length);
}

it.each([
  'docs',
  'docs --format text',
  'docs --format json',
  'example',
  'example --format yaml',
  'schema',
  'schema --format file',
  'check',
  'check --json',
])('%s writes no raw control, and no line of its input', async (command) => {
  const output =
    (await generated(`${command} config.js`)) + (await generated(`${command} names.js`));
  expect(output).toContain('V400');
  expect(output.match(/(?![\n\t])[\p{Cc}\u2028\u2029\u202e\ufeff]|^EXTRA/gmu)).toBeNull();
});

it('keeps the values of its JSON', async () => {
  const described = JSON.parse(await generated('docs config.js --format json'));
  expect(described.map(({ description }) => description)).toEqual(TEXTS);
});

it('writes a YAML example that gives every default back', async () => {
  const text = (await generated('example config.js --format yaml')).replace(/^# (?=V\d+:)/gm, '');
  expect(loaded({ files: [configFile(written('all.yaml', text))] })).toEqual(TEXTS);
});

describe('the example file', () => {
  let example, switchedOn, shown;
  beforeAll(async () => {
    example = await generated('example config.js');
    switchedOn = example.replace(/^# (?=V\d+=)/gm, '');
    shown = TEXTS.map((text, index) =>
      example.includes(`safe here.\n# V${index}=\n`) ? '' : text,
    );
  });

  it('sets nothing as it is', async () => {
    const text = example + (await generated('example names.js'));
    expect([dotenv.parse(text), sourced('sh', text).join('')]).toEqual([{}, '']);
  });

  it('leaves out a default that has no safe spelling, and no other', () => {
    expect(shown.slice(0, PLAIN.length + 3)).toEqual([...PLAIN, '', '', '']);
  });

  it('gives our parser each default that it shows', () => {
    const values = loaded({ envFilePath: written('all.env', switchedOn) });
    expect(values).toEqual(shown.map((text) => text || undefined));
  });

  it.each(['sh', 'bash'])('gives them to %s, with line breaks as escapes', (shell) => {
    expect(sourced(shell, switchedOn)).toEqual(
      shown.map((text) => text.replaceAll('\n', '\\n').replaceAll('\r', '\\r')),
    );
  });

  it('gives dotenv the same names, and the plain defaults', () => {
    const parsed = dotenv.parse(switchedOn);
    expect(Object.keys(parsed)).toEqual(NAMES);
    expect(Object.values(parsed).slice(0, PLAIN.length)).toEqual(PLAIN);
  });
});
