const OURS = 'nestjs-envconfig';
const COST = { ms: 'ms', 'heap, KiB': 'kib' };

/** A process gives one short sample, so it takes many. */
const MANY = 21;
/** A process gives the median of its own batches, or runs long enough to even out noise. */
const FEW = 5;

const app = (name) => [`app ${name} plain`, `app ${name} bundle`];
const loads = (name) => [`warm ${name}`, `again ${name}`];
const tenfold = (input, size) => [`scale ${input} ${size}`, `scale ${input} ${size / 10}`];

/**
 * The tables of docs/performance.md. `columns` gives the unit under each heading. A row has one
 * command for each column, or one for all. `ratios` gets the figures, row by row.
 */
export const SECTIONS = {
  process: {
    title: 'The whole process, ms',
    columns: { plain: 'ms', 'minified bundle': 'ms' },
    runs: MANY,
    rows: {
      [OURS]: app('envconfig'),
      '@nestjs/config, no validation': app('nest-config'),
      '@nestjs/config with zod': app('nest-config-zod'),
      'Nest with no config': app('nothing'),
    },
    ratios: (ours, bare, zod, nothing) => ({
      'plain, to no config': ours[0] / nothing[0],
      'plain, to bare @nestjs/config': ours[0] / bare[0],
      'plain, to that with zod': ours[0] / zod[0],
      'bundle, to no config': ours[1] / nothing[1],
      'bundle, to bare @nestjs/config': ours[1] / bare[1],
      'bundle, to that with zod': ours[1] / zod[1],
    }),
  },
  cold: {
    title: 'Cold start',
    columns: COST,
    runs: MANY,
    rows: {
      [OURS]: ['cold envconfig'],
      [`${OURS}, 4 of them secrets`]: ['cold envconfig secrets'],
      '@nestjs/config, no validation': ['cold nest-config'],
      '@nestjs/config with zod': ['cold nest-config-zod'],
      'nest-typed-config': ['cold nest-typed-config'],
      'envalid with dotenv': ['cold envalid'],
      'Nest with no config': ['cold nothing'],
    },
    ratios: ([ours], [withSecrets], [bare], [zod], [typed]) => ({
      'to the fastest validating Nest peer': ours / Math.min(zod, typed),
      'to bare @nestjs/config': ours / bare,
      'with secrets, to bare @nestjs/config': withSecrets / bare,
    }),
  },
  large: {
    title: 'Declare and first load',
    columns: COST,
    runs: MANY,
    rows: { [OURS]: ['first envconfig'], zod: ['first zod'] },
    ratios: ([ours], [zod]) => ({ 'to zod': ours / zod }),
  },
  again: {
    title: 'One more load, µs',
    columns: { Small: 'us', Large: 'us' },
    runs: 11,
    rows: { [OURS]: loads('envconfig'), 'a plain loop': loads('loop'), zod: loads('zod') },
    ratios: (ours, loop, zod) => ({
      'small, to the loop': ours[0] / loop[0],
      'small, to zod': ours[0] / zod[0],
      'large, to the loop': ours[1] / loop[1],
      'large, to zod': ours[1] / zod[1],
    }),
  },
  read: {
    title: 'Reading a value',
    columns: { ns: 'ns' },
    runs: FEW,
    rows: {
      [OURS]: ['read envconfig'],
      'a plain property': ['read plain'],
      'ConfigService.get': ['read nest-config-zod'],
    },
    ratios: ([ours], [plain]) => ({ 'to a plain property': ours / plain }),
  },
  log: {
    title: 'A log line',
    columns: { µs: 'us' },
    runs: FEW,
    rows: {
      '`redact`, with 40 secrets': ['log redact'],
      '`redact`, with 100 that share their start': ['log redact webhooks'],
      'pino writes it, to memory': ['log pino'],
      "`redactData` on winston's record, 40 secrets": ['log redactData'],
      'winston writes it, to memory': ['log winston'],
    },
    ratios: ([text], [shared], [pino], [data], [winston]) => ({
      'redact, to pino': text / pino,
      'shared start, to pino': shared / pino,
      'redactData, to winston': data / winston,
    }),
  },
  yaml: {
    title: 'A YAML file, ms',
    columns: { '500 keys': 'ms', '5,000 keys': 'ms' },
    runs: FEW,
    rows: {
      'one more load': ['yaml envconfig 500', 'yaml envconfig 5000'],
      'parsed by `yaml` alone': ['yaml yaml 500', 'yaml yaml 5000'],
    },
    ratios: (ours, parsed) => ({
      'to yaml, 500 keys': ours[0] / parsed[0],
      'to yaml, 5,000 keys': ours[1] / parsed[1],
      'ten times the keys': ours[1] / ours[0],
    }),
  },
  scale: {
    title: 'Input',
    columns: { ms: 'ms', 'ms, for a tenth of it': 'ms' },
    runs: FEW,
    rows: {
      '5,000 variables, all wrong': tenfold('wrong', 5000),
      '2,000 unset variables among 20,000 names': tenfold('unset', 2000),
      'a `.env` of 16 MiB, in short lines': tenfold('lines', 2 ** 24),
    },
    ratios: (wrong, unset, lines) => ({
      'ten times the wrong variables': wrong[0] / wrong[1],
      'ten times the unset variables': unset[0] / unset[1],
      'ten times the lines': lines[0] / lines[1],
    }),
  },
  cli: {
    title: 'On the sample app',
    columns: { ms: 'ms' },
    runs: FEW,
    rows: {
      '`nestjs-envconfig check`, from the sources': ['tool dist/esm/cli.js check'],
      '`nest build`': ['tool node_modules/@nestjs/cli/bin/nest.js build'],
    },
    ratios: ([check], [build]) => ({ 'to nest build': check / build }),
  },
};
