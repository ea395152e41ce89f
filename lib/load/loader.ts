import type { ConfigClass } from '../declare/options.js';
import type { EnvIssue } from '../issue.js';
import { planClass } from '../plan/plan-class.js';
import type { Reading } from '../record/reading.js';
import { ask, askNow } from '../sources/remote.js';
import { Resolver } from '../sources/resolver.js';
import { openSources, type Sources } from '../sources/sources.js';
import { Catalog } from '../sources/catalog.js';
import { loadGroup } from './load-group.js';
import type { LoadOptions } from './options.js';
import type { Pass, PassInput } from './pass.js';
import { settleNow, Settler } from './settle.js';
import { explainFindings } from '../hints/strays.js';

/** What to load, beyond the options that a user gives. */
export interface Request extends Partial<Pick<PassInput, 'assumed' | 'replaced'>> {
  readonly classes: readonly ConfigClass[];
  /** Classes that are not loaded now, but whose variables are no strays. */
  readonly alsoDeclared?: readonly ConfigClass[];
}

export interface LoadResult {
  /** An instance for each class. They are whole only if there are no issues. */
  readonly configs: readonly object[];
  readonly issues: readonly EnvIssue[];
  readonly warnings: readonly string[];
  readonly readings: readonly Reading[];
  readonly sources: Sources;
  readonly resolver: Resolver;
}

export function load(request: Request, options: LoadOptions): LoadResult {
  const sources = openSources(options, options.sources?.map(askNow) ?? []);
  return prepare(request, options, sources, () => settleNow)();
}

/** Opens the sources unless they are given, and waits for async parsers. */
export async function loadAsync(
  request: Request,
  options: LoadOptions,
  opened?: Sources,
): Promise<LoadResult> {
  const sources = opened ?? (await openSourcesAsync(options));
  const settler = new Settler();
  const run = prepare(request, options, sources, (key) => settler.for(key));
  let result = run();
  while (settler.pending.length > 0) {
    await Promise.all(settler.pending.splice(0));
    result = run();
  }
  return result;
}

export async function openSourcesAsync(options: LoadOptions): Promise<Sources> {
  const asked = options.sources?.map((source) => ask(source, options.sourceTimeout));
  return openSources(options, await Promise.all(asked ?? []));
}

/** Gives a function that runs one pass. */
function prepare(
  { classes, alsoDeclared = [], assumed = [], replaced = new Map() }: Request,
  options: LoadOptions,
  sources: Sources,
  settle: PassInput['settle'],
): () => LoadResult {
  if (options.separator === '') throw new TypeError('The separator option is empty.');
  const plans = classes.map((target) => planClass(target, options));
  const others = alsoDeclared.map((target) => planClass(target, options));
  const catalog = new Catalog([...plans, ...others], sources.layers, assumed);
  const resolver = new Resolver(sources, {
    expand: options.expandVariables ?? true,
    declared: (name) => catalog.get(name),
    assumed: (name) => assumed.includes(name),
  });

  return () => {
    const pass: Pass = {
      options,
      sources,
      catalog,
      resolver,
      assumed,
      replaced,
      settle,
      findings: [],
      warnings: new Set(sources.log.warnings),
      readings: [],
      unset: [],
      spoiledReads: 0,
    };
    const configs = plans.map((plan) => loadGroup(plan, pass).value as object);
    const issues = [
      ...plans.flatMap(({ allDefects }) => allDefects),
      ...sources.log.issues,
      ...explainFindings(pass),
    ];
    return {
      configs,
      issues,
      warnings: [...pass.warnings],
      readings: pass.readings,
      sources,
      resolver,
    };
  };
}
