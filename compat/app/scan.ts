// What rests on the order in which Nest scans modules and builds providers, which each major may change.
import { strict as assert } from 'node:assert';
import { writeFileSync } from 'node:fs';
import { NestFactory } from '@nestjs/core';
import { Test } from '@nestjs/testing';
import { Env, EnvConfigModule, Nested, t } from 'nestjs-envconfig';
import { overrideEnv } from 'nestjs-envconfig/testing';

class Server {
  @Env({ type: t.string() }) host = 'localhost';
}
class App {
  @Nested(Server) primary!: Server;
  @Nested(Server) replica!: Server;
}

class Library {
  readonly url = process.env.LIBRARY_URL;
}

async function main(): Promise<void> {
  writeFileSync('scan.env', 'PRIMARY_HOST=dev\nLIBRARY_URL=pg://${PRIMARY_HOST}');
  const root = EnvConfigModule.forRoot([App], {
    envFilePath: 'scan.env',
    populateProcessEnv: true,
  });
  const metadata = { imports: [root], providers: [Library] };
  const app = await NestFactory.createApplicationContext(
    { module: class Root {}, ...metadata },
    { logger: false },
  );
  const test = await overrideEnv(Test.createTestingModule(metadata), {
    PRIMARY_HOST: 'test',
  }).compile();
  assert.deepEqual([app.get(Library).url, test.get(Library).url], ['pg://dev', 'pg://test']);

  const errors: unknown[] = [];
  const logger = { log() {}, warn() {}, error: (error: unknown) => errors.push(error) };
  const providers = [{ provide: 'user', inject: [Server], useFactory: () => 1 }];
  await assert.rejects(
    NestFactory.createApplicationContext(
      { module: class Root {}, imports: [root], providers },
      { logger, abortOnError: false },
    ),
  );
  assert.match(String(errors[0]), /Server is ambiguous/);
}

void main();
