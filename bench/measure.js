// One measurement, in a process of its own: node measure.js <measure> <contender> [argument]
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { boot, verify } from './app.js';
import { costOf, timeOf } from './timing.js';
import { byGroup, envFileOf, large, otherNames, randomNames, small } from './workload.js';

const [measure, name, argument] = process.argv.slice(2);
const contender = (file = name) => import(`./contenders/${file}.js`);
// No peer looks for a .env file in a plain load.
const NO_FILE = { envFilePath: false, failOnWarning: true };
const BASE = { pid: 4242, hostname: 'shop-7d9f8c6b5-x2x4q' };

/** The `small` or the `large` workload, set in the environment. */
function environment(size) {
  const variables = { small, large }[size]();
  for (const other of size === 'large' ? otherNames() : []) process.env[other] = '10.0.0.1';
  for (const { key, text, isSet = true } of variables) if (isSet) process.env[key] = text;
  return variables;
}

const MEASURES = {
  async cold() {
    const variables = small(50, argument === 'secrets');
    writeFileSync('.env', envFileOf(variables));
    await boot({ module: () => ({}) });
    const { result, cost } = await costOf(async () => {
      const subject = (await contender()).setUp(variables);
      return [subject, await boot(subject)];
    });
    verify(...result, variables);
    return cost;
  },

  async first() {
    const variables = environment('large');
    const { setUp } = await contender();
    const { result, cost } = await costOf(() => {
      const subject = setUp(variables);
      return [subject, subject.load(NO_FILE)];
    });
    verify(...result, variables);
    return cost;
  },

  /** The mean of loads 2 to 31, as an app or a test file makes a few, and not thousands. */
  async again() {
    const variables = environment('large');
    const subject = (await contender()).setUp(variables);
    verify(subject, subject.load(NO_FILE), variables);
    const start = performance.now();
    for (let count = 0; count < 30; count++) subject.load(NO_FILE);
    return { us: ((performance.now() - start) * 1000) / 30 };
  },

  async warm() {
    const variables = environment('small');
    const subject = (await contender()).setUp(variables);
    const load = () => subject.load(NO_FILE);
    verify(subject, load(), variables);
    return { us: timeOf(load, 100) };
  },

  async read() {
    const variables = environment('small');
    const plain = Object.fromEntries(variables.map(({ field, value }) => [field, value]));
    const config =
      name === 'plain'
        ? JSON.parse(JSON.stringify(plain))
        : await boot((await contender()).setUp(variables));
    // Read through an array, so that the compiler cannot lift the read out of the loop.
    const holders = [config, config];
    const read = name.startsWith('nest-config')
      ? (holder) => holder.get('SETTING42_INT')
      : (holder) => holder.setting42Int;
    let total = 0;
    const us = timeOf(() => {
      let sum = 0;
      for (let n = 0; n < 1000; n++) sum += read(holders[n & 1]);
      total = sum;
    }, 200);
    assert.equal(total, 1000 * 42 * 7);
    return { ns: us };
  },

  /** A line of 300 bytes with no secret in it: written by a logger, or searched for secrets. */
  async log() {
    const logger = await LOGGERS[{ redact: 'pino', redactData: 'winston' }[name] ?? name]();
    const request = {
      id: 'c0ffee42-7d1e-4b8a-9f3c-5a6b7c8d9e0f',
      method: 'GET',
      url: 'https://hooks.shop.test/in/4242?page=2',
      remoteAddress: '10.12.0.7',
    };
    const write = () =>
      logger.write('request completed', {
        request,
        statusCode: 200,
        responseTime: 12,
        context: 'Orders',
      });
    write();
    const { line, logged = line } = logger;
    assert.ok(Math.abs(line.length - 300) < 15, `the line has ${line.length} bytes`);
    if (name in LOGGERS) return { us: timeOf(write, 5000) };

    const { dataRedactor, redactor } = await import('nestjs-envconfig');
    // Webhooks share their start with each other, and with the URL in the line.
    const [count, start] =
      argument === 'webhooks' ? [100, 'https://hooks.shop.test/in/'] : [40, ''];
    const secrets = randomNames(count, 3).map((text, n) => ({
      kind: 'text',
      field: `secret${n}`,
      fallback: `${start}${btoa(text.slice(5))}/+`,
    }));
    const config = (await contender('envconfig')).setUp(secrets).load(NO_FILE);
    const redact = (name === 'redact' ? redactor : dataRedactor)(config);
    assert.deepEqual(redact(logged), logged);
    assert.equal(redact(secrets[7].fallback), '[*****]');
    return { us: timeOf(() => redact(logged), 5000) };
  },

  /** A YAML file with `argument` keys in groups of ten: parsed by `yaml`, or loaded. */
  async yaml() {
    const variables = small(Number(argument)).map((variable, n) => ({
      ...variable,
      group: `group${Math.floor(n / 10)}`,
      prefix: '',
    }));
    const blocks = Array.from(
      byGroup(variables),
      ([group, members]) =>
        `${group}:\n${members.map(({ field, text }) => `  ${field}: ${text}\n`).join('')}`,
    );
    writeFileSync('config.yaml', blocks.join(''));
    const calls = Math.ceil(2000 / variables.length);
    if (name === 'yaml') {
      const { parse } = await import('yaml');
      return { ms: timeOf(() => parse(readFileSync('config.yaml', 'utf8')), calls) / 1000 };
    }
    const { configFile } = await import('nestjs-envconfig/files');
    const subject = (await contender()).setUp(variables);
    const load = () => subject.load({ ...NO_FILE, files: [configFile('config.yaml')] });
    verify(subject, load(), variables);
    return { ms: timeOf(load, calls) / 1000 };
  },

  /** Declares and loads once. `name` is the kind of input, and `argument` its size. */
  async scale() {
    const { setUp } = await contender('envconfig');
    const { variables, lines, problems = 0 } = INPUTS[name](Number(argument));
    writeFileSync('large.env', lines);
    const { result, cost } = await costOf(() => {
      try {
        setUp(variables).load({ envFilePath: 'large.env', failOnWarning: true });
        return [];
      } catch (error) {
        return error.issues;
      }
    });
    assert.equal(result.length, problems);
    return cost;
  },
};

/** Each keeps its last `line`. winston's `logged` is the record that its last format gets. */
const LOGGERS = {
  async pino() {
    const { default: pino } = await import('pino');
    const logger = pino({ base: BASE }, { write: (line) => (last.line = line) });
    const last = { write: (message, data) => logger.info(data, message) };
    return last;
  },
  async winston() {
    const { createLogger, format, transports } = await import('winston');
    const stream = new Writable({
      decodeStrings: false,
      write(line, _encoding, done) {
        last.line = line;
        done();
      },
    });
    const logger = createLogger({
      defaultMeta: { ...BASE, time: Date.now() },
      format: format.combine(format.json(), format((info) => (last.logged = info))()),
      transports: [new transports.Stream({ stream })],
    });
    // Until its streams flow, winston only queues a record.
    await setImmediate();
    const last = { write: (message, data) => logger.info(message, data) };
    return last;
  },
};

const INPUTS = {
  /** Every integer and boolean is invalid, and every text is misspelt. */
  wrong(size) {
    const variables = small(size);
    const lines = variables.map(({ key, kind }) => (kind === 'text' ? `${key}X=x` : `${key}=x`));
    return { variables, lines: lines.join('\n'), problems: size };
  },
  unset: (size) => ({
    variables: randomNames(size, 1).map((field) => ({ kind: 'text', field, fallback: 'x' })),
    lines: randomNames(size * 10, 2)
      .map((other) => `${other}=x`)
      .join('\n'),
  }),
  lines: (bytes) => ({
    variables: [{ kind: 'text', field: 'unsetName', fallback: 'x' }],
    lines: Array.from({ length: Math.floor(bytes / 12) }, (_, n) => `V${1e7 + n}=1\n`).join(''),
  }),
};

console.log(JSON.stringify(await MEASURES[measure]()));
