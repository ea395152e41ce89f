import { Env, Nested, t } from 'nestjs-envconfig';
import { configFile } from 'nestjs-envconfig/files';
import { fileWith } from '../support/files.js';
import { configOf, issuesOf, load, warningsOf } from '../support/load.js';

const optional = { type: t.string(), default: 'unset' };
const classWith = (...fields) => configOf(Object.fromEntries(fields.map((one) => [one, optional])));
const yaml = (content) => ({ files: [configFile(fileWith(content, 'a.yaml'))] });

function outcome(Config, content, more = {}) {
  const options = { ...yaml(content), ...more };
  return [{ ...load(Config, {}, options) }, ...warningsOf(Config, {}, options)];
}

describe('a key with a leading _ or -', () => {
  it.each(['_debug', '__debug', '-debug'])('is still read, with a warning: %s', (key) => {
    expect(outcome(classWith('debug'), `${key}: a`, { strict: true })).toEqual([
      { debug: 'a' },
      expect.stringMatching(`^${key} \\(.*a.yaml:1\\) is read as debug: .*\\[syntax\\]$`),
    ]);
  });

  it('gets that warning for a group and inside one, and its own name turns it off', () => {
    class App {
      @Nested(classWith('host')) database!: object;
    }
    const options = { ...yaml('_database:\n  _host: a'), warnings: { _database: 'off' } };
    expect(warningsOf(App, {}, options)).toEqual([expect.stringMatching(/^database._host /)]);
    expect(warningsOf(App, {}, yaml('_database:\n  host: a'))).toHaveLength(1);
  });

  it.each(['id: a\n_id: b', '_id: b\nid: a', 'x-all: &all { _id: b, id: a }\n<<: *all'])(
    'is unread beside the plain key, and no typo: %j',
    (content) => {
      expect(outcome(classWith('id'), content)).toEqual([
        { id: 'a' },
        expect.stringMatching(/^_id is set .*Remove it, or declare it. \[unused\]$/),
      ]);
    },
  );

  it.each([
    [['id', '_id'], '_id: b\nid: a', { id: 'a', _id: 'b' }],
    [['id', '_id'], '_id: b', { id: 'unset', _id: 'b' }],
    [['id', '_id'], 'id: a', { id: 'a', _id: 'unset' }],
    [['_id'], '_id: b', { _id: 'b' }],
    [['_id'], 'id: a', { _id: 'a' }],
    [['id'], '_id: &id a\nid: *id', { id: 'a' }],
    [['id'], 'x-all: &all { _id: b }\n<<: *all\nid: a', { id: 'a' }],
  ])('gives the fields %j their own keys of %j, in silence', (fields, content, values) => {
    expect(outcome(classWith(...fields), content, { strict: true })).toEqual([values]);
  });

  it('is repeated where both have the same mark', () => {
    expect(issuesOf(classWith('maxId'), {}, yaml('_maxId: a\n_max_id: b'))).toMatchObject([
      { message: 'a key is repeated in another spelling, after line 1' },
    ]);
  });
});

describe('a key that is close to a field', () => {
  it.each([
    ['githb', 'github'],
    ['maxProt', 'maxPort'],
    ['max-conections', 'maxConnections'],
    ['baseUri', 'baseURL'],
    ['db.host', 'dbHost'],
  ])('is a typo: %s for %s', (key, field) => {
    expect(warningsOf(classWith(field), {}, yaml(`${key}: a`))).toEqual([
      expect.stringContaining(`Did you mean ${field}? [typo]`),
    ]);
  });

  it.each([
    ['gitlab', 'github'],
    ['pgid', 'puid'],
    ['redis2', 'redis'],
    ['dbPort', 'dbHost'],
    ['run-as-gid', 'runAsUid'],
    ['httpsProxy', 'httpProxy'],
  ])('is another word: %s for %s', (key, field) => {
    const options = yaml(`${key}: a`);
    expect(warningsOf(classWith(field), {}, options)).toEqual([
      expect.stringContaining('Remove it, or declare it. [unused]'),
    ]);
    expect(issuesOf(classWith(field), {}, { ...options, strict: true })[0].hint).toBeFalsy();
  });

  it('is a hint where the field is missing anyway, unless a number is all that differs', () => {
    class App {
      @Env() github!: string;
      @Env() redis!: string;
    }
    const [github, redis] = issuesOf(App, {}, yaml('gitlab: a\nredis2: b'));
    expect(github.hint).toContain('Did you mean github?');
    expect(redis.hint).not.toContain('Did you mean');
  });
});

it('says where the list of unread keys is cut', () => {
  const keys = (length) => yaml(Array.from({ length }, (_, n) => `key${n}: a`).join('\n'));
  const notice = expect.stringContaining('a.yaml has more keys that no field reads');
  const [Config, all, cut] = [classWith('id'), keys(1000), keys(1001)];
  expect(warningsOf(Config, {}, all).slice(1000)).toEqual([]);
  expect(warningsOf(Config, {}, cut).slice(1000)).toEqual([notice]);
  expect(issuesOf(Config, {}, { ...cut, strict: true }).slice(1000)).toMatchObject([
    { code: 'unknown', message: notice },
  ]);
});
