import type { ConfigClass } from '../declare/options.js';
import { declarationSlips } from '../hints/declarations.js';
import { unknownOptions } from '../hints/options.js';
import { spacedPaths } from '../hints/overruled.js';
import type { Slip } from '../hints/slip.js';
import type { EnvIssue } from '../issue.js';
import { planClass } from '../plan/plan-class.js';
import type { RootPlan } from '../plan/plan.js';
import type { Reading } from '../record/reading.js';
import { Catalog, namesReadBy } from '../sources/catalog.js';
import { answerOf, answerNow } from '../sources/remote.js';
import { Resolver } from '../sources/resolver.js';
import { openSources, type Sources } from '../sources/sources.js';
import { conclude, type Conclusion } from './conclude.js';
import { loadGroup } from './load-group.js';
import { LOAD_OPTIONS, type LoadOptions } from './options.js';
import type { Pass, PassInput } from './pass.js';
import { copiesFor } from './populate.js';
import { Settler } from './settle.js';

/** What to load, beyond the options that a user gives. */
export interface Request extends Partial<Pick<PassInput, 'assumed' | 'replaced' | 'placeholder'>> {
  readonly classes: readonly ConfigClass[];
  /** Classes that are not loaded now, but whose variables are no strays. */
  readonly alsoDeclared?: readonly ConfigClass[];
  /** More classes will follow, so a name that none of these reads may yet be read. */
  readonly isPartial?: boolean;
  /** The partial load that this one completes. */
  readonly after?: Pick<LoadResult, 'unset' | 'off'>;
  /** What the caller has found wrong, for the one report. */
  readonly issues?: readonly EnvIssue[];
  readonly slips?: readonly Slip[];
}

export interface LoadResult extends Conclusion, Pick<Pass, 'unset' | 'off'> {
  /** An instance for each class. They are whole only if there are no issues. */
  readonly configs: readonly object[];
  readonly readings: readonly Reading[];
  readonly sources: Sources;
  /** What `populateProcessEnv` is to write. */
  readonly copies: ReadonlyMap<string, string> | undefined;
}

/** Opens the sources unless they are given, and loads with no waiting. */
export function load(request: Request, options: LoadOptions, opened?: Sources): LoadResult {
  return prepare(request, options, opened ?? openSourcesNow(request, options))();
}

/** Like `load`, and it waits for async sources and parsers. */
export async function loadAsync(
  request: Request,
  options: LoadOptions,
  opened?: Sources,
): Promise<LoadResult> {
  const sources = opened ?? (await openSourcesAsync(request, options));
  const settler = new Settler();
  const run = prepare(request, options, sources, settler);
  let result = run();
  while (settler.pending.length > 0) {
    await Promise.all(settler.pending.splice(0));
    result = run();
  }
  return result;
}

export function openSourcesNow(request: Request, options: LoadOptions): Sources {
  const names = namesFor(request, options);
  return openSources(options, options.sources?.map((source) => answerNow(source, names)) ?? []);
}

export async function openSourcesAsync(request: Request, options: LoadOptions): Promise<Sources> {
  const names = namesFor(request, options);
  const asked = options.sources?.map((source) => answerOf(source, names, options.sourceTimeout));
  return openSources(options, await Promise.all(asked ?? []));
}

function namesFor({ classes }: Request, options: LoadOptions): string[] {
  return options.sources?.length ? namesReadBy(plansOf(classes, options)) : [];
}

function plansOf(classes: readonly ConfigClass[], options: LoadOptions): RootPlan[] {
  return classes.map((target) => planClass(target, options));
}

/** Gives a function that runs one pass. */
function prepare(
  request: Request,
  options: LoadOptions,
  sources: Sources,
  settler?: Settler,
): () => LoadResult {
  if (options.separator === '') throw new TypeError('The separator option is empty.');
  const { classes, alsoDeclared = [], assumed = [], replaced = new Map(), placeholder } = request;
  const { log } = sources;
  const plans = plansOf(classes, options);
  const declared = [...plans, ...plansOf(alsoDeclared, options)];
  const layers = sources.layersFor(declared);
  const catalog = new Catalog(declared, layers, assumed);
  const resolver = new Resolver(layers, catalog, log, {
    expand: options.expandVariables ?? true,
    assumed,
  });
  let fields: Set<string> | undefined;
  const isName = (word: string): boolean =>
    catalog.reads(word) ||
    (fields ??= new Set(declared.flatMap(({ all }) => all.map(({ field }) => field)))).has(word);
  const defaults = settler && new Map();

  const known = {
    issues: [...(request.issues ?? []), ...plans.flatMap(({ allDefects }) => allDefects)],
    slips: [
      ...(request.slips ?? []),
      ...[...unknownOptions('The configuration', options, LOAD_OPTIONS), ...log.warnings].map(
        (text) => ({ text }),
      ),
      ...declarationSlips(declared, options.validator !== undefined),
      ...spacedPaths(log.notFound),
    ],
  };

  return () => {
    const pass: Pass = {
      options,
      layers,
      log,
      catalog,
      resolver,
      isName,
      assumed,
      replaced,
      placeholder,
      settler,
      defaults,
      findings: [],
      slips: [...known.slips],
      readings: [],
      unset: [...(request.after?.unset ?? [])],
      off: [...(request.after?.off ?? [])],
      spoiledReads: 0,
    };
    const configs = plans.map((plan) => loadGroup(plan, pass).value as object);
    const copies = options.populateProcessEnv ? copiesFor(pass) : undefined;
    const { issues, warnings } = conclude(pass, known.issues, request.isPartial ?? false);
    const { readings, unset, off } = pass;
    return { configs, issues, warnings, readings, sources, copies, unset, off };
  };
}
