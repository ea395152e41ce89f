import { issue, type EnvIssue } from '../issue.js';
import type { Warning } from '../report/warning.js';
import type { Layer, UnreadKey } from '../sources/layer.js';
import { NearMisses } from './near-miss.js';

/** The keys of configuration files that no field reads: warnings, or with `strict` issues. */
export function inspectUnreadKeys(
  layers: readonly Layer[],
  strict: boolean,
): { warnings: Warning[]; issues: EnvIssue[] } {
  const indexes = new Map<UnreadKey['expected'], NearMisses>();
  const warnings: Warning[] = [];
  const issues: EnvIssue[] = [];
  for (const { parent, key, source, expected } of layers.flatMap(
    ({ shape }) => shape?.unread ?? [],
  )) {
    if (!indexes.has(expected)) indexes.set(expected, new NearMisses(expected.keys()));
    // With no space after its colon, `password:kite42` is one key.
    const isWord = /^[a-z_$][\w.$-]{0,59}$/i.test(key);
    const meant = isWord ? indexes.get(expected)!.findAll(key)[0] : undefined;
    const shown = isWord ? parent + key : `A key${parent && ` under ${parent.slice(0, -1)}`}`;

    let hint = meant && `Did you mean ${parent}${meant}?`;
    if (isWord && key.includes('.')) {
      hint ??= 'Write the parts of a dotted key one under the other.';
    }
    if (strict) {
      issues.push(issue('unknown', `${shown} is set, but no field reads it`, { source, hint }));
    }
    const variable = meant && expected.get(meant);
    warnings.push({
      code: meant ? 'typo' : 'unused',
      name: parent + key,
      text: `${shown} is set (${source}), but no field reads it. ${hint ?? 'Remove it, or declare it.'}`,
      explains: variable ? [variable] : undefined,
      hintOnly: strict,
    });
  }
  return { warnings, issues };
}
