// A program of the release f6a9504. It uses each export, option and type that the earlier programs
// do not. Add to it only what ran there, and never change it to suit ours.
import { strict as assert } from 'node:assert';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Injectable, Optional } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import {
  checkConfig,
  Env,
  EnvConfigModule,
  EnvConfigService,
  loadConfig,
  Nested,
  revealVariables,
  selectConfig,
  t,
  type CheckContext,
  type EnvOptions,
  type WarningCode,
  type WarningLevel,
  type WarningLevels,
} from 'nestjs-envconfig';
import { configFile } from 'nestjs-envconfig/files';
import { overrideEnv } from 'nestjs-envconfig/testing';

const directory = mkdtempSync(join(tmpdir(), 'release-'));
function file(name: string, content: string): string {
  writeFileSync(join(directory, name), content);
  return join(directory, name);
}

const positive = (count: number, ...context: CheckContext[]) =>
  count > 0 ? undefined : context[0]?.warn('is not positive');
const Count = (options: EnvOptions<unknown, number> = {}) => Env({ ...options, type: t.int() });

class Mail {
  @Env() host!: string;
}
class Tls {
  @Env() ca: string = 'none';
}
class App {
  @Env({ validate: (count, ...context) => positive(count, ...context) }) workers = 1;
  @Count({ validate: positive }) retries = 1;
  @Env() mailEnabled = false;
  @Env({ default: (app) => `workers ${{ ...app }.workers}` }) label!: string;
  @Env({ default: (app) => app.label ?? 'none' }) title!: string;
  @Nested(Mail, { when: (app) => app.mailEnabled }) mail?: Mail;
  @Nested(Tls, { required: false }) tls?: Tls;
}

@Injectable()
class Mailer {
  constructor(
    readonly mail: Mail,
    @Optional() readonly tls?: Tls,
  ) {}
}

async function main(): Promise<void> {
  const code: WarningCode = 'unresolved';
  const level: WarningLevel = 'fail';
  const warnings: WarningLevels = { [code]: level, WROKERS: 'off' };
  const env = { MAIL_ENABLED: 'true', MAIL_HOST: 'op://shop/mail/host', WROKERS: '2' };
  const checked = await checkConfig(App, { env, warnings });
  assert.deepEqual([checked.issues.map(({ key }) => key), checked.warnings], [['MAIL_HOST'], []]);

  file('live.yaml', 'workers: 3\ntls: false');
  const files = [
    configFile(join(directory, '${STAGE}.yaml')),
    configFile(file('base.yaml', 'tls: { ca: a }')),
  ];
  const options = { env: { STAGE: 'live' }, files };
  assert.deepEqual(revealVariables(loadConfig(App, options)), {
    WORKERS: 3,
    RETRIES: 1,
    MAIL_ENABLED: false,
    LABEL: 'workers 3',
    TITLE: 'workers 3',
  });

  const root = EnvConfigModule.forRoot([App], options);
  selectConfig(root, App);
  const builder = () => Test.createTestingModule({ imports: [root], providers: [Mailer] });
  const variables = { MAIL_ENABLED: 'true', MAIL_HOST: 'smtp', WORKERS: undefined };
  const nest = await overrideEnv(builder(), variables).compile();
  const { mail, tls } = nest.get(Mailer);
  assert.deepEqual([mail.host, tls, nest.get(App).workers], ['smtp', undefined, 1]);
  const service = nest.get(EnvConfigService);
  assert.deepEqual([App].map(service.get.bind(service)), [nest.get(App)]);
  assert.deepEqual([App].map(service.mask, service), [service.mask()]);
  assert.equal([[Tls]].map(EnvConfigModule.forFeature)[0]?.module, EnvConfigModule);
  await assert.rejects(
    builder()
      .setLogger({ log() {}, warn() {}, error() {} })
      .compile(),
    /the group is off/,
  );
}

void main().finally(() => rmSync(directory, { recursive: true }));
