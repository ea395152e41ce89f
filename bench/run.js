// Runs the sections side by side, in fresh processes, and prints the tables of docs/performance.md:
// node run.js [section ...] [--runs <processes a figure>]
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { buildApp } from './build-app.js';
import { SECTIONS } from './sections.js';
import { median } from './workload.js';

const PEERS =
  '@nestjs/core @nestjs/config zod nest-typed-config envalid dotenv pino winston yaml esbuild';
// Small and fixed: the time to read process.env grows with its size.
const ENV = { PATH: '/usr/bin', HOME: '/home/app', HOSTNAME: 'app', NODE_ENV: 'production' };

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string' } },
});
if (
  positionals.some((name) => !Object.hasOwn(SECTIONS, name)) ||
  !/^[1-9]\d*$/.test(values.runs ?? '1')
) {
  console.error(
    `Usage: node bench/run.js [${Object.keys(SECTIONS).join('|')} ...] [--runs <count>]`,
  );
  process.exit(2);
}

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'envconfig-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));

// A copy, not a link, so that it shares Nest and class-transformer with the peers.
rmSync(here('node_modules/nestjs-envconfig'), { recursive: true, force: true });
for (const part of ['dist', 'package.json']) {
  cpSync(here(`../${part}`), here(`node_modules/nestjs-envconfig/${part}`), { recursive: true });
}

const node = (args, cwd = scratch, env = ENV) => execFileSync(process.execPath, args, { cwd, env });

function timed(...command) {
  const start = performance.now();
  node(...command);
  return { ms: performance.now() - start };
}

/** Gives a function that takes one sample. A whole process is timed from here, and all else by itself. */
function samplerOf(command) {
  const [measure, ...args] = command.split(' ');
  if (measure === 'tool') return () => timed(args, here('..'), { ...ENV, NODE_ENV: 'development' });
  if (measure === 'app') {
    const file = buildApp(scratch, ...args);
    return () => timed([file]);
  }
  return () => JSON.parse(node(['--expose-gc', here('measure.js'), measure, ...args]));
}

/** The commands take turns, so that noise falls on all alike. */
function samplesOf(commands, runs) {
  const samplers = [...new Set(commands)].map((command) => [command, samplerOf(command)]);
  return Array.from({ length: runs }, () =>
    Object.fromEntries(samplers.map(([command, sample]) => [command, sample()])),
  );
}

function printSection({ title, columns, rows, runs, ratios }) {
  const count = Number(values.runs ?? runs);
  const samples = samplesOf(Object.values(rows).flat(), count);
  const figures = Object.values(rows).map((commands) =>
    Object.values(columns).map((unit, column) =>
      median(samples.map((sample) => sample[commands[column] ?? commands[0]][unit])),
    ),
  );
  const line = (cells) => console.log(`| ${cells.join(' | ')} |`);
  const show = (value) => value.toFixed(value < 100 ? 1 : 0);
  line([title, ...Object.keys(columns)]);
  line(['---', ...Object.keys(columns).map(() => '--:')]);
  Object.keys(rows).forEach((label, row) => line([label, ...figures[row].map(show)]));
  console.log(`\nMedians of ${count} processes.`);
  for (const [label, ratio] of Object.entries(ratios(...figures))) {
    console.log(`${ratio.toFixed(2)}  ${label}`);
  }
  console.log();
}

const versionOf = (name) =>
  `${name} ${JSON.parse(readFileSync(here(`node_modules/${name}/package.json`))).version}`;
console.log(`Node ${process.version} and ${cpus().length} cores of ${cpus()[0].model}.`);
console.log(`${PEERS.split(' ').map(versionOf).join(', ')}.\n`);
for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) {
  printSection(SECTIONS[name]);
}
