import { join } from 'node:path';
import { checkConfig, Env, Nested, NestedList, t } from 'nestjs-envconfig';
import { configFile } from 'nestjs-envconfig/files';
import { cli } from '../support/cli.js';
import { directoryWith, fileWith, projectWith } from '../support/files.js';
import { configOf, issuesOf, warningsOf } from '../support/load.js';

class Server {
  @Env() host: string = 'localhost';
  @Env({ required: false }) password?: string;
}
class App {
  @Env({ required: false }) proxy?: string;
  @Env({ required: false }) user?: string;
  @Env({ type: t.map(), required: false }) labels?: Record<string, string>;
  @Env({ type: t.list(), required: false }) keys?: string[];
  @Nested(Server, { prefix: 'DB_' }) database!: Server;
  @Nested(Server, { required: false }) tls?: Server;
  @NestedList(Server) nodes!: Server[];
}

const BASE =
  'proxy: p\nuser: app\ndatabase: { host: a }\ntls: { host: t }\nnodes: [{ host: a }, { host: b }]';
const yaml = (...contents) => ({
  files: contents.map((content, n) => configFile(fileWith(content, `${n}.yaml`))),
});
const containing = (words) => [expect.stringMatching(words)];

it.each([
  ['DB_HOTS', 'DB_HOST'],
  ['DATABASE__HOST', 'DB_HOST'],
  ['NODES__1__HOST', 'NODES_1_HOST'],
])('warns of %s, where %s would have won over a file', (stray, name) => {
  expect(warningsOf(App, { [stray]: 'x' }, yaml(BASE))).toEqual([
    `${stray} is set (environment). Did you mean ${name}? [typo]`,
  ]);
});

it('warns of a typo over .env, and of none that would have lost', () => {
  expect(warningsOf(App, { DB_HOTS: 'x' }, { envFilePath: fileWith('DB_HOST=a') })).toHaveLength(1);
  expect(warningsOf(App, { DB_HOST: 'x' }, { envFilePath: fileWith('DB_HOTS=a') })).toEqual([]);
});

it.each([
  ['proxy: null', /^proxy .* is null.*1.yaml:1 is used/],
  ['tls: ~', /^tls .* is null.*write false/],
  ['nodes: null', /^nodes .* is null.*write \[\]/],
  ['database:\n  password: #kite42', /^database.password \(.*:2\).* a comment/],
  ['database:\n  password: &kite42', /^database.password .* an anchor/],
  ['labels:\n  colour: #kite42', /^labels .* a comment/],
  ['databse: &db { host: a }\ntls: *db', /Did you mean database\?/],
  ['keys: [a, "op://kite/key"]', /has an item that is a 1Password.*\[unresolved\]/],
  [
    'labels: { a: "ENC[AES256_GCM,data:kite]" }',
    /has an item that is still encrypted.*\[encrypted\]/,
  ],
  ['labels: "map[team:kite tier:web]"', /as Helm and Go print/],
  ['keys: "[kite web]"', /as Helm and Go print/],
])('warns of %j over a base file', (content, words) => {
  const warnings = warningsOf(App, {}, { ...yaml(content, BASE), strict: true });
  expect(warnings).toEqual(containing(words));
  expect(warnings[0]).not.toContain('kite');
});

it.each([
  'tls:\ndatabase:\n  host:',
  'database:\n  password: null',
  'database: #main\n  password: # fill it in',
  'database:\n  password: #to be filled in',
  'defaults: &db { host: a }\ntls: *db',
])('leaves %j alone over a base file', (content) => {
  expect(warningsOf(App, {}, yaml(content, BASE))).toEqual([]);
});

it('leaves a null or a lost text alone where the environment wins anyway', () => {
  const options = yaml('proxy: null\ndatabase:\n  password: #kite', BASE);
  expect(warningsOf(App, { PROXY: 'a', DB_PASSWORD: 'b' }, options)).toEqual([]);
});

it('gives a lost text as the hint of its missing variable', () => {
  const [{ hint }] = issuesOf(
    configOf({ password: { type: t.string() } }),
    {},
    yaml('password: #kite42'),
  );
  expect(hint).toContain('Put it in quotes');
});

it('warns of a file that was skipped by mistake, and of no other', () => {
  const directory = directoryWith({ 'production.yml': '' });
  const warned = (...names) =>
    warningsOf(App, {}, { files: names.map((name) => configFile(join(directory, name))) });
  expect(warned('production.yaml')).toEqual(containing(/production.yml is not read/));
  expect(warned('undefined.yaml')).toEqual(containing(/built from a variable that is not set/));
  expect(warned('local.yaml', 'production.yaml', 'production.yml')).toEqual([]);
});

it('warns of a store of which nothing is read, and of no other', () => {
  const warned = (values) =>
    warningsOf(App, {}, { sources: [{ name: 'rds', load: () => values }] });
  expect(warned({ username: 'app', password: 'kite' })).toEqual(
    containing(/^No class reads any key of rds.*prefix/),
  );
  expect([{}, { OTHER: undefined }, { OTHER: 'a', DB_HOST: 'b' }].flatMap(warned)).toEqual([]);
});

it("warns where the shell's own variable wins over a file, and not where it is alone", () => {
  expect(warningsOf(App, { USER: 'root' }, yaml(BASE))).toEqual(
    containing(/^USER .*overrules .*0.yaml:2/),
  );
  expect(warningsOf(App, { USER: 'root' })).toEqual([]);
  expect(warningsOf(App, { USER: 'app', PROXY: 'other' }, yaml(BASE))).toEqual([]);
});

it('shows an empty value under a default, with no warning', async () => {
  const { variables, warnings } = await checkConfig(Server, { env: { HOST: '', PASSWORD: '' } });
  expect([warnings, ...variables.map(({ shadowed }) => shadowed)]).toEqual([
    [],
    ['environment (empty)'],
    [],
  ]);
  const project = projectWith({
    'app.js': `
      import { Env } from 'nestjs-envconfig/core';
      export class App { url = 'https://a.test' }
      Env()(App.prototype, 'url');`,
    '.env': 'URL=',
  });
  expect((await cli(project, 'check app.js')).stdout).toContain('default, over .env:1 (empty)');
});
