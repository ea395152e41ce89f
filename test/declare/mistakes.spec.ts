import { Env, Nested, NestedList, t } from 'nestjs-envconfig';
import { z } from 'zod';
import { configOf, issuesOf } from '../support/load.js';

function expectMistake(Config, fix, env = {}) {
  const issues = issuesOf(Config, env);
  expect(issues).toMatchObject([{ code: 'definition' }]);
  expect(`${issues[0].message} ${issues[0].hint}`).toContain(fix);
}

it.each([
  [{}, 'emitted no metadata'],
  [{ default: 'text' }, 'add a type option'],
  [{ type: undefined }, 'circular import'],
  [{ type: t.list(undefined) }, 'circular import'],
  [{ type: t.json(undefined) }, 'circular import'],
  [{ type: t.int }, 'not a t.*() call'],
  [{ type: Number }, 'not a t.*() call'],
  [{ type: t.oneOf([]) }, 'no members'],
  [{ type: t.oneOf(['a', 'A'], { ignoreCase: true }) }, 'only in letter case'],
  [{ type: t.int({ bits: 0 }) }, 'as bits'],
  [{ type: t.duration({ unit: 'years' }) }, 'as unit'],
  [{ type: t.duration({ unit: 'years' }), default: 1 }, 'as unit'],
  [{ type: t.duration(), default: '30' }, 'Write 30s'],
  [{ type: t.int(), devDefault: 'x' }, 'devDefault value "x" is not an integer'],
  [{ type: t.port(), default: 99_999 }, 'exceeds max=65535'],
  [{ type: t.url(), default: '' }, 'required: false'],
  [{ type: t.string(), min: 1 }, 'min=1 does not apply to string'],
  [{ type: t.string(), min: 'a' }, 'min=a does not apply to string'],
  [{ type: t.int(), minLength: 1 }, 'it is for text, lists'],
  [{ type: t.list(), pattern: /a/ }, 'it is for text'],
  [{ type: z.string(), max: 1 }, 'does not apply'],
  [{ type: t.duration(), min: 'soon' }, 'min=soon is not a duration'],
  [{ type: t.int(), min: 2, max: 1 }, 'no value can pass'],
  [{ type: t.string(), aliases: 'OTHER' }, 'array of names'],
])('names the fix for bad options, though the variable is set (%#)', (options, fix) => {
  expectMistake(configOf({ VALUE: options }), fix, { VALUE: '1' });
});

it('names the fix for an array, a union and an unknown class', () => {
  class List {
    @Env() tags: string[] = [];
  }
  class Union {
    @Env() port: number | undefined;
  }
  class Unknown {
    @Env() cache!: Map<string, string>;
  }
  expectMistake(List, 't.list()');
  expectMistake(Union, 'add a type option');
  expectMistake(Unknown, 'no parser for Map');
});

it('names @Nested for @Env on a config class', () => {
  class Database {
    @Env() host!: string;
  }
  class App {
    @Env() database!: Database;
  }
  expectMistake(App, '@Nested(Database)');
});

it('finds classes that are nested in a circle', () => {
  class A {}
  class B {}
  Nested(B)(A.prototype, 'b');
  NestedList(A)(B.prototype, 'a');
  expectMistake(A, 'circle (A > B > A)');
});

it('finds a class that a circular import left undefined', () => {
  class App {
    @Nested(undefined) database!: object;
  }
  expectMistake(App, 'circular import');
  expectMistake(undefined, 'circular import');
});

it('finds a class with no @Env field, and an instance in place of a class', () => {
  class Empty {}
  expectMistake(Empty, 'Empty has no @Env field');
  expectMistake(new Empty(), 'not an instance');
});

it('finds a decorator where it cannot work', () => {
  class Static {
    @Env() static port: number = 1;
  }
  class Twice {
    @Env('A') @Env('B') name!: string;
  }
  class Getter {
    @Env() get url() {
      return 'derived';
    }
  }
  expectMistake(Getter, 'a getter or a method');
  expectMistake(Static, 'plain instance field');
  expectMistake(Twice, 'aliases');
});

it('finds an initializer that reads a field before it is loaded', () => {
  class App {
    @Env() host!: string;
    upper = this.host.toUpperCase();
  }
  expectMistake(App, 'use a getter');
});

it('says which compiler option standard decorators lack', () => {
  expect(() => Env()(undefined, { kind: 'field', name: 'port' })).toThrow('experimentalDecorators');
});

it('reports a mistake together with the other problems', () => {
  const Config = configOf({ A: {}, B: { type: t.int() } });
  expect(issuesOf(Config).map(({ code }) => code)).toEqual(['definition', 'missing']);
});
