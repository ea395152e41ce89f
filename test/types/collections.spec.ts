import { t } from 'nestjs-envconfig';
import { configOf, load, read, refusal } from '../support/load.js';

describe('a list', () => {
  it.each([
    ['a.test, b.test,', ['a.test', 'b.test']],
    ['[a,b]', ['a', 'b']],
    ['[]', []],
    ['["a,b", " c", ""]', ['a,b', ' c', '']],
    ['[1.10, true]', ['1.10', 'true']],
    ['[::1]:80,[::2]:80', ['[::1]:80', '[::2]:80']],
    ['[::1],[::2]', ['[::1]', '[::2]']],
    ['[[::1]:80,[::2]:80]', ['[::1]:80', '[::2]:80']],
    ['[::1]', ['[::1]']],
  ])('reads %s', (text, items) => {
    expect(read(t.list(), text)).toEqual(items);
  });

  it.each([
    ['["a","b",]', 'not valid JSON'],
    ["['a','b']", 'double quotes'],
    ['"a,b"', 'keeps quotes'],
    ['["a",null]', 'null'],
  ])('refuses %s', (text, message) => {
    expect(refusal(t.list(), text)).toContain(message);
  });

  it('keeps the quotes of its items only under verbatim', () => {
    const text = "'self','unsafe-inline'";
    expect(read(t.list(), text, { verbatim: true })).toEqual(["'self'", "'unsafe-inline'"]);
    expect(refusal(t.list(), text)).toMatch(/JSON.*verbatim/);
    expect(refusal(t.list(), text)).not.toMatch(/docker/i);
  });

  it('keeps the digits of large integers in a JSON array', () => {
    expect(read(t.list(t.bigint()), '[9007199254740993]')).toEqual([9007199254740993n]);
  });

  it('names the item that is wrong', () => {
    expect(refusal(t.list(t.port()), '80, http')).toContain(
      'item 2 "http" is not an integer for VALUE',
    );
  });

  it('splits at its own sep before the separator option', () => {
    const Config = configOf({
      A: { type: t.list() },
      B: { type: t.list(undefined, { sep: '|' }) },
    });
    const config = load(Config, { A: 'a,b;c', B: 'a;b|c' }, { separator: ';' });
    expect({ ...config }).toEqual({ A: ['a,b', 'c'], B: ['a;b', 'c'] });
  });

  it('holds lists and JSON', () => {
    expect(read(t.list(t.list(t.int())), '[[1,2],[3]]')).toEqual([[1, 2], [3]]);
    expect(read(t.list(t.json()), '[{"a":1},"b",null]')).toEqual([{ a: 1 }, 'b', null]);
  });
});

describe('a map', () => {
  it('splits each entry at its first kvSep', () => {
    expect(read(t.map(), 'eu:https://a.test:8443')).toEqual({ eu: 'https://a.test:8443' });
    expect(read(t.map(t.int(), { sep: ';', kvSep: '=' }), 'a = 1; b=2;')).toEqual({ a: 1, b: 2 });
  });

  it('reads a JSON object', () => {
    expect(read(t.map(t.duration()), '{ "a:b": "1s", "c": "2s" }')).toEqual({
      'a:b': 1000,
      c: 2000,
    });
  });

  it.each(['__proto__:x', '{"__proto__":"x"}'])('keeps %s as plain data', (text) => {
    const map = read(t.map(), text);
    expect(Object.entries(map)).toEqual([['__proto__', 'x']]);
    expect(Object.getPrototypeOf(map)).toBe(Object.prototype);
  });

  it.each([
    [t.map(), 'a:1,a:2', 'the key of entry 2 "a" is repeated'],
    [t.map(), '{"a":1,"\\u0061":2}', 'is repeated'],
    [t.map(undefined, { key: t.int() }), '1:a,01:b', 'is repeated'],
    [t.map(undefined, { key: t.oneOf(['eu']) }), 'us:a', 'not one of eu'],
    [t.map(), 'https://a.test', 'no key:value in entry 1'],
    [t.map(), 'a=1', 'no key:value in entry 1'],
    [t.map(t.int()), 'a:x', 'entry 1 "x" is not an integer'],
  ])('refuses a bad entry (%#)', (type, text, message) => {
    expect(refusal(type, text)).toContain(message);
  });
});

describe('JSON', () => {
  it('is frozen to any depth', () => {
    const value = read(t.json(), '{"a":[{"b":1}]}');
    expect(value).toEqual({ a: [{ b: 1 }] });
    expect([value, value.a, value.a[0]].every(Object.isFrozen)).toBe(true);
  });

  it('refuses an integer that it would round, but not its digits in text or a fraction', () => {
    expect(refusal(t.json(), '{"id":9007199254740993}')).toContain('too large to be exact');
    expect(read(t.json(), '["9007199254740993",0.12345678901234567]')).toHaveLength(2);
  });

  it.each(['1e400', '[-1E+400]', '{"a":1e-400}', '[9007199254740993.0]'])('refuses %s', (text) => {
    expect(refusal(t.json(), text)).toContain('too large to be exact, or too close to zero');
  });

  it('nests 64 deep and no more', () => {
    const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
    expect(read(t.json(), nested(64))).toHaveLength(1);
    expect(refusal(t.json(), nested(65))).toContain('limit of 64');
    expect(refusal(t.json(), nested(500_000))).toContain('limit of 64');
  });
});
