import { Transform } from 'class-transformer';
import { IsEmail, validateSync } from 'class-validator';
import { checkConfig, Env, EnvPrefix, Nested, t } from 'nestjs-envconfig';
import { configOf, issuesOf, warningsOf } from '../support/load.js';

const containing = (words) => [expect.stringContaining(words)];

it('names the right option for one that the load does not have, or lists them if none is close', () => {
  const options = { envFilePaths: [], ignoreEnvFile: true, log: false };
  expect(warningsOf(configOf({ A: { default: 1 } }), {}, options)).toEqual([
    'The configuration has no option envFilePaths, so it is ignored. Did you mean envFilePath? [declaration]',
    expect.stringContaining('no option ignoreEnvFile, so it is ignored. The options are prefix,'),
  ]);
});

describe('a decorator of another library', () => {
  class Owner {
    @Env() @IsEmail() email: string = 'a@b.test';
  }

  it('warns where nothing runs it', () => {
    class Transformed {
      @Env() @Transform(({ value }) => value.trim()) name: string = 'x';
    }
    expect(warningsOf(Owner)).toEqual(containing('validator: validateSync'));
    expect(warningsOf(Transformed)).toEqual(containing('Transformed.name has @Transform'));
  });

  it('is left alone where something does', () => {
    class SelfChecked extends Owner {
      @Env() @Transform(String, { toPlainOnly: true }) password: string = 'x';
      validateEnv() {
        return validateSync(this);
      }
    }
    expect(warningsOf(Owner, {}, { validator: validateSync })).toEqual([]);
    expect(warningsOf(SelfChecked)).toEqual([]);
    expect(issuesOf(SelfChecked, { EMAIL: 'x' })).toMatchObject([
      { message: 'email must be an email' },
    ]);
  });
});

describe('a class that is both a root and nested', () => {
  class Redis {
    @Env() host!: string;
  }
  class App {
    @Nested(Redis) redis!: Redis;
  }

  it('warns that it reads other names', async () => {
    expect(
      (await checkConfig([App, Redis], { env: { REDIS_HOST: 'a', HOST: 'b' } })).warnings,
    ).toEqual(containing('reads HOST, while App.redis reads REDIS_HOST'));
  });

  it('is the hint where those are missing', async () => {
    expect(await checkConfig([App, Redis], { env: { REDIS_HOST: 'a' } })).toMatchObject({
      issues: [{ key: 'HOST', hint: expect.stringMatching(/REDIS_HOST.*@EnvPrefix\('REDIS_'\)/) }],
      warnings: [],
    });
  });

  it('is left alone where the prefixes are the same, or both are stated', async () => {
    @EnvPrefix('DB_')
    class Database extends Redis {}
    class Shop {
      @Nested(Database) main!: Database;
      @Nested(Database, { prefix: 'REPLICA_' }) replica!: Database;
    }
    expect(
      await checkConfig([Shop, Database], { env: { DB_HOST: 'a', REPLICA_HOST: 'b' } }),
    ).toMatchObject({ ok: true, warnings: [] });
  });
});

describe("a full name under a group's prefix", () => {
  class Db {
    @Env('DB_HOST') host: string = 'localhost';
    @Env('PORT', { type: t.port() }) port = 1;
  }

  it.each([
    [undefined, 'DATABASE_DB_HOST'],
    ['DB_', 'DB_DB_HOST'],
  ])('gets "Did you mean", and the fix (prefix %s)', (prefix, key) => {
    class App {
      @Nested(Db, { prefix }) database!: Db;
    }
    expect(warningsOf(App, { DB_HOST: 'db', PORT: '3000' })).toEqual([
      expect.stringMatching(new RegExp(`^DB_HOST is set .*Did you mean ${key}\\?.*prefix: ''`)),
    ]);
  });

  it('is left alone under a prefix that was meant', () => {
    class App {
      @Nested(Db, { prefix: 'REPLICA_' }) replica!: Db;
    }
    expect(warningsOf(App, { DB_HOST: 'db' })).toEqual([]);
  });
});
