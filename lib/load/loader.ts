import type { ConfigClass } from '../declare/options.js';
import { diagnose, type Diagnosis } from '../hints/diagnose.js';
import type { Need } from '../hints/needs.js';
import type { EnvIssue } from '../issue.js';
import { planClass } from '../plan/plan-class.js';
import type { RootPlan } from '../plan/plan.js';
import type { Root } from '../plan/root.js';
import type { LoadOptions } from '../record/options.js';
import type { LoadRecord } from '../record/record.js';
import { namesReadBy } from '../sources/catalog.js';
import { undeclared } from '../sources/found.js';
import { remembering } from '../sources/record-layer.js';
import { askStores } from '../sources/remote.js';
import { Sources, type Opening } from '../sources/sources.js';
import { askRequired } from './required.js';
import type { Placeholder } from './draft.js';
import { Evaluator } from './evaluator.js';
import { finish } from './finish.js';
import { FromSources } from './from-sources.js';
import { copiesFor, type Copies } from './populate.js';
import { reconcile } from './reconcile.js';

/** What to load, beyond the options that a user gives. */
export interface Request extends Opening, Partial<Pick<LoadRecord, 'isPartial' | 'selected'>> {
  readonly classes: readonly Root[];
  /** Classes that are not loaded now, but whose variables are no strays. */
  readonly alsoDeclared?: readonly Root[];
  /** Those that an earlier load has opened. */
  readonly sources?: Sources;
  /** Ready instances to use in place of nested classes. */
  readonly replaced?: ReadonlyMap<ConfigClass, unknown>;
  readonly placeholder?: Placeholder;
  /** The groups that must not be off. */
  readonly needs?: readonly Need[];
  /** What the caller has found wrong, for the one report. */
  readonly issues?: readonly EnvIssue[];
}

export interface LoadResult extends Diagnosis {
  /** An instance for each class. They are whole only if there are no issues. */
  readonly configs: readonly object[];
  readonly record: LoadRecord;
  readonly sources: Sources;
  /** What `populateProcessEnv` is to write. */
  readonly copies: Copies | undefined;
}

/** Loads with no waiting. */
export function load(request: Request, options: LoadOptions): LoadResult {
  return steps(request, options, false).next().value as LoadResult;
}

/** Like `load`, and it waits for async sources and parsers. */
export async function loadAsync(request: Request, options: LoadOptions): Promise<LoadResult> {
  // What the caller sets in `process.env` just after this call counts, with or without stores.
  await Promise.resolve();
  const loading = steps(request, options, true);
  let step = loading.next();
  for (; !step.done; step = loading.next()) await step.value;
  return step.value;
}

/** One load, from the plans to the diagnosis. It yields what it has to wait for. */
function* steps(
  request: Request,
  options: LoadOptions,
  canWait: boolean,
): Generator<Promise<unknown>, LoadResult> {
  if (options.separator === '') throw new TypeError('The separator option is empty.');
  const { classes, alsoDeclared = [], isPartial = false, selected } = request;
  const plans = classes.map((root) => planClass(root, options));
  const others = alsoDeclared.map((root) => planClass(root, options));
  const declared = [...(selected?.resolver.catalog.plans ?? []), ...plans, ...others];

  const stores = options.sources ?? [];
  if (!Array.isArray(stores)) throw new TypeError('The sources option takes an array.');
  const isToAsk = stores.length > 0 && !request.sources;
  const answers = isToAsk
    ? yield* askStores(stores, namesReadBy(plans), canWait, options.sourceTimeout)
    : [];
  const sources = request.sources ?? new Sources(options, request, answers);
  // The app's start compares the environment with what `selectConfig` saw of it.
  const environment = isPartial ? remembering(sources.environment()) : undefined;
  let resolver = sources.resolverFor(declared, environment);
  // A store that is asked by name has not heard of a feature's names, or of a map's members.
  while (
    stores.length > 0 &&
    (yield* sources.extendTo(namesReadBy(plans, resolver.catalog), canWait))
  ) {
    resolver = sources.resolverFor(declared, environment);
  }

  const hasFeatures = selected !== undefined && plans.length + others.length > 0;
  const record: LoadRecord = {
    options,
    resolver,
    isPartial,
    selected,
    readings: [...(selected?.readings ?? [])],
    failures: hasFeatures
      ? reconcile(selected, sources.resolverFor(declared, selected.resolver.layers[0]))
      : [],
    remarks: [...(selected?.remarks ?? [])],
    configs: [...(selected?.configs ?? [])],
    lists: [...(selected?.lists ?? [])],
    off: [...(selected?.off ?? [])],
  };
  const supply = new FromSources(resolver, request.replaced);
  const evaluator = new Evaluator(supply, canWait);
  const roots = plans.map((plan) => (plan.defects.length > 0 ? undefined : evaluator.open(plan)));
  const drafts = roots.filter((root) => root !== undefined);
  yield* evaluator.run(drafts);
  askRequired(evaluator, supply);
  for (const draft of drafts) finish(draft, record, request.placeholder);

  const copies = options.populateProcessEnv ? copiesFor(resolver) : undefined;
  const { issues = [], needs = [] } = request;
  const known = [...issues, ...defectsOf(plans, record)];
  const configs = roots.map((root) => root?.instance as object);
  return { configs, record, sources, copies, ...diagnose(record, needs, known, copies?.warnings) };
}

/** A bad `devDefault` is a mistake wherever the class is worked on, but must not stop production. */
function defectsOf(plans: readonly RootPlan[], { resolver }: LoadRecord): EnvIssue[] {
  const defects = plans.flatMap(({ allDefects }) => allDefects);
  const devDefects = plans.flatMap(({ allDevDefects }) => allDevDefects);
  const mode = devDefects.length > 0 && resolver.tryFind(undeclared('NODE_ENV'))?.text.trim();
  return mode === 'production' ? defects : [...defects, ...devDefects];
}
