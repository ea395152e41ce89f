import { issue, type EnvIssue } from '../issue.js';
import { isVariable, type FieldPlan } from '../plan/plan.js';
import type { Failure, LoadRecord, Remark } from '../record/record.js';
import { rejectionIssue } from '../report/rejection-issue.js';
import type { Warning } from '../report/warning.js';
import { scrub } from '../secrets/scrub.js';
import { secretsOf } from '../secrets/secrets-of.js';
import type { Catalog } from '../sources/catalog.js';
import { Unreadable } from '../sources/layer.js';
import type { Resolver } from '../sources/resolver.js';
import { isRejection, reasonOf } from '../types/rejection.js';
import { missingIssue } from './missing.js';
import { mistakeBehind } from './values.js';

/** What may explain each missing variable, by its key. */
type Hints = ReadonlyMap<string, readonly string[]>;

export function failureIssue(failure: Failure, record: LoadRecord, hints: Hints): EnvIssue {
  const { resolver } = record;
  const { catalog } = resolver;
  switch (failure.kind) {
    case 'missing':
      return missingIssue(failure, hints.get(failure.reading.variable.key)!, resolver);
    case 'refused':
      return refusalIssue(failure, resolver);
    case 'circle':
      return circleIssue(failure.fields);
    case 'list':
      return listIssue(failure, catalog);
    case 'check': {
      const isWrite = /read only property|not extensible/.test(failure.message);
      const hint = isWrite
        ? 'A config is frozen before its checks run. Derive the value in a computed default or a getter.'
        : undefined;
      return issue('rule', scrubbed(failure, catalog), { path: failure.path, hint });
    }
    case 'changedByFeature': {
      const { path, key } = failure.variable;
      const message =
        'selectConfig gave it another value than it has once the classes of forFeature are known';
      const hint =
        'One of those declares a name that it depends on. Give that class to forRoot too.';
      return issue('definition', message, { path, key, hint });
    }
    case 'threw': {
      const { what, error, path } = failure;
      if (isRejection(error)) {
        return issue('definition', `${what} returns a promise`, { path, hint: error.details.hint });
      }
      const reason = scrubbed({ message: reasonOf(error), quotes: record.readings }, catalog);
      return issue('definition', `${what} threw: ${reason}`, { path });
    }
  }
}

/** What the user's checks gave to `warn`: those of variables, and then those of instances. */
export function remarkWarnings({
  readings,
  remarks,
  resolver: { catalog },
}: LoadRecord): Warning[] {
  const warnings: Warning[] = [];
  for (const reading of readings.filter((one) => one.remarks)) {
    const { variable, source } = reading;
    for (const message of reading.remarks!) {
      const words = scrubbed({ message, quotes: [reading] }, catalog);
      warnings.push({ code: 'check', text: `${variable.key} (${source}): ${words}`, variable });
    }
  }
  for (const one of remarks) {
    warnings.push({ code: 'check', text: `${one.path}: ${scrubbed(one, catalog)}` });
  }
  return warnings;
}

function scrubbed({ message, quotes }: Omit<Remark, 'path'>, catalog: Catalog): string {
  return scrub(message, quotes.flatMap(secretsOf), catalog.isName);
}

function refusalIssue(
  { reading, error, quotes }: Failure & { kind: 'refused' },
  resolver: Resolver,
): EnvIssue {
  if (!(error instanceof Unreadable)) {
    const places = error.details.parts?.flatMap(({ index }) => index ?? []) ?? [];
    const source = reading.found?.offer.entry.sourceOf?.(places) ?? reading.source;
    const context = {
      otherSecrets: quotes?.flatMap(secretsOf),
      isName: resolver.catalog.isName,
      cause: quotes ? undefined : mistakeBehind(reading, resolver, true)?.text,
    };
    return rejectionIssue(error, { ...reading, source }, context);
  }
  const { path, key, names, fileNames } = reading.variable;
  const { name = key, source } = error.at ?? {};
  const via = names.includes(name) || fileNames.includes(name) ? '' : `${key} needs ${name}, and `;
  return issue('source', `${via}${name} ${error.problem}`, { path, key, source, hint: error.hint });
}

/** `fields` is the circle, as in `a, b, a`. A variable that is set needs no default, and so breaks it. */
export function circleIssue(fields: readonly FieldPlan[]): EnvIssue {
  const { path } = fields[0]!;
  const keys = [...new Set(fields.filter(isVariable).map(({ key }) => key))];
  const circle = fields.map(({ field }) => field).join(' > ');
  const message = `it needs its own value, in a circle of defaults or conditions (${circle})`;
  if (keys.length === 0) {
    const hint = 'Have a condition read a variable instead.';
    return issue('definition', message, { path, hint });
  }
  const hint = `Set ${keys.join(' or ')}, or give one of them a default that reads no other.`;
  return issue('missing', message, { path, key: keys[0], hint });
}

function listIssue({ list, fault }: Failure & { kind: 'list' }, catalog: Catalog): EnvIssue {
  const { path, prefix, minLength, names } = list;
  if (fault === 'clash') {
    const clash = catalog.lists.clashIn(list)!;
    const message = `the members ${clash.names.join(' and ')} would both read ${clash.key}`;
    return issue('invalid', message, { path, key: names!.key, hint: 'Rename one of the two.' });
  }
  if (names) {
    const message = `the map has fewer members than minLength=${minLength} for ${names.key}`;
    const hint = `List their names in ${names.key}, and set ${list.item().prefix}* for each.`;
    return issue('rule', message, { path, key: names.key, hint });
  }
  if (fault === 'endless') {
    const message = `the env function has a value for every item of ${prefix}<n>_*, so the list has no end`;
    const hint = 'Have it give undefined for a name that is not set.';
    return issue('source', message, { path, hint });
  }
  const key = catalog.lists.absent(list)[0]?.key;
  if (fault === 'gap') {
    const gap = catalog.lists.firstAbsent(list);
    const message = `${prefix}${catalog.lists.indices(list)[gap]}_* is set, but ${prefix}${gap}_* is not`;
    return issue('missing', message, { path, key, hint: 'Number the items from 0, with no gap.' });
  }
  const message = `the list is shorter than minLength=${minLength} for ${prefix}<n>_*`;
  return issue('rule', message, { path, key, hint: key && `Set ${key} to add an item.` });
}
