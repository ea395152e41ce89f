import { applyLevels } from '../hints/levels.js';
import { isTypo } from '../hints/spelling.js';
import type { LoadResult } from '../load/loader.js';
import type { Warning } from '../report/warning.js';

/**
 * Adds a line for each name in `--assume` that nothing reads. A misspelt one fails the check. Any
 * other is only a warning, as the names may be those of a secret that several apps share.
 */
export function withUnreadAssumed(result: LoadResult): LoadResult {
  const { resolver, options } = result.record;
  const { assumed } = resolver.options;
  const known = [...resolver.catalog.byName.keys(), ...resolver.undeclaredReads()];
  const [typos, unused]: [Warning[], Warning[]] = [[], []];
  for (const name of assumed.filter((one) => !known.includes(one))) {
    const text = `--assume names ${name}, which is no variable of any class.`;
    const meant = known.find((other) => !assumed.includes(other) && isTypo(name, other));
    if (meant) typos.push({ code: 'typo', name, text: `${text} Did you mean ${meant}?` });
    else unused.push({ code: 'unused', name, text });
  }
  const all = [
    applyLevels(typos, { ...options, failOnWarning: true }),
    applyLevels(unused, options),
    result,
  ];
  return {
    ...result,
    issues: all.flatMap(({ issues }) => issues),
    warnings: all.flatMap(({ warnings }) => warnings),
  };
}
