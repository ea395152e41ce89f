import { jest } from '@jest/globals';
import { Controller, Inject, Injectable, Module, Optional, Scope } from '@nestjs/common';
import { Env, EnvConfigModule, EnvConfigService, Nested, selectConfig } from 'nestjs-envconfig';
import { configFile } from 'nestjs-envconfig/files';
import { testConfig } from 'nestjs-envconfig/testing';
import { fileWith } from '../support/files.js';
import { testModule } from '../support/nest.js';

class Login {
  @Env() user: string = 'ops';
}
class Mail {
  @Env() host!: string;
  @Nested(Login) login!: Login;
}
class Tls {
  @Env() ca!: string;
}
class App {
  @Env() mailEnabled = false;
  @Env() port = 1;
  @Nested(Mail, { when: (app) => app.mailEnabled }) mail?: Mail;
  @Nested(Tls, { required: false }) tls?: Tls;
}

@Injectable()
class Mailer {
  constructor(readonly mail: Mail) {}
}
@Controller()
class Logins {
  @Inject(Login) login!: Login;
}
const server = { provide: 'server', inject: [Tls], useFactory: (tls) => tls };

const start = (metadata, env = {}, options = {}) =>
  testModule(EnvConfigModule.forRoot([App], { env, ...options }), {
    module: class Own {},
    ...metadata,
  }).compile();

it('injects a conditional and an optional group that are on', async () => {
  const env = { MAIL_ENABLED: 'true', MAIL_HOST: 'smtp', TLS_CA: 'ca' };
  const app = await start({ providers: [Mailer, server], controllers: [Logins] }, env);
  const { mail, tls } = app.get(App);
  expect(app.get(Mailer).mail).toBe(mail);
  expect([app.get(Logins).login, app.get('server'), app.get(EnvConfigService).get(Mail)]).toEqual([
    mail.login,
    tls,
    mail,
  ]);
});

it('says in the one report why a group that is needed is off', async () => {
  await expect(
    start({ providers: [Mailer, server], controllers: [Logins] }, { PORT: 'x' }),
  ).rejects.toMatchObject({
    issues: [
      { key: 'PORT' },
      {
        path: 'App.tls',
        message: expect.stringContaining('none of its variables is set, such as TLS_CA'),
      },
      {
        path: 'App.mail',
        message:
          'Mailer injects Mail, and Logins injects Login, but the group is off because MAIL_ENABLED=false',
      },
    ],
  });
  const files = [configFile(fileWith('tls: false', 'a.yaml'))];
  await expect(start({ providers: [server] }, {}, { files })).rejects.toThrow(
    'a.yaml:1 says false',
  );
});

it('says so after selectConfig too, which itself gives no such group', async () => {
  const root = EnvConfigModule.forRoot([App], { env: {} });
  selectConfig(root, App);
  expect(() => selectConfig(root, Mail)).toThrow('may be off');
  await expect(
    testModule(root, { module: class Own {}, providers: [Mailer] }).compile(),
  ).rejects.toThrow('MAIL_ENABLED=false');
});

it('gives undefined to what can do without', async () => {
  @Injectable()
  class Modest {
    @Optional() @Inject(Tls) tls?: Tls;
    constructor(@Optional() readonly mail: Mail) {}
  }
  const asked = {
    provide: 'asked',
    inject: [{ token: Tls, optional: true }],
    useFactory: (tls) => [tls],
  };
  const app = await start({ providers: [Modest, asked] });
  expect([app.get(Modest).mail, app.get(Modest).tls, app.get('asked')]).toEqual([
    undefined,
    undefined,
    [undefined],
  ]);
});

it('leaves alone an app that provides the class in another way', async () => {
  const own = await start({ providers: [Mailer, { provide: Mail, useValue: { host: 'own' } }] });
  const feature = await start(
    { providers: [Mailer], imports: [EnvConfigModule.forFeature([Mail])] },
    { HOST: 'bare' },
    { onWarning() {} },
  );
  expect([
    own.get(Mailer).mail.host,
    feature.get(Mailer).mail.host,
    feature.get(Mail).host,
  ]).toEqual(['own', 'bare', 'bare']);
  expect(feature.get(EnvConfigService).get(Mail).host).toBe('bare');
});

const moduleWith = (metadata) => ({ module: class Own {}, ...metadata });
const userOf = (name, token) => ({ provide: name, inject: [token], useFactory: (got) => [got] });

describe.each([
  ['on', { MAIL_ENABLED: 'true', MAIL_HOST: 'smtp' }],
  ['off', {}],
])('while a group is %s', (state, env) => {
  const own = { provide: Mail, inject: [App], useFactory: ({ mail }) => ({ own: mail?.host }) };
  const value = { own: env.MAIL_HOST };
  const root = () => EnvConfigModule.forRoot([App], { env });

  it.each([true, false])("the app's own provider wins, with global: %s", async (global) => {
    const provider = moduleWith({ global, providers: [own], exports: [Mail] });
    const imports = [root(), provider];
    const app = await testModule(moduleWith({ imports, providers: [Mailer] })).compile();
    expect([app.get(Mailer).mail, app.get(Mail)]).toEqual([value, value]);
  });

  it("app.get gives the app's own provider, where nothing injects the group", async () => {
    const providers = [own, Mailer];
    const app = await testModule(moduleWith({ imports: [root()], providers })).compile();
    expect(app.get(Mail)).toEqual(value);
  });

  it("another module's private provider stays private", async () => {
    const starting = testModule(
      root(),
      moduleWith({ providers: [own] }),
      moduleWith({ providers: [Mailer] }),
    ).compile();
    const got = await starting.then((app) => app.get(Mailer).mail.host, String);
    expect(got).toContain(state === 'on' ? 'smtp' : 'the group is off');
  });

  it('a provider that needs a request is left to Nest', async () => {
    const providers = [{ ...own, scope: Scope.REQUEST }, Mailer];
    const app = await testModule(root(), moduleWith({ providers })).compile();
    expect((await app.resolve(Mailer)).mail).toEqual(value);
  });

  it('an override of it, or of its parent after selectConfig, is injected', async () => {
    const mail = { host: 'mock', login: { user: 'mock' } };
    for (const [target, mock] of [
      [Mail, mail],
      [App, testConfig(App, { mail })],
    ]) {
      const selected = root();
      selectConfig(selected, App);
      const imports = [EnvConfigModule.forFeature([class Feature extends Login {}])];
      const app = await testModule(
        selected,
        moduleWith({ imports, providers: [Mailer], controllers: [Logins] }),
      )
        .overrideProvider(target)
        .useValue(mock)
        .compile();
      expect([app.get(Mailer).mail.host, app.get(Logins).login.user]).toEqual(['mock', 'mock']);
    }
  });
});

describe('a class that is nested in two registered classes', () => {
  class Always {
    @Nested(Tls) main!: Tls;
  }
  class Replica {
    @Nested(Tls, { required: false }) replica?: Tls;
  }
  class Cache {
    @Nested(Tls, { required: false }) cache?: Tls;
  }
  const feature = (target, name) =>
    moduleWith({
      imports: [EnvConfigModule.forFeature([target])],
      providers: name ? [userOf(name, Tls)] : [],
    });

  it.each([{}, { REPLICA_CA: 'replica' }])(
    "is the root's that is always on, given %j",
    async (env) => {
      const root = EnvConfigModule.forRoot([Always], { env: { MAIN_CA: 'main', ...env } });
      const app = await testModule(root, feature(Replica, 'user')).compile();
      expect([app.get('user')[0].ca, app.get(Tls).ca]).toEqual(['main', 'main']);
    },
  );

  it.each([Always, Cache])("is a feature's own, whatever another's is (%#)", async (Own) => {
    const env = { MAIN_CA: 'own', CACHE_CA: 'own' };
    const start = (more, other) =>
      testModule(
        EnvConfigModule.forRoot([], { env: { ...env, ...more } }),
        feature(Replica, other),
        feature(Own, 'user'),
      ).compile();
    const off = await start();
    expect([off.get('user')[0].ca, off.get(EnvConfigService).get(Tls).ca]).toEqual(['own', 'own']);
    const on = await start({ REPLICA_CA: 'replica' }, 'other');
    expect([on.get('user')[0].ca, on.get('other')[0].ca]).toEqual(['own', 'replica']);
    await expect(start({}, 'other')).rejects.toMatchObject({
      issues: [
        { path: 'Replica.replica', message: expect.stringMatching(/^other injects Tls, but/) },
      ],
    });
  });
});

it.each([
  [{}, ['App.mail: Stamp injects Mail, but the group is off because MAIL_ENABLED=false']],
  [{ MAIL_ENABLED: 'true', MAIL_HOST: 'smtp' }, []],
])('warns of middleware that injects a group that is off, given %j', async (env, expected) => {
  @Injectable()
  class Stamp {
    constructor(
      readonly mail: Mail,
      @Optional() readonly tls: Tls,
    ) {}
    use() {}
  }
  @Module({})
  class Web {
    configure(consumer) {
      consumer.apply(Stamp).forRoutes('/');
    }
  }
  const onWarning = jest.fn();
  const module = await testModule(
    EnvConfigModule.forRoot([App], { env, onWarning }),
    Web,
  ).compile();
  await (await module.createNestApplication().init()).close();
  expect(onWarning.mock.calls.map(([warning]) => warning.split('. ')[0])).toEqual(expected);
});
