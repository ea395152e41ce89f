import { readFileSync } from 'node:fs';
import { checkConfig, t } from 'nestjs-envconfig';
import { WARNING_CODES } from '../../lib/report/warning.js';
import { cli } from '../support/cli.js';
import { projectWith } from '../support/files.js';
import { configOf } from '../support/load.js';

const Config = configOf({
  KEY: { type: t.string() },
  LOG_LEVEL: { type: t.string(), default: 'info' },
  NAME: { type: t.string(), deprecatedAliases: ['OLD'] },
});
const env = { KEY: 'op://shop/key', LOG_LEVL: 'debug', OLD: 'a' };
const codeOf = (line) => /\[(\w+)\]$/.exec(line)[1];

async function outcome(options) {
  const { issues, warnings } = await checkConfig(Config, { env, ...options });
  return [issues.map(({ message }) => codeOf(message)).join(), warnings.map(codeOf).join()];
}

it.each([
  [{}, '', 'unresolved,deprecated,typo'],
  [{ warnings: { unresolved: 'fail', deprecated: 'off' } }, 'unresolved', 'typo'],
  [{ warnings: { typo: 'fail', LOG_LEVL: 'off', OLD: 'fail' } }, 'deprecated', 'unresolved'],
  [{ warnings: { LOG_LEVEL: 'off', KEY: undefined } }, '', 'unresolved,deprecated'],
  [{ failOnWarning: true, warnings: { typo: 'warn', KEY: 'off' } }, 'deprecated', 'typo'],
])('sets the level of each warning by %j', async (options, failed, warned) => {
  expect(await outcome(options)).toEqual([failed, warned]);
});

it('keeps the hint of a warning that is off', async () => {
  const options = { env: { KYE: 'a', NAME: 'a' }, warnings: { typo: 'off' } };
  expect((await checkConfig(Config, options)).issues[0].hint).toContain('Did you mean KEY?');
});

it('tells a misspelt code and a wrong level, and leaves a name alone', async () => {
  const check = (warnings) => checkConfig(Config, { env: { KEY: 'a', NAME: 'a' }, warnings });
  expect((await check({ unresolvd: 'fail' })).warnings).toEqual([
    expect.stringContaining('Did you mean unresolved?'),
  ]);
  expect((await check({ typo: 'error' })).issues).toMatchObject([{ code: 'definition' }]);
  expect((await check(false)).issues).toMatchObject([{ code: 'definition' }]);
  expect(await check({ version: 'off', TYPE: 'off', 'database.old': 'off' })).toMatchObject({
    ok: true,
    warnings: [],
  });
});

it("takes --warning over the app's own levels", async () => {
  const project = projectWith({
    'app.js': `
      import { Env, EnvConfigModule } from 'nestjs-envconfig';
      class App { level = 'info'; key = 'op://' }
      for (const field of ['level', 'key']) Env()(App.prototype, field);
      export default EnvConfigModule.forRoot([App], { warnings: { typo: 'fail', unresolved: 'fail' } });`,
    '.env': 'LEVLE=debug\nKEY=op://shop/key',
  });
  const codeFor = async (flags) => (await cli(project, `check app.js ${flags}`)).code;
  const flags = ['--warning typo=off', '--warning typo=off --warning KEY=warn', '--warning typo'];
  expect(await Promise.all(flags.map(codeFor))).toEqual([1, 0, 2]);
});

it('has each code in the troubleshooting page', () => {
  const page = readFileSync('docs/troubleshooting.md', 'utf8');
  expect(WARNING_CODES.filter((code) => !page.includes(`### [${code}]`))).toEqual([]);
});
