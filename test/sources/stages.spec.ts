import { join } from 'node:path';
import { t } from 'nestjs-envconfig';
import { directoryWith } from '../support/files.js';
import { configOf, load, reportOf, warningsOf } from '../support/load.js';

const Config = configOf({ DB: { type: t.string() }, LEVEL: { type: t.string(), default: 'none' } });
const stages = { '.env.dev': 'DB=dev', '.env.live': 'DB=live', '.env.test': 'DB=test' };
function optionsWith(base, path = '.env.${APP_ENV:-dev}', more = {}) {
  const directory = directoryWith({ ...stages, '.env': base });
  return { envFilePath: [{ path: join(directory, path), ...more }, join(directory, '.env')] };
}

it.each([
  ['its fallback', '', {}, 'dev'],
  ['the environment', 'APP_ENV=test', { APP_ENV: 'live' }, 'live'],
  ['a later file', 'APP_ENV=test', {}, 'test'],
  ["a later file's own reference", 'APP_ENV=${TIER}', { TIER: 'live' }, 'live'],
  ['a stage that has no file', '', { APP_ENV: 'other' }, 'base'],
])('chooses a file by %s', (_by, line, env, DB) => {
  const options = { ...optionsWith(`DB=base\nLEVEL=base\n${line}`), strict: true };
  expect({ ...load(Config, env, options) }).toEqual({ DB, LEVEL: 'base' });
  expect(warningsOf(Config, env, options)).toEqual([]);
});

it('skips a path whose reference is unset, with a warning or as the hint', () => {
  expect(warningsOf(Config, {}, optionsWith('DB=base', '.env.${APP_ENV}'))).toEqual([
    expect.stringMatching(
      /\.env\.\$\{APP_ENV\} is skipped: the path refers to \$\{APP_ENV\}, which is not set/,
    ),
  ]);
  expect(reportOf(Config, {}, optionsWith('', '.env.${APP_ENV}'))).toMatch(
    /1 problem.*is skipped/s,
  );
});

it.each([
  ['.env.${APP_ENV}', { required: true }, 'which is not set'],
  ['.env.${APP_ENV:?name a stage}', {}, 'name a stage'],
  ['.env.${APP_ENV:-other}', { required: true }, '.env.other'],
])('fails for %s with %j', (path, more, words) => {
  expect(reportOf(Config, {}, optionsWith('DB=base', path, more))).toContain(words);
});

it('shows no secret that went into a path, and expands none with expandVariables: false', () => {
  const options = optionsWith('', '.env.${API_TOKEN}');
  expect(reportOf(Config, { API_TOKEN: 'kite42' }, options)).not.toContain('kite42');
  expect(load(Config, {}, { ...optionsWith('DB=base'), expandVariables: false }).DB).toBe('base');
});
