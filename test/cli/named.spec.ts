import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { cli } from '../support/cli.js';
import { projectWith } from '../support/files.js';

const project = projectWith({
  'app.js': `
    import { Env, EnvConfigModule, NestedMap, t } from 'nestjs-envconfig';
    class Provider {}
    Env({ type: t.port() })(Provider.prototype, 'port');
    Env({ type: t.boolean(), default: false })(Provider.prototype, 'hidePort');
    class App {}
    Env({ type: t.boolean(), default: false })(App.prototype, 'authAnyPort');
    NestedMap(Provider, { prefix: 'AUTH' })(App.prototype, 'authProviders');
    class Storage {}
    Env({ type: t.string() })(Storage.prototype, 'bucket');
    const features = ['BACKUP_', 'MEDIA_'].map((prefix) => EnvConfigModule.forFeature([Storage], { prefix }));
    export const app = { module: class Root {}, imports: [EnvConfigModule.forRoot([App], { envFilePath: '.env.\${STAGE:-dev}' }), ...features] };`,
});
const generated = async (line) => (await cli(project, `${line} app.js`)).stdout;

it('documents a map by one member, and a class under each of its prefixes', async () => {
  const rows = JSON.parse(await generated('docs --format json'));
  expect(rows.map(({ key, path }) => `${key} ${path}`).slice(1)).toEqual([
    'AUTH_PROVIDERS App.authProviders',
    'AUTH_<NAME>_PORT App.authProviders.<NAME>.port',
    'AUTH_<NAME>_HIDE_PORT App.authProviders.<NAME>.hidePort',
    'BACKUP_BUCKET Storage(BACKUP_).bucket',
    'MEDIA_BUCKET Storage(MEDIA_).bucket',
  ]);
});

it('writes examples that pass the check once they are filled in', async () => {
  const env = (await generated('example'))
    .replace('# AUTH_PROVIDERS=', 'AUTH_PROVIDERS=example')
    .replace('# AUTH_EXAMPLE_PORT=', 'AUTH_EXAMPLE_PORT=')
    .replace(/^\w+=$/gm, '$&1');
  expect(env).toContain('required when AUTH_PROVIDERS has example');
  const yaml = (await generated('example --format yaml'))
    .replace(/# (authProviders:|example:|port:)/g, '$1')
    .replace(/(?:bucket|port):$/gm, '$& 1');
  for (const [flag, name, text] of [
    ['-e', 'a.env', env],
    ['--file', 'a.yaml', yaml],
  ]) {
    writeFileSync(join(project, name), text);
    const { ok, variables } = JSON.parse(await generated(`check --strict --json ${flag} ${name}`));
    expect([ok, variables.filter(({ value }) => value === '1').map(({ key }) => key)]).toEqual([
      true,
      ['AUTH_EXAMPLE_PORT', 'BACKUP_BUCKET', 'MEDIA_BUCKET'],
    ]);
  }
});

it("lets the stage's variable pass under --strict, though the app's files are set aside", async () => {
  writeFileSync(join(project, 'stage.env'), 'STAGE=live\nOTHER=1\nBACKUP_BUCKET=a\nMEDIA_BUCKET=b');
  const { issues } = JSON.parse(await generated('check --strict --json -e stage.env'));
  expect(issues.map(({ key }) => key)).toEqual(['OTHER']);
});

it('gives schemas that check each member', async () => {
  const [vars, file] = [await generated('schema'), await generated('schema --format file')].map(
    (text) => new Ajv({ strictTypes: false }).compile(JSON.parse(text)),
  );
  const buckets = { BACKUP_BUCKET: 'a', MEDIA_BUCKET: 'b' };
  expect([
    vars({ ...buckets, AUTH_A_B_PORT: '1', AUTH_A_B_HIDE_PORT: 'true', AUTH_ANY_PORT: 'true' }),
    vars({ ...buckets, AUTH_A_B_PORT: 'x' }),
    file({ authProviders: { 'a-b': { port: 1, hide_port: true } }, backup: { bucket: 'a' } }),
    file({ authProviders: { a: { prot: 1 } } }),
  ]).toEqual([true, false, true, false]);
});
