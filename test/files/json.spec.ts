import fc from 'fast-check';
import { checkConfig, t } from 'nestjs-envconfig';
import { configFile } from 'nestjs-envconfig/files';
import { writeFileSync } from 'node:fs';
import { fileWith } from '../support/files.js';
import { configOf, issuesOf, load, refusal, reportOf } from '../support/load.js';

const Config = configOf({ value: { type: t.json(), required: false } });
const json = (content) => ({ files: [configFile(fileWith(content, 'a.json'))] });

it.each([
  '[INFO] ready',
  '[2026-01-01 10:00] [api] up',
  '[a-z]+',
  '[::1]:80',
  '{name}, welcome',
  '{{name}} joined',
  '"Hello" she said',
])('gives t.json the text %s', (value) => {
  expect(load(Config, {}, json(JSON.stringify({ value }))).value).toBe(value);
});

it.each([
  '[a, b]',
  '[1, 2',
  '[1, 2]]',
  '[1], [2]',
  '[1] // one',
  '{a: 1};',
  '{"a": 1,}',
  '{"a": 1} x',
  '{{name}}',
  '"a": 1',
  '"a", "b"',
])('does not take %s, which is JSON with a slip, for text', (value) => {
  const [{ message }] = issuesOf(Config, {}, json(JSON.stringify({ value })));
  expect(message).toContain('not valid JSON');
});

it.each(['"C:\\Users"', '"C:\\users"', '"C:\\temp\\"'])('names the backslash in %s', (text) => {
  expect(issuesOf(Config, {}, json(`{\n"value": ${text},\n"next": 1\n}`))).toMatchObject([
    { source: expect.stringMatching(/:2$/), hint: 'In JSON, write a backslash as \\\\.' },
  ]);
});

it('names the backslash in a variable too, and not where the slip is another', () => {
  expect(refusal(t.json(), '{"a":"C:\\Users"}')).toContain('write a backslash as');
  expect(refusal(t.list(), '["C:\\users"]')).toContain('write a backslash as');
  expect(refusal(t.json(), '{"a":"C:\\\\Users",}')).not.toContain('backslash');
  expect(issuesOf(Config, {}, json('{"value":"C:\\\\Users",}'))[0].hint).not.toContain('backslash');
});

it('takes and refuses a file as JSON.parse does', async () => {
  const expectedOf = (text) => {
    try {
      return JSON.parse(text).value;
    } catch {
      return 'the file is not valid JSON';
    }
  };
  const path = fileWith('', 'a.json');
  const slip = fc.constantFrom('', '', ...',:"[]{}\\ \n\u00a0x0-.');
  const data = fc.array(fc.oneof(fc.nat(99), fc.boolean(), fc.constant({ a: [null, 'b"', {}] })));
  const property = fc.asyncProperty(
    data,
    fc.nat(),
    fc.nat(1),
    slip,
    async (value, n, cut, typed) => {
      const sound = `${JSON.stringify(value)}}`;
      const at = n % (sound.length + 1);
      const text = `{"value":${sound.slice(0, at)}${typed}${sound.slice(at + cut)}`;
      writeFileSync(path, text);
      const options = { files: [configFile(path)] };
      const { issues } = await checkConfig(Config, { env: {}, ...options });
      const outcome = issues.length > 0 ? issues[0].message : load(Config, {}, options).value;
      expect(outcome).toEqual(expectedOf(text));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 400 });
});

it.each([
  ['"Hello ${name}"', 'as \\u0024{'],
  ['"Hello ${"', 'as \\u0024{'],
  ['"C:\\temp\\new"', 'write a backslash as \\\\'],
  ['"${HOST}/$HOST"', 'verbatim: true'],
])('gives a hint on %s that JSON can follow', (text, words) => {
  const options = { ...json(`{"value": ${text}}`), failOnWarning: true };
  const report = reportOf(configOf({ value: { type: t.string() } }), { HOST: 'a' }, options);
  expect(report).toContain(words);
  expect(report).not.toContain('single quotes');
});
