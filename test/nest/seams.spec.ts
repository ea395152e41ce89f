import { Injectable, Module } from '@nestjs/common';
import { ModulesContainer, NestFactory } from '@nestjs/core';
import { Env, EnvConfigModule, EnvConfigService, loadConfig, t } from 'nestjs-envconfig';
import { configOf } from '../support/load.js';
import { testModule } from '../support/nest.js';

class App {
  @Env({ type: t.port() }) port = 3000;
}
class Mail {
  @Env() sender: string = 'ops';
}

describe("a config class in a module's providers", () => {
  const start = (providers, env = {}) => {
    @Module({ providers })
    class OrdersModule {}
    return testModule(EnvConfigModule.forRoot([App], { env }), OrdersModule).compile();
  };

  it.each([App, Mail])('joins the report, with the module and the fix (%#)', async (target) => {
    await expect(start([target], { PORT: 'x' })).rejects.toMatchObject({
      issues: [
        {
          code: 'definition',
          path: target.name,
          message: expect.stringContaining('OrdersModule'),
          hint: expect.stringContaining('forFeature'),
        },
        { key: 'PORT' },
      ],
    });
  });

  it('may be a subclass that gets its values, and no other', async () => {
    @Injectable()
    class Copy extends App {
      constructor(app: App) {
        super();
        this.port = app.port;
      }
    }
    class Loaded extends App {
      override port = loadConfig(App, { env: { PORT: '2' } }).port;
    }
    class Clock {}
    @Injectable()
    class Empty extends App {
      constructor(readonly clock: Clock) {
        super();
      }
    }
    const app = await start([Copy, Loaded], { PORT: '1' });
    expect([app.get(Copy).port, app.get(Loaded).port]).toEqual([1, 2]);
    await expect(start([Clock, Empty])).rejects.toThrow('Empty: it is in the providers');
  });

  it('is found in a dynamic module', async () => {
    const dynamic = { module: class Jobs {}, providers: [App] };
    await expect(
      testModule(EnvConfigModule.forRoot([App], { env: {} }), dynamic).compile(),
    ).rejects.toThrow('providers of Jobs');
  });

  it.each([{ useValue: {} }, { useFactory: () => ({}) }, { useClass: App }, { useClass: Mail }])(
    'stays where it is deliberate (%#)',
    async (provider) => {
      expect(
        (await start([{ provide: App, ...provider }])).get(EnvConfigService).get(App).port,
      ).toBe(3000);
    },
  );
});

it('builds a dynamic module that imports forFeature once, under deep-hash', async () => {
  let built = 0;
  class MailModule {
    static register(target) {
      const providers = [{ provide: 'mailer', useFactory: () => ++built }];
      return { module: MailModule, imports: [EnvConfigModule.forFeature([target])], providers };
    }
  }
  const [first, second] = [configOf({ A: { default: 1 } }), configOf({ B: { default: 2 } })];
  const start = async (...targets) => {
    built = 0;
    const users = targets.map((target, index) => ({
      module: class User {},
      providers: [{ provide: 'n', useValue: index }],
      imports: [MailModule.register(target)],
    }));
    const root = {
      module: class Root {},
      imports: [EnvConfigModule.forRoot([], { env: {} }), ...users],
    };
    await NestFactory.createApplicationContext(root, {
      logger: false,
      abortOnError: false,
      moduleIdGeneratorAlgorithm: 'deep-hash',
    });
    return built;
  };
  // Two classes of one name are still two.
  expect([await start(first, first), await start(first, second)]).toEqual([1, 2]);
});

it("starts a sound app though Nest's records of its modules have changed", async () => {
  const [root, feature] = [
    EnvConfigModule.forRoot([App], { env: { PORT: '1', SENDER: 'a' } }),
    EnvConfigModule.forFeature([Mail]),
  ];
  const changed = new Map([['a module', { renamed: true }]]);
  for (const { providers } of [root, feature]) {
    providers.push({ provide: ModulesContainer, useValue: changed });
  }
  const app = await testModule(feature, root).compile();
  expect(app.get(EnvConfigService).mask()).toBe('App: {PORT=1}\nMail: {SENDER=a}');
});
