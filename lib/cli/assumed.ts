import type { ConfigClass } from '../declare/options.js';
import type { Diagnosis } from '../hints/diagnose.js';
import { applyLevels } from '../hints/levels.js';
import { isTypo } from '../hints/spelling.js';
import type { LoadOptions } from '../load/options.js';
import { planClass } from '../plan/plan-class.js';
import type { Warning } from '../report/warning.js';
import { Catalog } from '../sources/catalog.js';
import { referencesIn } from '../sources/expand.js';
import type { Sources } from '../sources/sources.js';

/**
 * The names in `--assume` that nothing reads. A misspelt one fails the check. Any other is only a
 * warning, as the names may be those of a secret that several apps share.
 */
export function checkAssumed(
  assumed: readonly string[],
  classes: readonly ConfigClass[],
  sources: Sources,
  options: LoadOptions,
): Diagnosis {
  const plans = classes.map((target) => planClass(target, options));
  const layers = sources.layersFor(plans);
  const templates = layers.flatMap((layer) => [...(layer.templates?.() ?? [])]);
  const declared = new Catalog(plans, layers, assumed).byName.keys();
  const known = [...declared, ...templates.flatMap(referencesIn), 'NODE_ENV'];
  const [typos, unused]: [Warning[], Warning[]] = [[], []];
  for (const name of assumed.filter((one) => !known.includes(one))) {
    const text = `--assume names ${name}, which is no variable of any class.`;
    const meant = known.find((other) => !assumed.includes(other) && isTypo(name, other));
    if (meant) typos.push({ code: 'typo', name, text: `${text} Did you mean ${meant}?` });
    else unused.push({ code: 'unused', name, text });
  }
  const failed = applyLevels(typos, { ...options, failOnWarning: true });
  const { issues, warnings } = applyLevels(unused, options);
  return { issues: [...failed.issues, ...issues], warnings: [...failed.warnings, ...warnings] };
}
