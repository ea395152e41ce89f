import { setMaxListeners } from 'node:events';
import { abandonIfPromise, isObject, isPlainObject } from '../objects.js';
import { duration } from '../types/duration.js';
import { USE_ASYNC } from '../types/rejection.js';
import type { Layer, SourceLog } from './layer.js';
import { recordLayer, toEntry, type EnvRecord } from './record-layer.js';
import { DEFAULT_TIMEOUT, isStoreFailure, keysOf, setDeadline } from './store-answer.js';
import { storeLayer, type StoreKey } from './store-layer.js';

/** What a source is told when it is asked. */
export interface SourceContext {
  /** Aborts at the deadline. */
  readonly signal: AbortSignal;
  /** Every name that the classes read, for a store that is asked name by name. */
  readonly names: readonly string[];
}

/** A store of variables, such as Vault or a cloud's secret manager. */
export interface EnvSource {
  /** The origin that reports and `explain()` show. */
  readonly name: string;
  /** Masks every value that comes from here. */
  readonly sensitive?: boolean;
  /** Gives the variables. */
  load(context: SourceContext): EnvRecord | PromiseLike<EnvRecord>;
}

/** What a source gave: its variables, an error of its own, or a failure in our words. */
type Outcome =
  | { readonly values: unknown }
  | { readonly error: unknown }
  | { readonly failure: string; readonly hint: string };

export interface Answer {
  readonly source: EnvSource;
  readonly outcome: Outcome;
  /** It looked at `names`, so it may have other variables that it was not asked for. */
  readonly isByName: boolean;
}

const MAX_TIMER = 2 ** 31 - 1;

/** Asks the sources for a load that cannot wait. */
export function answersNow(sources: readonly EnvSource[], names: readonly string[]): Answer[] {
  return sources.map((source) => {
    const controller = new AbortController();
    const { context, answer } = questionFor(source, names, controller.signal);
    try {
      const values = source.load(context);
      if (!abandonIfPromise(values)) return answer({ values });
      controller.abort();
      return answer({ failure: 'is async', hint: USE_ASYNC });
    } catch (error) {
      return answer({ error });
    }
  });
}

/** Asks the sources side by side, under one signal. It never rejects, and leaves no timer behind. */
export async function answersOf(
  sources: readonly EnvSource[],
  names: readonly string[],
  timeout = DEFAULT_TIMEOUT,
): Promise<Answer[]> {
  if (sources.length === 0) return [];
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  setDeadline(controller.signal, timeout);
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<Outcome>((resolve) => {
    const expire = (): void => {
      const failure = `gave no answer within ${duration().format(timeout)}`;
      resolve({ failure, hint: 'Check that it can be reached, or raise sourceTimeout.' });
      controller.abort();
    };
    timer = setTimeout(expire, Math.min(timeout, MAX_TIMER));
  });
  const answers = sources.map(async (source) => {
    const { context, answer } = questionFor(source, names, controller.signal);
    const loading = async (): Promise<Outcome> => ({ values: await source.load(context) });
    return answer(await Promise.race([deadline, loading()]).catch((error: unknown) => ({ error })));
  });
  return Promise.all(answers).finally(() => clearTimeout(timer));
}

function questionFor(
  source: EnvSource,
  names: readonly string[],
  signal: AbortSignal,
): { context: SourceContext; answer(outcome: Outcome): Answer } {
  let isByName = false;
  const context = {
    signal,
    get names() {
      isByName = true;
      return names;
    },
  };
  // Our own stores give all that they have, though a wrapper of theirs may have copied the names.
  const isPartial = (outcome: Outcome): boolean =>
    'values' in outcome && !keysOf(Object(outcome.values));
  return {
    context,
    answer: (outcome) => ({ source, outcome, isByName: isByName && isPartial(outcome) }),
  };
}

/** The layer of a source that answered with variables. Any other answer goes into the log. */
export function answerLayer({ source, outcome }: Answer, log: SourceLog): Layer | undefined {
  const { name, sensitive } = source;
  if ('failure' in outcome) log.fail(name, `the source ${outcome.failure}`, outcome.hint);
  else if ('error' in outcome) logError(name, outcome.error, log);
  else if (!isObject(outcome.values) || Symbol.iterator in outcome.values) {
    log.fail(name, 'the source did not give an object of variables');
  } else {
    const values = outcome.values as EnvRecord;
    const known = keysOf(values);
    if (known) return storeLayer(known, name);
    const layer = storeLayer(keysIn(values, name, sensitive === true), name);
    // A proxy may answer for names that it does not list.
    const direct = recordLayer('store', name, values, sensitive);
    return { ...layer, get: (wanted) => layer.get(wanted) ?? direct.get(wanted) };
  }
  return undefined;
}

/** The keys of a record, and of the objects in it. */
function keysIn(
  values: object,
  source: string,
  secret: boolean,
  parent?: StoreKey,
  seen = new Set([values]),
): StoreKey[] {
  return Object.entries(values).flatMap(([own, value]: [string, unknown]) => {
    if (value === undefined || value === null) return [];
    const key = parent ? `${parent.key}.${own}` : own;
    const one = { key, parent, isExact: !parent, entry: () => toEntry(value, source, secret) };
    const isHolder = isPlainObject(value) || (Array.isArray(value) && isPlainObject(value[0]));
    if (!isHolder || seen.has(value)) return [one];
    return [one, ...keysIn(value, source, secret, one, new Set([...seen, value]))];
  });
}

function logError(source: string, error: unknown, log: SourceLog): void {
  if (isStoreFailure(error)) return log.fail(source, error.message, error.hint);
  log.errors.push({ source, error });
  log.incomplete = true;
}
