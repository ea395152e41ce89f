import { jest } from '@jest/globals';
import { forwardRef, Inject, Injectable, Module, Scope } from '@nestjs/common';
import { LazyModuleLoader } from '@nestjs/core';
import { JwtModule, JwtService } from '@nestjs/jwt';
import {
  Env,
  EnvConfigError,
  EnvConfigModule,
  EnvConfigService,
  Nested,
  t,
} from 'nestjs-envconfig';
import { testConfig } from 'nestjs-envconfig/testing';
import { testModule } from '../support/nest.js';

class Pool {
  @Env() size: number = 1;
}
class Database {
  @Env() host!: string;
  @Nested(Pool) pool!: Pool;
}
class App {
  @Env() name!: string;
  @Nested(Database, { prefix: 'DB' }) database!: Database;
}
class Feature {
  @Env({ type: t.int() }) limit!: number;
}

const env = { NAME: 'shop', DB_HOST: 'db', LIMIT: '5' };

/** A module with a service that injects these tokens, and that service. */
function consumerOf(tokens, imports = []) {
  class Consumer {
    static built = 0;
    injected;
    constructor(...injected) {
      Consumer.built++;
      this.injected = injected;
    }
  }
  tokens.forEach((token, index) => Inject(token)(Consumer, undefined, index));
  @Module({ imports, providers: [Consumer], exports: [Consumer] })
  class ConsumerModule {}
  return { Consumer, ConsumerModule };
}

describe('injection', () => {
  it('works by constructor in any module, for nested classes too', async () => {
    @Injectable()
    class Orders {
      constructor(
        readonly app: App,
        readonly pool: Pool,
      ) {}
    }
    @Module({ providers: [Orders] })
    class OrdersModule {}
    const app = await testModule(OrdersModule, EnvConfigModule.forRoot([App], { env })).compile();
    const orders = app.get(Orders);
    expect(orders.app.name).toBe('shop');
    expect(orders.pool).toBe(orders.app.database.pool);
    expect(app.get(EnvConfigService).get(Pool)).toBe(orders.pool);
  });

  it("works in another module's async options", async () => {
    const jwt = JwtModule.registerAsync({
      inject: [App],
      useFactory: ({ name }) => ({ secret: name }),
    });
    const app = await testModule(jwt, EnvConfigModule.forRoot([App], { env })).compile();
    const token = app.get(JwtService).sign({ id: 1 });
    expect(new JwtService({ secret: 'shop' }).verify(token).id).toBe(1);
  });

  it('is not offered for a class that occurs twice or not always', async () => {
    class Twice {
      @Nested(Pool) a!: Pool;
      @Nested(Pool) b!: Pool;
      @Nested(Feature, { required: false }) feature?: Feature;
    }
    const app = await testModule(EnvConfigModule.forRoot([Twice], { env })).compile();
    expect(() => app.get(Pool)).toThrow('could not find');
    expect(() => app.get(EnvConfigService).get(Feature)).toThrow('Feature is not loaded');
  });

  it('needs an import with isGlobal: false, which forFeature does not', async () => {
    const root = () => EnvConfigModule.forRoot([App], { env, isGlobal: false });
    await expect(testModule(root(), consumerOf([App]).ConsumerModule).compile()).rejects.toThrow(
      "can't resolve",
    );
    const { Consumer, ConsumerModule } = consumerOf(
      [Feature],
      [EnvConfigModule.forFeature([Feature])],
    );
    const app = await testModule(root(), ConsumerModule).compile();
    expect(app.get(Consumer).injected[0].limit).toBe(5);
  });

  it('gives one instance of a class that is registered twice', async () => {
    const { Consumer, ConsumerModule } = consumerOf([App], [EnvConfigModule.forFeature([App])]);
    const app = await testModule(
      ConsumerModule,
      EnvConfigModule.forRoot([App, App], { env }),
    ).compile();
    expect(app.get(Consumer).injected[0]).toBe(app.get(EnvConfigService).get(App));
  });
});

describe('loading', () => {
  it('happens at bootstrap, once for each app', async () => {
    let boots = 0;
    const sources = [{ name: 'store', load: async () => ({ ...env, NAME: `app ${++boots}` }) }];
    const imports = [
      EnvConfigModule.forRoot([App], { env: {}, sources }),
      EnvConfigModule.forFeature([Feature]),
    ];
    expect(boots).toBe(0);
    const apps = [await testModule(...imports).compile(), await testModule(...imports).compile()];
    expect(apps.map((app) => app.get(App).name)).toEqual(['app 1', 'app 2']);
  });

  it('fails with one report of all modules, before a service is built', async () => {
    const load = jest.fn(async () => ({}));
    const { Consumer, ConsumerModule } = consumerOf(
      [Feature],
      [EnvConfigModule.forFeature([Feature])],
    );
    const root = EnvConfigModule.forRoot([App], {
      env: { NAME: 'x' },
      sources: [{ name: 'store', load }],
    });
    const error = await testModule(ConsumerModule, root)
      .compile()
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(EnvConfigError);
    expect(error.issues.map(({ key }) => key)).toEqual(['DB_HOST', 'LIMIT']);
    expect([Consumer.built, load.mock.calls.length]).toEqual([0, 1]);
  });

  it('takes its options from forRootAsync', async () => {
    const { Consumer, ConsumerModule } = consumerOf([]);
    const useFactory = async (consumer) => ({
      env: { X_LIMIT: consumer.injected.length },
      prefix: 'X',
    });
    const root = EnvConfigModule.forRootAsync([], {
      imports: [ConsumerModule],
      inject: [Consumer],
      useFactory,
    });
    const app = await testModule(root, EnvConfigModule.forFeature([Feature])).compile();
    expect(app.get(Feature).limit).toBe(0);
  });

  it("logs and warns through Nest's logger", async () => {
    const logger = { log: jest.fn(), warn: jest.fn(), error: jest.fn() };
    const root = EnvConfigModule.forRoot([Pool], { env: { SZIE: '2' }, log: true });
    await testModule(root).setLogger(logger).compile();
    expect(logger.log).toHaveBeenCalledWith('SIZE=1 (default)', 'EnvConfig');
    expect(logger.warn).toHaveBeenCalledWith(
      'SZIE is set (environment). Did you mean SIZE? [typo]',
      'EnvConfig',
    );
  });
});

describe('a lazily loaded module', () => {
  async function loadLazily(values) {
    const load = jest.fn(() => values);
    const root = EnvConfigModule.forRoot([Pool], { env: {}, sources: [{ name: 'store', load }] });
    const app = await testModule(root).compile();
    const { Consumer, ConsumerModule } = consumerOf(
      [Feature],
      [EnvConfigModule.forFeature([Feature])],
    );
    const lazy = await app.get(LazyModuleLoader).load(() => ConsumerModule);
    return { feature: lazy.get(Consumer).injected[0], service: app.get(EnvConfigService), load };
  }

  it('loads its classes from the sources of the start', async () => {
    const { feature, service, load } = await loadLazily(env);
    expect(feature.limit).toBe(5);
    expect(service.mask()).toBe('Pool: {SIZE=1}\nFeature: {LIMIT=5}');
    expect(load).toHaveBeenCalledTimes(1);
  });

  it('rejects with its report', async () => {
    await expect(loadLazily({})).rejects.toThrow('missing required env var LIMIT');
  });
});

describe('overrideProvider', () => {
  it("needs none of a class's variables, and asks no source for them", async () => {
    const load = jest.fn();
    const config = testConfig(App, { database: { host: 'test' } });
    const root = EnvConfigModule.forRoot([App], { env: {}, sources: [{ name: 'vault', load }] });
    const app = await testModule(root).overrideProvider(App).useValue(config).compile();
    expect(app.get(Database).host).toBe('test');
    expect(app.get(EnvConfigService).get(App)).toBe(config);
    expect(load).not.toHaveBeenCalled();
  });

  it("takes a plain mock of a feature's class, and still loads the rest", async () => {
    const imports = [
      EnvConfigModule.forRoot([Pool], { env: {} }),
      EnvConfigModule.forFeature([App]),
    ];
    const app = await testModule(...imports)
      .overrideProvider(App)
      .useValue({ name: 'mock' })
      .compile();
    expect(app.get(App).name).toBe('mock');
    expect(app.get(EnvConfigService).dump()).toEqual({ Pool: { size: 1 } });
  });

  it('puts the override of a nested class into its parent', async () => {
    const app = await testModule(EnvConfigModule.forRoot([App], { env: { NAME: 'shop' } }))
      .overrideProvider(Database)
      .useFactory({ factory: async () => ({ host: 'mock' }) })
      .compile();
    expect(app.get(App).database).toBe(app.get(Database));
    expect(app.get(App).database.host).toBe('mock');
  });
});

describe('wrong wiring', () => {
  const asyncRoot = (inject, imports = []) =>
    EnvConfigModule.forRootAsync([App], { imports, inject, useFactory: () => ({ env }) });
  const indirect = consumerOf([forwardRef(() => Database)]);
  const feature = consumerOf([Feature], [EnvConfigModule.forFeature([Feature])]);
  const scoped = consumerOf([]);
  Injectable({ scope: Scope.REQUEST })(scoped.Consumer);

  it.each([
    [[EnvConfigModule.forFeature([Feature])], 'forFeature([Feature]) has no root'],
    [
      [EnvConfigModule.forRoot([App]), EnvConfigModule.forRoot([Feature])],
      'forRoot is called twice',
    ],
    [[asyncRoot([App])], 'the factory of forRootAsync injects App'],
    [[asyncRoot([EnvConfigService])], 'injects EnvConfigService'],
    [
      [asyncRoot([indirect.Consumer], [indirect.ConsumerModule])],
      'injects Consumer, which injects Database',
    ],
    [
      [asyncRoot([feature.Consumer], [feature.ConsumerModule])],
      'injects Consumer, which injects Feature',
    ],
    [[asyncRoot([scoped.Consumer], [scoped.ConsumerModule])], 'request-scoped'],
    [[EnvConfigModule.forRoot([undefined], { env })], 'circular import'],
  ])('gets a clear error (%#)', async (imports, message) => {
    await expect(testModule(...imports).compile()).rejects.toThrow(message);
  });

  it('includes an override of a group that injects its parent', async () => {
    const builder = testModule(EnvConfigModule.forRoot([App], { env }))
      .overrideProvider(Pool)
      .useFactory({ inject: [App], factory: () => ({}) });
    await expect(builder.compile()).rejects.toThrow('the override of Pool injects App');
  });

  it('includes a feature that an older version has registered', async () => {
    const useValue = { role: 'feature', classes: [Feature], groups: new Map() };
    const provide = Symbol.for('nestjs-envconfig.registration');
    const older = { module: class Older {}, providers: [{ provide, useValue }] };
    await expect(
      testModule(EnvConfigModule.forRoot([App], { env }), older).compile(),
    ).rejects.toThrow('[Feature] is registered by another version');
  });

  it('includes a class that is not in an array', () => {
    expect(() => EnvConfigModule.forRoot(App)).toThrow('forRoot([AppConfig])');
  });
});
