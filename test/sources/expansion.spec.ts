import { checkConfig, dump, t } from 'nestjs-envconfig';
import { fileWith } from '../support/files.js';
import { configOf, issuesOf, load, reportOf } from '../support/load.js';

const text = { type: t.string() };
const A = configOf({ A: text });
const from = (...files) => ({ envFilePath: files.map((content) => fileWith(content)) });

it.each([
  ['in any line order', 'A=http://${HOST}/x\nHOST=h', {}, 'http://h/x'],
  ['against the winning value', 'A="${B}"\nB=file', { B: 'shell' }, 'shell'],
  ['to a fallback', 'A=${B:-x y}${C:-}', { C: '' }, 'x y'],
  ['to a nested fallback', 'A=${B:-${C:-${D}}}!', { C: 'c' }, 'c!'],
  ['and never scans the result', 'A=${B}', { B: '${C}\\n', C: 'c' }, '${C}\\n'],
  ['and keeps a single-quoted value whole', "A=${B}\nB='${C}'", {}, '${C}'],
  ['only in variables that are read', 'A=a\nB=${NOPE}${B}', {}, 'a'],
  ['to the fallback of a variable itself', 'A=${A:-x}', {}, 'x'],
  ['in a cycle that the shell breaks', 'A=${B}\nB=${A}', { B: 'b' }, 'b'],
  ['${B-x} where B is unset', 'A=${B-http://a-b}', {}, 'http://a-b'],
  ['${B-x} where B is empty', 'A=<${B-free}>', { B: '' }, '<>'],
  ['${B-x} where B is set', 'A=${B-free}', { B: 'paid' }, 'paid'],
  ['a name with a hyphen that is set', 'A=${B-free}', { B: 'b', 'B-free': 'whole' }, 'whole'],
  ['a name with a hyphen before :-', 'A=${B-c:-x}', { B: 'b' }, 'x'],
  ['${B:+x}', 'A=<${B:+-${B}}${C:+c}${D:+d}>', { B: 'b', C: '' }, '<-b>'],
  ['${B+x}', 'A=<${C+c}${D+d}>', { C: '' }, '<c>'],
  ['${B:?x} where B is set', 'A=${B:?${NOPE}}${C?no}', { B: 'b', C: '' }, 'b'],
  ['beside a bare $ and braces', 'A=$B{}}$${B}', { B: 'b' }, '$B{}}$b'],
])('expands %s', (_how, content, env, value) => {
  expect(load(A, env, from(content)).A).toBe(value);
});

it('lets a variable see itself in the other sources', () => {
  expect(load(A, {}, from('A=${A:-x}:local', 'A=base')).A).toBe('base:local');
});

it('lets a new name refer to its alias', () => {
  const Config = configOf({ NEW: { ...text, aliases: ['OLD'] } });
  expect(load(Config, {}, from('NEW=${OLD}!\nOLD=a')).NEW).toBe('a!');
});

it('counts a value that expands to nothing as unset', () => {
  expect(load(A, {}, from('A=${B:-}', 'A=next')).A).toBe('next');
});

it('can be turned off, which leaves the escapes', () => {
  expect(load(A, {}, { ...from('A="${B}\\n"'), expandVariables: false }).A).toBe('${B}\n');
});

it.each([
  ['A=http://${HOST}/x', 'A refers to ${HOST}, which is not set'],
  ['A=${B}\nB=${C}', 'A needs B, and B refers to ${C}'],
  ['A=${A}x', 'A refers to ${A}'],
  ['A=${B}\nB=${A}', 'cycle of references (A > B > A)'],
  ['A=${B', 'single quotes'],
  ['A=${B:-x', 'starts no ${NAME}'],
  ['A=${B:=x}', 'starts no ${NAME}'],
  ['A=${B:?set it in CI}', 'A refers to ${B}, which is not set: set it in CI'],
  ['A=${B?}', 'A refers to ${B}, which is not set'],
  ['A=${B:?oops}\nB=', 'A refers to ${B}, which is empty: oops'],
  ['A=x${DB_PASSWORD}\nDB_PASSWORD=', 'write ${DB_PASSWORD:-} if it may be empty'],
])('reports %j', (content, message) => {
  expect(issuesOf(A, {}, from(content))).toHaveLength(1);
  expect(reportOf(A, {}, from(content))).toContain(message);
});

it.each(['${DB_PASSWORD-kite42}', '${DB_PASSWORD:-kite42}', '${PW-kite42}${NOPE}', '${PW-kite42'])(
  "shows no secret's fallback in %s",
  async (value) => {
    const result = await checkConfig(A, { env: {}, strict: true, ...from(`A=${value}`) });
    expect(JSON.stringify(result)).not.toContain('kite');
  },
);

it('finds a secret through its NAME_FILE', () => {
  const config = load(A, { DB_PASSWORD_FILE: fileWith('kite42\n') }, from('A=x${DB_PASSWORD}'));
  expect([config.A, dump(config).A]).toEqual(['xkite42', '[*****]']);
});

describe('on hostile shapes', () => {
  const MEGABYTE = 2 ** 20;
  const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join('\n');
  const chain = (depth, line) => `A=\${V1}\n${lines(depth - 1, (n) => line(n + 1))}\nV${depth}=end`;
  const link = (n) => `V${n}=\${V${n + 1}}`;
  const double = (n) => `V${n}=\${V${n + 1}}\${V${n + 1}}`;

  it.each([
    ['spaces', `A=a${' '.repeat(MEGABYTE)}#`, 'a'],
    ['a line of spaces', `${' '.repeat(MEGABYTE)}\nA=a`, 'a'],
    ['100,000 lines', `${lines(100_000, (n) => `V${n}=${n}`)}\nA=a`, 'a'],
    ['64 references in a chain', chain(64, link), 'end'],
    [
      'empty references that double',
      chain(60, (n) => double(n).replaceAll('}', ':-}'))
        .replace('=end', '=')
        .replace('{V1}', '{V1:-a}'),
      'a',
    ],
  ])('reads %s', (_shape, content, value) => {
    expect(load(A, {}, from(content)).A).toBe(value);
  });

  it.each([
    ['quotes', `A=${'"'.repeat(MEGABYTE)}`, 'text follows'],
    ['open quotes', lines(100_000, () => 'A="x'), 'more lines cannot be read'],
    ['${', `A=${'${'.repeat(MEGABYTE / 2)}`, 'starts no'],
    ['fallbacks', `A=${'${B:-'.repeat(200_000)}`, 'limit of 64'],
    ['65 references in a chain', chain(65, link), 'limit of 64'],
    ['10,000 references in a chain', chain(10_000, link), 'limit of 64'],
    ['references that double', chain(60, double), 'limit of 1 MiB'],
    ['a file of 16 MiB and a byte', Buffer.alloc(16 * MEGABYTE + 1, '#'), 'limit of 16 MiB'],
  ])('refuses %s', (_shape, content, message) => {
    expect(reportOf(A, {}, from(content))).toContain(message);
  });
});
