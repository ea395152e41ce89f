import { join } from 'node:path';
import { checkConfig, dump, Env, Nested, t } from 'nestjs-envconfig';
import { configFile } from 'nestjs-envconfig/files';
import { directoryWith, fileWith } from '../support/files.js';
import { configOf, issuesOf, load, refusal, reportOf } from '../support/load.js';

const MASK = '[*****]';
const text = { type: t.string() };
const yaml = (...contents) => ({
  files: contents.map((content, n) => configFile(fileWith(content, `${n}.yaml`))),
});

describe('a reference in a path', () => {
  const directory = directoryWith({
    'production.yaml': 'host: live',
    'development.yaml': 'host: dev',
  });
  const Config = configOf({ host: text });
  const files = (name) => [configFile(join(directory, name))];
  const usual = files('${STAGE:-development}.yaml');

  it.each([
    [{}, 'dev'],
    [{ env: { STAGE: 'production' } }, 'live'],
    [{ envFilePath: fileWith('STAGE=production'), strict: true }, 'live'],
    [
      { sources: [{ name: 'store', load: () => ({ STAGE: 'production' }) }], failOnWarning: true },
      'live',
    ],
  ])('expands from any source (%#)', (options, host) => {
    expect(load(Config, {}, { files: usual, ...options }).host).toBe(host);
  });

  it('is one issue where it has no value', () => {
    expect(issuesOf(Config, {}, { files: files('${STAGE}.yaml') })).toMatchObject([
      { code: 'source', message: 'the path refers to ${STAGE}, which is not set' },
    ]);
  });

  it('shows no secret', async () => {
    const result = await checkConfig(Config, {
      env: { TOKEN: 'production' },
      files: files('${TOKEN}.yaml'),
    });
    expect([result.ok, JSON.stringify(result).includes('production')]).toEqual([true, false]);
  });
});

it('says where a relative path started from', () => {
  const files = [configFile('no/a.yaml', { required: true })];
  expect(reportOf(configOf({ A: text }), {}, { files })).toContain(process.cwd());
  expect(refusal(t.file(), 'no/ca.pem')).toContain(process.cwd());
  expect(refusal(t.file(), '/no/ca.pem')).not.toContain('working directory');
});

describe('false for a group', () => {
  class Tls {
    @Env() ca: string = 'none';
    @Env() key: string = 'none';
  }
  class App {
    @Nested(Tls, { required: false }) tls?: Tls;
    @Nested(Tls) always!: Tls;
  }
  const tlsOf = (env, ...contents) =>
    dump(load(App, env, { ...yaml(...contents), strict: true, failOnWarning: true })).tls;

  it('switches an optional one off, whatever weaker files say', () => {
    expect([tlsOf({}, 'tls: false', 'tls: { ca: a }'), tlsOf({}, 'tls: off', 'tls: {}')]).toEqual([
      null,
      null,
    ]);
  });

  it('loses to what is stronger', () => {
    expect([
      tlsOf({}, 'tls: { ca: a }', 'tls: false').ca,
      tlsOf({}, 'tls: true', 'tls: false', 'tls: { ca: a }').ca,
      tlsOf({ TLS_CA: 'b' }, 'tls: false').ca,
    ]).toEqual(['a', 'none', 'b']);
  });

  it('is an issue for any other', () => {
    expect(reportOf(App, {}, yaml('always: false'))).toContain('Only a group with required: false');
  });
});

describe('an alias', () => {
  const Config = configOf({
    login: { type: t.json(), required: false },
    seeds: { type: t.list(), required: false, sensitive: true },
    x: { type: t.json() },
  });
  const shown = (content) => dump(load(Config, {}, yaml(content)));

  it.each([
    'login: { password: &p kite }\nx: *p',
    'x-all: { password: &p kite }\nx: [*p]',
    'x: &p kite\nlogin: { auth: { pair: [*p] } }',
    'seeds: [&p kite]\nx: { a: *p }',
  ])('of a masked text is masked: %j', (content) => {
    expect(shown(content).x).toBe(MASK);
  });

  it('of a plain one, or of one that keeps its key, is not', () => {
    expect(
      shown('login: { user: &u app, password: &p kite }\nx: { name: *u, token: *p }'),
    ).toMatchObject({
      login: { user: 'app', password: MASK },
      x: { name: 'app', token: MASK },
    });
  });
});

it('gives a reference to a sequence its items, as a variable would have them', () => {
  const Config = configOf({
    HOSTS: { type: t.list() },
    url: text,
    data: { type: t.json() },
    all: { type: t.list(undefined, { sep: ';' }) },
  });
  const content = 'hosts: [a, b]\nurl: mongodb://${HOSTS}/shop\ndata: ${HOSTS}\nall: ${HOSTS}';
  expect(load(Config, {}, yaml(content))).toMatchObject({
    url: 'mongodb://a,b/shop',
    data: ['a', 'b'],
    all: ['a', 'b'],
  });
});

it.each([
  [t.list(t.port()), 'value:\n  - 1\n  - x', 3],
  [t.map(t.list(t.port())), 'value:\n  a: ~\n  b:\n    - 1\n    - x', 5],
  [t.list(t.list(t.port())), 'value:\n  - [1]\n  - 2,x', 3],
])('reports a bad item at its own line (%#)', (type, content, line) => {
  expect(issuesOf(configOf({ value: { type } }), {}, yaml(content))[0].source).toMatch(
    new RegExp(`yaml:${line}$`),
  );
});

it.each([
  ['a.json', '{"j": "hello"}', 'hello'],
  ['a.json', '{"j": "{\\"a\\": 1}"}', { a: 1 }],
  ['a.yaml', 'j: hello ${NAME}', 'hello you'],
  ['a.yaml', 'j: ${LIMITS}', { a: 1 }],
  ['a.yaml', 'j: True', true],
  ['a.yaml', 'j: 01234', '01234'],
])('gives t.json a scalar of %s: %s', (name, content, value) => {
  const files = [configFile(fileWith(content, name))];
  expect(
    load(configOf({ j: { type: t.json() } }), { NAME: 'you', LIMITS: '{"a":1}' }, { files }).j,
  ).toEqual(value);
});
