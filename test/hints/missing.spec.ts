import { resolve } from 'node:path';
import { t } from 'nestjs-envconfig';
import * as v from 'valibot';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { configOf, issuesOf, warningsOf } from '../support/load.js';

const hintOf = (field, env = {}, options = {}) =>
  issuesOf(configOf({ SIZE: field }), env, options)[0].hint;

it('says where each path that was not found would be', () => {
  const options = { envFilePath: ['no.env', '/no/.env'], secretsDir: '../no-secrets' };
  expect(hintOf({ type: t.int() }, {}, options)).toBe(
    `Looked for and not found: ../no-secrets (${resolve('../no-secrets')}), no.env (${resolve('no.env')}), /no/.env`,
  );
});

it("says that NODE_ENV is not set, whatever a field's default is", () => {
  const Config = configOf({
    NODE_ENV: { type: t.string(), default: 'development' },
    SIZE: { type: t.int(), devDefault: 1 },
  });
  const needs = 'Its devDefault needs NODE_ENV=development or test.';
  const unset = `${needs} NODE_ENV is not set, and a field's default does not set it.`;
  const hints = [undefined, '', 'staging'].map(
    (NODE_ENV) => issuesOf(Config, { NODE_ENV })[0].hint,
  );
  expect(hints).toEqual([unset, unset, needs]);
});

describe("a schema's default", () => {
  const words =
    'The default in the schema of SIZE is not used, as a schema gets only what is set. Give the field a default.';
  const size = z.coerce.number().default(25);

  it.each([
    size,
    size.transform(String).readonly(),
    z.string().prefault('25'),
    z3.coerce.number().default(25).transform(String),
    v.pipe(v.optional(v.string(), '25'), v.transform(Number)),
    t.secret(size),
  ])('is the hint of a missing variable (%#)', (type) => {
    expect(hintOf({ type })).toBe(words);
  });

  it('is a warning where the field is left undefined', () => {
    expect(warningsOf(configOf({ SIZE: { type: size, required: false } }))).toEqual([
      `${words} [declaration]`,
    ]);
  });

  it('gets no word where the field has a value, or the schema has none', () => {
    const Config = configOf({ A: { type: size, default: 25 }, B: { type: size } });
    expect(warningsOf(Config, { B: '1' })).toEqual([]);
    const plain = [z.string().optional(), z.enum(['a']), z3.string(), v.optional(v.string())];
    expect(plain.flatMap((type) => hintOf({ type }) ?? [])).toEqual([]);
  });
});
