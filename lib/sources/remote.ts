import { setMaxListeners } from 'node:events';
import { abandonIfPromise, isObject } from '../objects.js';
import { duration } from '../types/duration.js';
import { USE_ASYNC } from '../types/rejection.js';
import { asName, type Layer, type SourceLog } from './layer.js';
import { recordLayer, type EnvRecord } from './record-layer.js';
import { entriesOf, isStoreFailure } from './store-answer.js';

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
  timeout = 30_000,
): Promise<Answer[]> {
  if (sources.length === 0) return [];
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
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
  return { context, answer: (outcome) => ({ source, outcome, isByName }) };
}

/** The layer of a source that answered with variables. Any other answer goes into the log. */
export function answerLayer({ source, outcome }: Answer, log: SourceLog): Layer | undefined {
  const { name, sensitive } = source;
  if ('failure' in outcome) log.fail(name, `the source ${outcome.failure}`, outcome.hint);
  else if ('error' in outcome) logError(name, outcome.error, log);
  else if (!isObject(outcome.values) || Symbol.iterator in outcome.values) {
    log.fail(name, 'the source did not give an object of variables');
  } else {
    const entries = entriesOf(outcome.values);
    if (!entries)
      return { ...recordLayer('store', name, outcome.values as EnvRecord, sensitive), store: name };
    return {
      kind: 'store',
      store: name,
      get: (wanted) => entries.get(asName(wanted)),
      names: () => entries.keys(),
    };
  }
  return undefined;
}

function logError(source: string, error: unknown, log: SourceLog): void {
  if (isStoreFailure(error)) return log.fail(source, error.message, error.hint);
  log.errors.push({ source, error });
  log.incomplete = true;
}
