// What troubleshooting.md and moving-over.md say goes wrong, and that their way out works.
import { JwtModule, JwtService } from '@nestjs/jwt';
import { Env, EnvConfigModule, EnvPrefix, Nested, selectConfig, t } from 'nestjs-envconfig';
import { projectWith } from '../support/files.js';
import { issuesOf, load } from '../support/load.js';
import { testModule } from '../support/nest.js';
import { runNode } from '../support/process.js';

class JwtConfig {
  @Env() jwtSecret!: string;
  @Env() issuer: string = 'shop';
}
const env = { JWT_SECRET: 'kite', ISSUER: 'live' };

it('keeps what only .env sets from JwtModule.register, Express and Node', async () => {
  const cwd = projectWith({
    '.env': 'JWT_SECRET=kite\nNODE_ENV=production\nTZ=Pacific/Chatham',
    'main.js': `
      import { NestFactory } from '@nestjs/core';
      import { JwtModule, JwtService } from '@nestjs/jwt';
      import { Env, EnvConfigModule, t } from 'nestjs-envconfig';
      class App {}
      for (const field of ['jwtSecret', 'nodeEnv', 'tz']) Env({ type: t.string() })(App.prototype, field);
      const imports = [EnvConfigModule.forRoot([App]), JwtModule.register({ secret: process.env.JWT_SECRET })];
      const app = await NestFactory.create({ module: class Root {}, imports }, { logger: false });
      console.log(app.get(App).nodeEnv, app.getHttpAdapter().getInstance().get('env'));
      console.log(Intl.DateTimeFormat().resolvedOptions().timeZone === app.get(App).tz);
      try { app.get(JwtService).sign({}); } catch ({ message }) { console.log(message); }`,
  });
  const real = { JWT_SECRET: 'kite', NODE_ENV: 'production', TZ: 'Pacific/Chatham' };
  const runs = await Promise.all([{}, real].map((env) => runNode(['main.js'], { cwd, env })));
  expect(runs.map(({ stdout }) => stdout)).toEqual([
    'production development\nfalse\nsecretOrPrivateKey must have a value\n',
    'production production\ntrue\n',
  ]);
});

it('needs forFeature in the imports of registerAsync, and not beside it', async () => {
  const root = EnvConfigModule.forRoot([], { env });
  const feature = EnvConfigModule.forFeature([JwtConfig]);
  const options = { inject: [JwtConfig], useFactory: ({ jwtSecret }) => ({ secret: jwtSecret }) };
  await expect(
    testModule(root, feature, JwtModule.registerAsync(options)).compile(),
  ).rejects.toThrow("Nest can't resolve dependencies of the JWT_MODULE_OPTIONS (?)");
  const app = await testModule(
    root,
    JwtModule.registerAsync({ ...options, imports: [feature] }),
  ).compile();
  const jwt = app.get(JwtService);
  expect(jwt.verify(jwt.sign({ sub: 'a' }), { secret: 'kite' }).sub).toBe('a');
});

it('gives new only the defaults, and selectConfig the values', () => {
  const { issuer } = selectConfig(EnvConfigModule.forRoot([JwtConfig], { env }), JwtConfig);
  expect([issuer, new JwtConfig().issuer]).toEqual(['live', 'shop']);
});

it("reads a platform's PORT under a prefix only as an alias", () => {
  @EnvPrefix('APP_')
  class Prefixed {
    @Env() port = 3000;
  }
  @EnvPrefix('APP_')
  class Aliased {
    @Env({ aliases: ['PORT'] }) port = 3000;
  }
  expect([Prefixed, Aliased].map((Config) => load(Config, { PORT: '8080' }).port)).toEqual([
    3000, 8080,
  ]);
});

it('checks a leftover value under required, and not in a group that is off', () => {
  class Flat {
    @Env() mailEnabled = false;
    @Env({ type: t.port(), required: (config) => config.mailEnabled }) smtpPort?: number;
  }
  class Smtp {
    @Env({ type: t.port() }) port!: number;
  }
  class Grouped {
    @Env() mailEnabled = false;
    @Nested(Smtp, { when: (config) => config.mailEnabled }) smtp?: Smtp;
  }
  const leftover = { SMTP_PORT: 'changeme' };
  const refused = [{ code: 'invalid', key: 'SMTP_PORT' }];
  expect(issuesOf(Flat, leftover)).toMatchObject(refused);
  expect(load(Grouped, leftover).smtp).toBeUndefined();
  expect(issuesOf(Grouped, { ...leftover, MAIL_ENABLED: 'true' })).toMatchObject(refused);
});
