import { Controller, Inject, Injectable, Optional } from '@nestjs/common';
import { Env, EnvConfigModule, EnvConfigService, Nested, selectConfig } from 'nestjs-envconfig';
import { configFile } from 'nestjs-envconfig/files';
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
