// Runs every measure side by side, in fresh processes, and prints Markdown tables of the medians:
// node run.js [processes a row] [a word of the titles to run]
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median } from './workload.js';

const RUNS = Number(process.argv[2] ?? 21);
const ONLY = process.argv[3] ?? '';
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'envconfig-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));

// A copy, not a link, so that it shares Nest and class-transformer with the peers.
rmSync(here('node_modules/nestjs-envconfig'), { recursive: true, force: true });
for (const part of ['dist', 'package.json']) {
  cpSync(here(`../${part}`), here(`node_modules/nestjs-envconfig/${part}`), { recursive: true });
}

/** Prints a table, and the ratios of its rows. The rows take turns, so that noise falls on all alike. */
function table(title, columns, rows, ratios) {
  if (!title.includes(ONLY)) return;
  const samples = rows.map(() => []);
  for (let run = 0; run < RUNS; run++) {
    rows.forEach(([, args], row) => {
      const command = ['--expose-gc', here('measure.js'), ...args.split(' ')];
      // A small, fixed environment: the time to read process.env grows with its size.
      const env = { PATH: '/usr/bin', HOME: '/home/app', HOSTNAME: 'app', NODE_ENV: 'production' };
      samples[row].push(JSON.parse(execFileSync(process.execPath, command, { cwd: scratch, env })));
    });
  }
  const medians = samples.map((all) =>
    Object.fromEntries(
      Object.keys(columns).map((key) => [key, median(all.map((one) => one[key]))]),
    ),
  );
  const line = (cells) => console.log(`| ${cells.join(' | ')} |`);
  line([title, ...Object.values(columns)]);
  line(['---', ...Object.keys(columns).map(() => '--:')]);
  const show = (value) => value.toFixed(value < 100 ? 1 : 0);
  rows.forEach(([label], row) => line([label, ...Object.values(medians[row]).map(show)]));
  console.log();
  const times = medians.map((row) => Object.values(row)[0]);
  for (const [label, ratio] of Object.entries(ratios(...times))) {
    console.log(`${ratio.toFixed(2)}  ${label}`);
  }
  console.log();
}

const versionOf = (name) =>
  `${name} ${JSON.parse(readFileSync(here(`node_modules/${name}/package.json`))).version}`;
console.log(
  `Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}, medians of ${RUNS} processes.`,
);
console.log(
  `${['@nestjs/core', '@nestjs/config', 'zod', 'nest-typed-config', 'envalid', 'dotenv', 'pino', 'yaml'].map(versionOf).join(', ')}.\n`,
);

const COST = { ms: 'ms', kib: 'heap, KiB' };
const OURS = 'nestjs-envconfig';

table(
  'Cold start',
  COST,
  [
    [OURS, 'cold envconfig'],
    ['@nestjs/config, no validation', 'cold nest-config'],
    ['@nestjs/config with zod', 'cold nest-config-zod'],
    ['nest-typed-config', 'cold nest-typed-config'],
    ['envalid with dotenv', 'cold envalid'],
    ['Nest with no config', 'cold nothing'],
    [`${OURS}, with 4 secrets`, 'cold envconfig secrets'],
  ],
  (ours, bare, ...validating) => ({
    'to the fastest validating Nest peer': ours / Math.min(...validating.slice(0, 2)),
    'to bare @nestjs/config': ours / bare,
    'with secrets, to bare @nestjs/config': validating.at(-1) / bare,
  }),
);

table(
  'Large: declare and first load',
  COST,
  [
    [OURS, 'first envconfig'],
    ['zod', 'first zod'],
  ],
  (ours, zod) => ({ 'to zod': ours / zod }),
);

for (const [title, measure] of [
  ['Large: loads 2 to 31', 'again'],
  ['Small: one more load', 'warm'],
]) {
  const rows = [
    [OURS, 'envconfig'],
    ['a hand-written loop', 'loop'],
    ['zod', 'zod'],
  ];
  table(
    title,
    { us: 'µs' },
    rows.map(([label, name]) => [label, `${measure} ${name}`]),
    (ours, loop, zod) => ({ 'to zod': ours / zod, 'to the loop': ours / loop }),
  );
}

table(
  'Reading a value',
  { ns: 'ns' },
  [
    [OURS, 'read envconfig'],
    ['a plain property', 'read plain'],
    ['ConfigService.get', 'read nest-config-zod'],
  ],
  (ours, plain) => ({ 'to a plain property': ours / plain }),
);

table(
  'A log line',
  { us: 'µs' },
  [
    ['redact, with 40 secrets', 'line envconfig'],
    ['redact, with 100 that share their start', 'line envconfig webhooks'],
    ['pino writes it', 'line pino'],
  ],
  (ours, shared, pino) => ({ 'to pino': ours / pino, 'shared start, to pino': shared / pino }),
);

table(
  'A YAML file',
  { ms: 'ms' },
  [500, 5000].flatMap((keys) => [
    [`${keys} keys, one more load`, `yaml envconfig ${keys}`],
    [`${keys} keys, parsed by yaml`, `yaml yaml ${keys}`],
  ]),
  (few, fewParsed, many, manyParsed) => ({
    'to yaml, 500 keys': few / fewParsed,
    'to yaml, 5000 keys': many / manyParsed,
    'ten times the keys': many / few,
  }),
);

table(
  'Ten times the input',
  { ms: 'ms' },
  [
    ['500 variables, all wrong', 'scale wrong 500'],
    ['5,000 variables, all wrong', 'scale wrong 5000'],
    ['200 unset among 2,000 names', 'scale unset 200'],
    ['2,000 unset among 20,000 names', 'scale unset 2000'],
    ['a .env of 1.6 MiB', `scale lines ${2 ** 24 / 10}`],
    ['a .env of 16 MiB', `scale lines ${2 ** 24}`],
  ],
  (...ms) => ({ wrong: ms[1] / ms[0], unset: ms[3] / ms[2], lines: ms[5] / ms[4] }),
);
