import { issue, type EnvIssue } from '../issue.js';
import { variablesOf, type ListPlan } from '../plan/plan.js';
import type { Pass } from './pass.js';

/** Whether a list of groups has enough items, numbered with no gap. */
export function checkList(list: ListPlan, pass: Pass): boolean {
  const { path, prefix, minLength } = list;
  const indices = pass.catalog.indices(list);
  const gap = indices.findIndex((index, position) => index !== String(position));

  // The first item that is absent may be absent by a typo.
  const absent = variablesOf(list.item(gap === -1 ? indices.length : gap)).filter(({ key }) =>
    key.startsWith(prefix),
  );
  for (const variable of absent) pass.unset.push(variable);
  const key = absent[0]?.key;

  let found: EnvIssue | undefined;
  if (pass.catalog.isEndless(list)) {
    const message = `the env function has a value for every item of ${prefix}<n>_*, so the list has no end`;
    found = issue('source', message, {
      path,
      hint: 'Have it give undefined for a name that is not set.',
    });
  } else if (gap !== -1) {
    const message = `${prefix}${indices[gap]}_* is set, but ${prefix}${gap}_* is not`;
    found = issue('missing', message, { path, key, hint: 'Number the items from 0, with no gap.' });
  } else if (indices.length < minLength) {
    const message = `the list is shorter than minLength=${minLength} for ${prefix}<n>_*`;
    found = issue('rule', message, { path, key, hint: key && `Set ${key} to add an item.` });
  }
  if (found && !pass.log.incomplete) pass.findings.push(found);
  return !found;
}
