import { foreignCopy, passedOver } from '../hints/overruled.js';
import { hintAbout, warningAbout, type Inspected } from '../hints/suspect-value.js';
import { issue } from '../issue.js';
import type { VariablePlan } from '../plan/plan.js';
import { unread, type Reading } from '../record/reading.js';
import { rejectionIssue } from '../report/rejection-issue.js';
import { scrub } from '../secrets/scrub.js';
import { secretsOf } from '../secrets/secrets-of.js';
import { originOf, undeclared, type Found } from '../sources/found.js';
import { Unreadable } from '../sources/layer.js';
import { shadowedBy, type Offer } from '../sources/precedence.js';
import type { TypeContext } from '../types/env-type.js';
import { isRejection, UNCHECKED } from '../types/rejection.js';
import { unwrap } from '../types/secret.js';
import { applyDefault, compute, defaultOf, type Default } from './defaults.js';
import type { Draft } from './draft.js';
import { parseInto } from './parse.js';
import type { Pass } from './pass.js';
import { settleNow } from './settle.js';
import { askUser } from './user-code.js';

/**
 * Finds, parses and checks one variable, into a new reading of the draft. If it has a computed
 * default to take, that is given back for `takeComputed`.
 */
export function loadVariable(
  variable: VariablePlan,
  draft: Draft,
  pass: Pass,
): Default | undefined {
  const reading = unread(variable);
  pass.readings.push(reading);
  draft.readings.push(reading);
  if (variable.defects.length > 0) {
    reading.status = 'invalid';
    return undefined;
  }
  try {
    const offers = pass.resolver.offers(variable);
    const found = pass.resolver.find(variable, offers);
    const slip = offers.length > 0 && passedOver(variable, offers, found?.offer);
    if (slip) pass.slips.push(slip);
    if (found) return void takeFound(reading, found, offers, pass);

    if (pass.log.unchecked.has(variable.key)) throw UNCHECKED;
    pass.unset.push(variable);
    const isDev = variable.options.devDefault !== undefined && isDevelopment(pass);
    const fallback = pass.defaults?.get(variable) ?? defaultOf(variable, draft.instance, isDev);
    if (variable.computes && (fallback.isPending || fallback.secret !== undefined)) return fallback;
    takeDefault(reading, fallback, pass);
  } catch (error) {
    fail(reading, error, pass);
  }
  return undefined;
}

/** Asks a computed default, unless an earlier pass has. */
export function takeComputed(reading: Reading, fallback: Default, draft: Draft, pass: Pass): void {
  const { path } = reading.variable;
  const answer = fallback.isPending
    ? askUser('its default', path, pass, () => compute(fallback, draft))
    : fallback;
  try {
    if (!answer) throw UNCHECKED;
    takeDefault(reading, answer, pass);
  } catch (error) {
    fail(reading, error, pass);
  }
}

function takeFound(reading: Reading, found: Found, offers: readonly Offer[], pass: Pass): void {
  const { variable } = reading;
  const { catalog, resolver, slips } = pass;
  const { name, fileFor = name, layer } = found.offer;
  reading.name = name;
  reading.source = originOf(found.offer);
  reading.secret ||= found.secret || catalog.get(fileFor)?.sensitive === true;
  if (offers.length > 1) reading.shadowed = shadowedBy(found.offer, offers, variable);
  // `populateProcessEnv` or dotenv may have copied it into the environment.
  const below =
    layer.kind === 'environment' && offers.length > 1
      ? resolver.findBelow(variable, offers)
      : undefined;
  const original = below?.text === found.text ? below : undefined;
  reading.secret ||= original?.secret === true;
  if (fileFor !== variable.key && variable.options.deprecatedAliases?.includes(fileFor)) {
    slips.push({
      text: `${fileFor} (${reading.source}) is deprecated. Rename it to ${variable.key}.`,
      variable,
    });
  }

  const copy = below && !original ? foreignCopy(found.offer, below, offers) : undefined;
  const expander = pass.options.expandVariables === false ? undefined : resolver;
  // Only the original tells whether quotes have kept a space or a reference on purpose.
  const inspected: Inspected = {
    variable,
    found: original?.offer.layer.kind === 'file' ? original : found,
    secret: reading.secret,
    resolver: expander,
  };
  try {
    parseInto(reading, found.text, contextOf(reading, pass));
    reading.status = 'ok';
    checkRules(reading, pass);
  } catch (error) {
    return fail(reading, error, pass, copy ?? hintAbout(inspected));
  }
  const text = copy ?? warningAbout(inspected);
  if (text) slips.push({ text, variable });
}

function takeDefault(reading: Reading, fallback: Default, pass: Pass): void {
  pass.defaults?.set(reading.variable, fallback);
  applyDefault(reading, fallback, () => contextOf(reading, pass));
  checkRules(reading, pass);
}

function checkRules(reading: Reading, pass: Pass): void {
  const { rules } = reading.variable;
  if (rules.length === 0 || reading.value === undefined || reading.value === null) return;
  const { warn } = contextOf(reading, pass);
  for (const rule of rules) rule.check(unwrap(reading.value), { warn });
}

function contextOf(reading: Reading, { settler, slips, isName }: Pass): Required<TypeContext> {
  const { variable } = reading;
  const { key, separator, options } = variable;
  return {
    key,
    separator,
    verbatim: options.verbatim === true,
    settle: settler?.for(key) ?? settleNow,
    warn(message) {
      const words = scrub(String(message), secretsOf(reading), isName);
      slips.push({ text: `${key} (${reading.source}): ${words}`, variable });
    },
  };
}

function isDevelopment({ resolver }: Pass): boolean {
  const mode = resolver.find(undeclared('NODE_ENV'))?.text.trim();
  return mode === 'development' || mode === 'test';
}

function fail(reading: Reading, error: unknown, pass: Pass, cause?: string): void {
  const { path, key, names, fileNames } = reading.variable;
  reading.status = 'invalid';
  if (error === UNCHECKED) {
    reading.status = names.some((name) => pass.assumed.includes(name)) ? 'assumed' : 'unchecked';
  } else if (error instanceof Unreadable) {
    const { name = key, source } = error.at ?? {};
    const via =
      names.includes(name) || fileNames.includes(name) ? '' : `${key} needs ${name}, and `;
    reading.source = source;
    const message = `${via}${name} ${error.problem}`;
    pass.findings.push(issue('source', message, { path, key, source, hint: error.hint }));
  } else if (isRejection(error)) {
    pass.findings.push(rejectionIssue(error, reading, { cause, isName: pass.isName }));
  } else {
    throw error;
  }
}
