import { instanceToPlain } from 'class-transformer';
import {
  checkConfig,
  describeConfig,
  dump,
  Env,
  loadConfigAsync,
  mask,
  Nested,
  NestedList,
  NestedMap,
  reveal,
  revealVariables,
  t,
} from 'nestjs-envconfig';
import { configFile } from 'nestjs-envconfig/files';
import { testConfig } from 'nestjs-envconfig/testing';
import { fileWith } from '../support/files.js';
import { issuesOf, load, reportOf, warningsOf } from '../support/load.js';

class Provider {
  @Env() clientId!: string;
  @Env() key: string = 'none';
  @Env({ type: t.port() }) port = 443;
}
class App {
  @NestedMap(Provider, { prefix: 'AUTH' }) authProviders!: Record<string, Provider>;
}

const env = {
  AUTH_PROVIDERS: 'google, corp-sso',
  AUTH_GOOGLE_CLIENT_ID: 'g',
  AUTH_CORP_SSO_CLIENT_ID: 'c',
  AUTH_CORP_SSO_KEY: 'kite42',
};
const values = {
  google: { clientId: 'g', key: 'none', port: 443 },
  'corp-sso': { clientId: 'c', key: 'kite42', port: 443 },
};
const yaml = (...texts) => ({ files: texts.map((text) => configFile(fileWith(text, 'a.yaml'))) });

it('is a frozen record of instances, in the order of the names', () => {
  const { authProviders } = load(App, env, { strict: true, failOnWarning: true });
  expect(Object.entries(authProviders)).toEqual(Object.entries(values));
  expect([Object.isFrozen(authProviders), authProviders.google instanceof Provider]).toEqual([
    true,
    true,
  ]);
  expect([load(App).authProviders, dump(load(App))]).toEqual([{}, { authProviders: {} }]);
});

it('is masked and revealed like any group, whatever a member is called', () => {
  const config = load(App, {
    AUTH_PROVIDERS: 'public',
    AUTH_PUBLIC_CLIENT_ID: 'p',
    AUTH_PUBLIC_KEY_FILE: fileWith('kite42'),
  });
  const shown = { authProviders: { public: { clientId: 'p', key: '[*****]', port: 443 } } };
  expect([dump(config), instanceToPlain(config)]).toEqual([shown, shown]);
  expect(mask(config)).toBe(
    'App: {AUTH_PROVIDERS=[public], AUTH_PUBLIC_CLIENT_ID=p, AUTH_PUBLIC_KEY=[*****], AUTH_PUBLIC_PORT=443}',
  );
  expect(reveal(config).authProviders.public.key).toBe('kite42');
  expect(revealVariables(config)).toMatchObject({
    AUTH_PROVIDERS: ['public'],
    AUTH_PUBLIC_KEY: 'kite42',
  });
});

it('puts the problems of all members into the one report, with their typos', () => {
  const wrong = {
    AUTH_PROVIDERS: 'google,lab',
    AUTH_GOGLE_CLIENT_ID: 'g',
    AUTH_LAB_CLIENT_ID: 'l',
    AUTH_LAB_PORT: 'x',
  };
  expect(issuesOf(App, wrong)).toMatchObject([
    {
      path: 'App.authProviders.google.clientId',
      hint: expect.stringMatching(/because AUTH_PROVIDERS=.*Did you mean AUTH_GOOGLE_CLIENT_ID/s),
    },
    { path: 'App.authProviders.lab.port', key: 'AUTH_LAB_PORT' },
  ]);
});

it("warns of a member's variable whose name is not listed, and of no other name", () => {
  const more = {
    AUTH_GIT_LAB_CLIENT_ID: 'l',
    AUTH_TIMEOUT: '1',
    AUTH_PORT: '1',
    AUTH_EMPTY_PORT: '',
  };
  expect(warningsOf(App, { ...env, ...more })).toEqual([
    'AUTH_GIT_LAB_CLIENT_ID is set (environment). It is not read, as App.authProviders has no member git_lab. List it, with all the others, in AUTH_PROVIDERS. [unused]',
  ]);
  expect(warningsOf(App, { AUTH_LAB_KEY_FILE: '/run/a' })).toHaveLength(1);
});

it.each([
  ['a-b,a_b', 'the members a-b and a_b would both read AUTH_A_B_CLIENT_ID'],
  ['Lab,lab', 'the members Lab and lab would both read'],
  ['google lab', 'item 1 "google lab" is not a name for AUTH_PROVIDERS'],
  ['__proto__', 'is not a name'],
])('refuses the names %s in one line', (AUTH_PROVIDERS, words) => {
  expect(issuesOf(App, { AUTH_PROVIDERS })).toMatchObject([
    { key: 'AUTH_PROVIDERS', message: expect.stringContaining(words) },
  ]);
});

it('may need members, nest, and be read by a default', () => {
  class Region {
    @NestedMap(Provider, { minLength: 1 }) zones!: Record<string, Provider>;
  }
  class Cloud {
    @Env({ default: ({ regions }) => regions[0].zones.a.key.toUpperCase() }) first!: string;
    @NestedList(Region) regions!: Region[];
    @Nested(Region, { required: false }) spare?: Region;
  }
  const envFilePath = fileWith('REGIONS_0_ZONES=${ZONE}\nREGIONS_0_ZONES_A_CLIENT_ID=a');
  const config = load(Cloud, { ZONE: 'a' }, { envFilePath });
  expect([config.first, dump(config).first, config.spare]).toEqual(['NONE', '[*****]', undefined]);
  expect(reportOf(Region)).toContain('fewer members than minLength=1 for ZONES');
});

describe('in a file', () => {
  const base =
    'authProviders:\n  google: { clientId: g }\n  corp-sso: { clientId: base, key: kite42 }';

  it('is a mapping, of which a variable or a stronger file overrides one field', async () => {
    const stronger = 'authProviders: { corp-sso: { clientId: c } }';
    const options = { strict: true, failOnWarning: true };
    expect(load(App, {}, { ...yaml(stronger, base), ...options }).authProviders).toEqual(values);
    const { variables } = await checkConfig(App, {
      env: { AUTH_CORP_SSO_CLIENT_ID: 'c' },
      ...yaml(base),
    });
    expect(variables.filter(({ key }) => key.endsWith('_ID'))).toMatchObject([
      { value: 'g', source: expect.stringContaining('a.yaml:2') },
      { value: 'c', source: 'environment' },
    ]);
  });

  it("has the variable's members, if that is set", () => {
    const chosen = { AUTH_PROVIDERS: 'corp_sso' };
    expect(load(App, chosen, yaml(base)).authProviders).toMatchObject({
      corp_sso: { clientId: 'base' },
    });
    expect(warningsOf(App, chosen, yaml(base))).toEqual([
      expect.stringContaining('Add google to AUTH_PROVIDERS'),
    ]);
  });

  it.each([
    ['authProviders: [google]', 'has a sequence where a mapping of groups belongs'],
    ['authProviders: { google: 1 }', 'has one value where the mapping of a group belongs'],
    [
      'authProviders: { a-b: { clientId: a }, a_b: { clientId: b } }',
      'repeated in another spelling',
    ],
    [
      'authProviders: { _old: { clientId: a } }',
      'authProviders._old is set, but no field reads it',
    ],
    ['authProviders: { google: { clientId: a, prot: 1 } }', 'authProviders.google.prot is set'],
    ['authProviders:\n  google:\n', 'missing required env var AUTH_GOOGLE_CLIENT_ID'],
  ])('gives one issue for %j', (text, words) => {
    expect(issuesOf(App, {}, { ...yaml(text), strict: true })).toMatchObject([
      { message: expect.stringContaining(words) },
    ]);
  });
});

it("asks a store that answers by name for the names, and then for the members' variables", async () => {
  const asked = [];
  const answer = ({ names }) => (
    asked.push(names.length),
    Object.fromEntries(names.map((name) => [name, env[name]]))
  );
  const sources = (answers) => ({ env: {}, sources: [{ name: 'store', load: answers }] });
  const later = await loadConfigAsync(
    App,
    sources(async (context) => answer(context)),
  );
  expect([load(App, {}, sources(answer)).authProviders, later.authProviders, asked]).toEqual([
    values,
    values,
    [1, 6, 1, 6],
  ]);
});

it('is described by one member that stands for any, and is given to testConfig as a record', () => {
  expect(describeConfig(App).map(({ key, required }) => [key, required])).toEqual([
    ['AUTH_PROVIDERS', false],
    ['AUTH_<NAME>_CLIENT_ID', 'conditional'],
    ['AUTH_<NAME>_KEY', false],
    ['AUTH_<NAME>_PORT', false],
  ]);
  const config = testConfig(App, { authProviders: { google: { clientId: 'g' } } });
  expect([config.authProviders, testConfig(App).authProviders]).toEqual([
    { google: values.google },
    {},
  ]);
  expect(mask(config)).toContain('AUTH_PROVIDERS=[google], AUTH_GOOGLE_CLIENT_ID=g');
});
