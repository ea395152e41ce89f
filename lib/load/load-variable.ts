import { issue } from '../issue.js';
import { frozenCopy } from '../objects.js';
import type { VariablePlan } from '../plan/plan.js';
import { unread, type Reading } from '../record/reading.js';
import { rejectionIssue } from '../report/rejection-issue.js';
import { Unreadable } from '../sources/layer.js';
import { undeclared, UNKNOWABLE, type Found } from '../sources/resolver.js';
import type { TypeContext } from '../types/env-type.js';
import { isRejection } from '../types/rejection.js';
import type { Pass } from './pass.js';

/** Finds, parses and checks one variable. `initial` is what its initializer gave this instance. */
export function loadVariable(variable: VariablePlan, initial: unknown, pass: Pass): Reading {
  const reading = unread(variable);
  pass.readings.push(reading);
  try {
    if (variable.defects.length > 0) reading.status = 'invalid';
    else read(reading, initial, pass);
  } catch (error) {
    fail(reading, error, pass);
  }
  return reading;
}

/** Gives a reading its default, if it has one. */
export function applyDefault(
  reading: Reading,
  initial: unknown,
  isDevelopment: () => boolean,
  settle: TypeContext['settle'],
): void {
  const { variable } = reading;
  const { devDefault } = variable.options;
  const useDev = devDefault !== undefined && isDevelopment();
  const given = useDev ? devDefault : (initial ?? variable.default);
  if (given === undefined) return;

  reading.source = useDev ? 'devDefault' : 'default';
  if (typeof given === 'string') parse(reading, given, settle);
  else reading.value = keep(variable, given);
  reading.status = 'ok';
}

/** A value from the user's code, as a config holds it: their own list or map is never frozen. */
export function keep({ type }: VariablePlan, value: unknown): unknown {
  return type.item || type.name === 'json' ? frozenCopy(value) : value;
}

function read(reading: Reading, initial: unknown, pass: Pass): void {
  const { variable } = reading;
  const settle = pass.settle(variable.key);
  const found = pass.resolver.find(variable);
  if (found) {
    reading.source = found.source;
    reading.shadowed = found.shadowed;
    reading.secret ||=
      found.secret ||
      pass.catalog.get(found.name)?.sensitive === true ||
      isCopyOfSecret(variable, found, pass);
    warn(reading, found, pass.warnings);
    parse(reading, found.text, settle);
    reading.status = 'ok';
  } else {
    if (pass.sources.log.garbled.has(variable.key)) throw UNKNOWABLE;
    pass.unset.push(variable);
    applyDefault(reading, initial, () => isDevelopment(pass), settle);
  }
  if (reading.value === undefined || reading.value === null) return;
  for (const rule of variable.rules) rule.check(reading.value);
}

/** `populateProcessEnv` or dotenv may have copied a value, with a secret expanded into it. */
function isCopyOfSecret(variable: VariablePlan, found: Found, { resolver }: Pass): boolean {
  if (found.kind !== 'environment' || found.shadowed.length === 0) return false;
  try {
    const original = resolver.find(variable, 1);
    return original !== undefined && original.secret && original.text === found.text;
  } catch {
    // A value that lost need not be readable.
    return false;
  }
}

function parse(reading: Reading, text: string, settle: TypeContext['settle']): void {
  const { type, key, separator } = reading.variable;
  reading.text = text;
  reading.value = type.parse(text, { key, separator, settle });
}

function isDevelopment({ resolver }: Pass): boolean {
  const mode = resolver.find(undeclared('NODE_ENV'))?.text.trim();
  return mode === 'development' || mode === 'test';
}

function warn({ variable, secret }: Reading, found: Found, warnings: Set<string>): void {
  const { name, source, text } = found;
  for (const warning of found.warnings) warnings.add(warning);
  if (name !== variable.key && variable.options.deprecatedAliases?.includes(name)) {
    warnings.add(`${name} (${source}) is deprecated. Rename it to ${variable.key}.`);
  }
  // Every other type trims its text, and says so when it cannot read quotes.
  if (variable.type.name !== 'string' || found.kind === 'file') return;
  if (secret && /\s$/.test(text) && !text.trimEnd().includes('\n')) {
    warnings.add(
      `${name} (${source}) ends in a line break or a space, which is kept. Was it made by echo with no -n?`,
    );
  } else if (found.kind === 'environment' && /^(["'])[^"']*\1$/.test(text)) {
    warnings.add(
      `${name} (${source}) is in quotes, which are kept. docker run --env-file does not remove them.`,
    );
  }
}

function fail(reading: Reading, error: unknown, pass: Pass): void {
  const { path, key, names } = reading.variable;
  reading.status = 'invalid';
  if (error === UNKNOWABLE) {
    reading.status = names.some((name) => pass.assumed.includes(name)) ? 'assumed' : 'unchecked';
  } else if (error instanceof Unreadable) {
    const { name = key, source } = error.at ?? {};
    const via =
      names.includes(name.replace(/_FILE$/, '')) || name === key
        ? ''
        : `${key} needs ${name}, and `;
    reading.source = source;
    const message = `${via}${name} ${error.problem}`;
    pass.findings.push(issue('source', message, { path, key, source, hint: error.hint }));
  } else if (isRejection(error)) {
    pass.findings.push(rejectionIssue(error, reading));
  } else {
    throw error;
  }
}
