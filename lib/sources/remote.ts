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
export type Answer = { readonly source: EnvSource } & (
  | { readonly values: unknown }
  | { readonly error: unknown }
  | { readonly failure: string; readonly hint: string }
);

const MAX_TIMER = 2 ** 31 - 1;

/** Asks a source for a load that cannot wait. */
export function answerNow(source: EnvSource, names: readonly string[]): Answer {
  const controller = new AbortController();
  try {
    const values = source.load({ signal: controller.signal, names });
    if (!abandonIfPromise(values)) return { source, values };
    controller.abort();
    return { source, failure: 'is async', hint: USE_ASYNC };
  } catch (error) {
    return { source, error };
  }
}

/** Asks a source and waits until the deadline. It never rejects, and leaves no timer behind. */
export async function answerOf(
  source: EnvSource,
  names: readonly string[],
  timeout = 30_000,
): Promise<Answer> {
  const controller = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<Answer>((resolve) => {
    const expire = (): void => {
      const failure = `gave no answer within ${duration().format(timeout)}`;
      resolve({ source, failure, hint: 'Check that it can be reached, or raise sourceTimeout.' });
      controller.abort();
    };
    timer = setTimeout(expire, Math.min(timeout, MAX_TIMER));
  });
  const answered = async (): Promise<Answer> => ({
    source,
    values: await source.load({ signal: controller.signal, names }),
  });
  try {
    return await Promise.race([deadline, answered()]);
  } catch (error) {
    return { source, error };
  } finally {
    clearTimeout(timer);
  }
}

/** The layer of a source that answered with variables. Any other answer goes into the log. */
export function answerLayer(answer: Answer, log: SourceLog): Layer | undefined {
  const { name, sensitive } = answer.source;
  if ('failure' in answer) log.fail(name, `the source ${answer.failure}`, answer.hint);
  else if ('error' in answer) logError(name, answer.error, log);
  else if (!isObject(answer.values) || Symbol.iterator in answer.values) {
    log.fail(name, 'the source did not give an object of variables');
  } else {
    const entries = entriesOf(answer.values);
    if (!entries) return recordLayer('store', name, answer.values as EnvRecord, sensitive);
    return {
      kind: 'store',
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
