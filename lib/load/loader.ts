import type { ConfigClass } from '../declare/options.js';
import { diagnose, type Diagnosis } from '../hints/diagnose.js';
import { lateChanges } from '../hints/late-changes.js';
import type { Need } from '../hints/needs.js';
import type { EnvIssue } from '../issue.js';
import { planClass } from '../plan/plan-class.js';
import type { FieldPlan, RootPlan } from '../plan/plan.js';
import type { Root } from '../plan/root.js';
import { newRecord, type LoadRecord } from '../record/record.js';
import { namesReadBy } from '../sources/catalog.js';
import { remembering } from '../sources/record-layer.js';
import type { Resolver } from '../sources/resolver.js';
import { Sources, type Opening } from '../sources/sources.js';
import { askRequired } from './conditions.js';
import { Evaluator } from './evaluator.js';
import { finish } from './finish.js';
import { FromSources, modeOf } from './from-sources.js';
import { LOAD_OPTIONS, type LoadOptions } from './options.js';
import { copiesFor, type Copies } from './populate.js';
import { reconcile } from './reconcile.js';

/** What to load, beyond the options that a user gives. */
export interface Request {
  readonly classes: readonly Root[];
  /** Classes that are not loaded now, but whose variables are no strays. */
  readonly alsoDeclared?: readonly Root[];
  /** More classes will follow, so a name that none of these reads may yet be read. */
  readonly isPartial?: boolean;
  /** The partial load that this one completes. */
  readonly after?: LoadResult;
  /** For sources that are not open yet. */
  readonly opening?: Opening;
  /** Ready instances to use in place of nested classes. */
  readonly replaced?: ReadonlyMap<ConfigClass, unknown>;
  /** What a field that has failed holds, for code that must run on all the same. */
  readonly placeholder?: (field: FieldPlan) => unknown;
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
  readonly resolver: Resolver;
  /** What `populateProcessEnv` is to write. */
  readonly copies: Copies | undefined;
}

/** Opens the sources unless they are given, and loads with no waiting. */
export function load(request: Request, options: LoadOptions, opened?: Sources): LoadResult {
  const sources = opened ?? Sources.openNow(options, namesFor(request, options), request.opening);
  return steps(request, options, sources, false).next().value as LoadResult;
}

/** Like `load`, and it waits for async sources and parsers. */
export async function loadAsync(
  request: Request,
  options: LoadOptions,
  opened?: Sources,
): Promise<LoadResult> {
  const sources =
    opened ?? (await Sources.open(options, namesFor(request, options), request.opening));
  const loading = steps(request, options, sources, true);
  let step = loading.next();
  for (; !step.done; step = loading.next()) await step.value;
  return step.value;
}

/** What the stores are to be asked for. */
function namesFor({ classes }: Request, options: LoadOptions): string[] {
  return options.sources?.length ? namesReadBy(plansOf(classes, options)) : [];
}

function plansOf(classes: readonly Root[], options: LoadOptions): RootPlan[] {
  return classes.map((root) => planClass(root, options));
}

/** One load, from the plans to the diagnosis. It yields what it has to wait for. */
function* steps(
  request: Request,
  options: LoadOptions,
  sources: Sources,
  canWait: boolean,
): Generator<Promise<unknown>, LoadResult> {
  if (options.separator === '') throw new TypeError('The separator option is empty.');
  const { classes, alsoDeclared = [], after, replaced, placeholder } = request;
  const plans = plansOf(classes, options);
  const early = after?.resolver.catalog.plans ?? [];
  const declared = [...early, ...plans, ...plansOf(alsoDeclared, options)];
  // The load that completes a partial one compares with what that saw.
  const environment = request.isPartial ? remembering(sources.environment()) : undefined;
  let resolver = sources.resolverFor(declared, environment);
  // A store that is asked by name has not heard of a feature's names, or of a map's members.
  while (
    options.sources?.length &&
    (yield* sources.extendTo(namesReadBy(plans, resolver.catalog), canWait))
  ) {
    resolver = sources.resolverFor(declared, environment);
  }
  const record = after
    ? reconcile(after.record, sources.resolverFor(declared, after.resolver.layers[0]))
    : newRecord();

  const supply = new FromSources(resolver, { canWait, remarks: record.remarks }, replaced);
  const evaluator = new Evaluator(supply);
  const roots = plans.map((plan) => (plan.defects.length > 0 ? undefined : evaluator.open(plan)));
  const drafts = roots.filter((root) => root !== undefined);
  yield* evaluator.run(drafts);
  askRequired(evaluator, supply);
  const finishing = { record, resolver, placeholder, validator: options.validator };
  for (const draft of drafts) finish(draft, finishing);

  const copies = options.populateProcessEnv ? copiesFor(resolver) : undefined;
  const { issues, warnings } = diagnose(record, resolver, {
    options,
    knownOptions: LOAD_OPTIONS,
    needs: request.needs ?? [],
    isPartial: request.isPartial ?? false,
    issues: [...(request.issues ?? []), ...defectsOf(plans, resolver)],
    warnings: [
      ...(copies?.warnings ?? []),
      ...(after ? lateChanges(after.record, after.resolver, resolver) : []),
    ],
  });
  const configs = roots.map((root) => root?.instance as object);
  return { configs, issues, warnings, record, sources, resolver, copies };
}

/** A bad `devDefault` is a mistake wherever the class is worked on, but must not stop production. */
function defectsOf(plans: readonly RootPlan[], resolver: Resolver): EnvIssue[] {
  const defects = plans.flatMap(({ allDefects }) => allDefects);
  const devDefects = plans.flatMap(({ allDevDefects }) => allDevDefects);
  try {
    if (devDefects.length > 0 && modeOf(resolver) === 'production') return defects;
  } catch {
    // NODE_ENV cannot be read, so it is not production.
  }
  return [...defects, ...devDefects];
}
