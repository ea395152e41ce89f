import { execFileSync, spawn } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { t } from 'nestjs-envconfig';
import { directoryWith, fileWith, projectWith } from '../support/files.js';
import { configOf, issuesOf, load, reportOf, warningsOf } from '../support/load.js';
import { runNode } from '../support/process.js';

const text = { type: t.string() };
const A = configOf({ A: text });
const from = (content) => ({ envFilePath: fileWith(content) });
const PEM =
  '-----BEGIN PRIVATE KEY-----\nMIIEvQIBADANBg/kq+hkiG9w0\nBAQEFAASCBKcwgg==\n-----END PRIVATE KEY-----';

describe('a file as people save it', () => {
  const content = 'PORT=8080\nNAME="é\nb"\n';
  const utf16 = (source) => Buffer.from(source, 'utf16le');

  it.each([
    ['UTF-8 with a BOM', `\ufeff${content}`],
    ['CRLF', content.replaceAll('\n', '\r\n')],
    ['CR', content.replaceAll('\n', '\r')],
    ["PowerShell's UTF-16", utf16(`\ufeff${content.replaceAll('\n', '\r\n')}`)],
    ['UTF-16 with no BOM', utf16(content)],
    ['big-endian UTF-16', utf16(`\ufeff${content}`).swap16()],
    ['two files with a BOM, joined', '\ufeffPORT=8080\n\ufeffNAME="é\nb"'],
  ])('reads alike in %s', (_form, bytes) => {
    const config = load(configOf({ PORT: { type: t.port() }, NAME: text }), {}, from(bytes));
    expect({ ...config }).toEqual({ PORT: 8080, NAME: 'é\nb' });
  });

  it('minds Windows-1252 only in a value that is read', () => {
    const options = from(Buffer.from('# café\nA=plain\nB=café\n', 'latin1'));
    expect(load(A, {}, options).A).toBe('plain');
    expect(issuesOf(configOf({ B: text }), {}, options)).toMatchObject([
      { source: `${options.envFilePath}:3`, message: expect.stringContaining('not UTF-8') },
    ]);
  });

  it('is refused when its encodings are mixed', () => {
    expect(reportOf(A, {}, from(Buffer.concat([Buffer.from('A=1\n'), utf16('B=2')])))).toContain(
      'Save it as UTF-8',
    );
  });
});

it.each([
  ['export A = b c  # note', 'b c'],
  ['A: b', 'b'],
  ['A=kite$tail9', 'kite$tail9'],
  ['A=$(touch x)`id`', '$(touch x)`id`'],
  ["A='a${b}\\n'", 'a${b}\\n'],
  ['A=`it\'s "so"`', 'it\'s "so"'],
  ['A="a\\n\\"b\\" \\\\n \\${c} \\t # d"#note', 'a\n"b" \\n ${c} \\t # d'],
  ["A='C:\\dir\\'", 'C:\\dir\\'],
  ['A=C:\\new', 'C:\\new'],
  ["A='C:\\dir\\'\n# it's\nB='x'", 'C:\\dir\\'],
  ["A='C:\\dir\\'\nB='#fff'", 'C:\\dir\\'],
  ["A='say \\'a\\'\nand b'", "say \\'a\\'\nand b"],
  ['HTTP_PROXY\nexport TZ # passed through\nA=a', 'a'],
  ['A={"a": 1}', '{"a": 1}'],
  [`A="${PEM}"`, PEM],
])('reads %j with no warning', (line, value) => {
  expect(load(A, {}, from(line)).A).toBe(value);
  expect(warningsOf(A, {}, from(line))).toEqual([]);
});

it.each([
  ['A=kite#42', 'kite#42', 'has a #'],
  ['A=#kite', '#kite', 'has a #'],
  ['A="D:\\new\\kite"', 'D:\new\\kite', 'Windows path'],
  ['A=“kite”', '“kite”', 'typographic quotes'],
  ['A=first\nA=kite', 'kite', 'The last one wins'],
])('reads %j with a warning that has no value in it', (line, value, warning) => {
  expect(load(A, {}, from(line)).A).toBe(value);
  const warnings = warningsOf(A, {}, from(line));
  expect(warnings).toEqual([expect.stringContaining(warning)]);
  expect(warnings[0]).not.toContain('kite');
});

describe('a syntax problem', () => {
  const Config = configOf({ LEVEL: text, LATER: { type: t.int() } });

  it.each([
    ['LEVEL debug', 'not NAME=value'],
    ['LEVEL="debug', 'double quote is left open'],
    ["LEVEL='debug", 'single quote is left open'],
    ['LEVEL="debug\nLATER="#fff"', 'left open'],
    ['LEVEL="a","debug"', 'text follows'],
    [`LEVEL=${PEM}`, 'double quotes'],
    [`LEVEL="${PEM}`, 'left open'],
  ])('in %j is one issue, and costs no later key', (line, message) => {
    const options = { ...from(`\n${line}\nLATER="x"\n`), strict: true };
    const issues = issuesOf(Config, {}, options);
    expect(issues).toMatchObject([
      { code: 'source', source: `${options.envFilePath}:2` },
      { code: 'invalid', key: 'LATER' },
    ]);
    expect(JSON.stringify(issues)).toContain(message);
    expect(JSON.stringify(issues)).not.toMatch(/debug|MIIE|BAQE/);
  });

  it('is reported for each line that looks like a variable', () => {
    expect(issuesOf(A, {}, from('A 1\nB 2\n'))).toHaveLength(2);
  });

  it.each(['A=a\nMIIEVQIBADANBGKQHKIG9W0', `A=${'aB3'.repeat(20)}\nQUFB`, 'A=a\nkite42'])(
    'is the stray line of a key in %j',
    (content) => {
      expect(issuesOf(A, {}, from(content))).toMatchObject([
        { message: 'a line is not NAME=value' },
      ]);
    },
  );

  it('names an invisible character before a name', () => {
    expect(issuesOf(A, {}, from('\u200bA=a'))).toMatchObject([
      { hint: expect.stringContaining('invisible') },
    ]);
  });

  it('does not show the last line of wrapped base64 as a name', () => {
    expect(reportOf(A, {}, { ...from('A=MIIEvQIB\nBAQEFAASCgg==\n'), strict: true })).not.toContain(
      'BAQE',
    );
  });
});

describe('a path', () => {
  it('is skipped when it is missing, and named in the hint', () => {
    const envFilePath = ['/no/.env.local', '/no/.env'];
    expect(issuesOf(A, {}, { envFilePath })[0].hint).toBe(
      'Looked for and not found: /no/.env.local, /no/.env',
    );
  });

  it('is an issue when it is required, a directory or unreadable', () => {
    const directory = directoryWith();
    symlinkSync('loop', join(directory, 'loop'));
    const envFilePath = [{ path: '/no/.env', required: true }, directory, join(directory, 'loop')];
    expect(issuesOf(A, {}, { envFilePath }).map(({ message }) => message)).toEqual([
      'cannot read the env file: it does not exist',
      'cannot read the env file: it is a directory',
      'cannot read the env file: the system answered ELOOP',
    ]);
  });

  it('may be a named pipe', () => {
    const envFilePath = join(directoryWith(), 'pipe');
    execFileSync('mkfifo', [envFilePath]);
    spawn('sh', ['-c', 'echo A=piped > "$0"', envFilePath], { stdio: 'ignore' });
    expect(load(A, {}, { envFilePath }).A).toBe('piped');
  });
});

describe('the default .env', () => {
  const run = async (files, options = {}) => {
    const main = `
      import { Env, loadConfig } from 'nestjs-envconfig/core';
      class App { a = 'default' }
      Env()(App.prototype, 'a');
      console.log(loadConfig(App, ${JSON.stringify(options)}).a, process.env.A);`;
    return (await runNode(['main.js'], { cwd: projectWith({ 'main.js': main, ...files }) })).stdout;
  };

  it('is read, and process.env is not written', async () => {
    expect(await run({ '.env': 'A=file' })).toBe('file undefined\n');
  });

  it.each([{ env: {} }, { envFilePath: false }])('is not read with %j', async (options) => {
    expect(await run({ '.env': 'A=file' }, options)).toBe('default undefined\n');
  });

  it('is named with its directory where a variable is missing', async () => {
    const main = `
      import { checkConfig, Env, t } from 'nestjs-envconfig/core';
      class App {}
      Env({ type: t.string() })(App.prototype, 'a');
      console.log((await checkConfig(App)).issues[0].hint);`;
    const cwd = projectWith({ 'main.js': main, '.env': 'OTHER=1' });
    expect((await runNode(['main.js'], { cwd })).stdout).toBe(`Read: .env (${cwd}/.env)\n`);
  });

  it("is skipped where Node's permission model hides the working directory", async () => {
    const main = `
      import { Env, loadConfig } from 'nestjs-envconfig/core';
      class App { a = 'default' }
      Env()(App.prototype, 'a');
      console.log(loadConfig(App).a);
      try { loadConfig(App, { envFilePath: '.env' }); } catch (error) { console.log(error.message); }`;
    const project = projectWith({ 'main.js': main });
    const flag = process.allowedNodeEnvironmentFlags.has('--permission')
      ? '--permission'
      : '--experimental-permission';
    const allowed = [project, process.cwd()].map((path) => `--allow-fs-read=${path}/*`);
    const { stdout } = await runNode([flag, ...allowed, join(project, 'main.js')], {
      cwd: directoryWith({ '.env': 'A=file' }),
    });
    expect(stdout).toMatch(/^default\n[^]*permission model denies it/);
  });

  it('is skipped when it is a virtualenv', async () => {
    expect(await run({ '.env/bin/python': '' })).toBe('default undefined\n');
  });
});
