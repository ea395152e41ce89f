import { setMaxListeners } from 'node:events';
import { isObject, isPlainObject, isPromise, tryOr } from '../objects.js';
import { duration } from '../types/duration.js';
import { USE_ASYNC } from '../types/rejection.js';
import type { Entry, Layer, SourceLog } from './layer.js';
import { toEntry, valueIn, type EnvRecord } from './record-layer.js';
import {
  carrying,
  DEFAULT_TIMEOUT,
  isStoreFailure,
  keysOf,
  newRound,
  StoreFailure,
  type Round,
} from './store-answer.js';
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

/** One asking of a source. Once that is over, it has either `values` or an `error`. */
export interface Answer {
  readonly source: EnvSource;
  readonly names: readonly string[];
  readonly round: Round;
  /** The source looked at `names`. */
  sawNames?: true;
  values?: unknown;
  error?: unknown;
}

const MAX_TIMER = 2 ** 31 - 1;

/** Asks the sources side by side, under one signal. It never throws, and leaves no timer behind. */
export function* askStores(
  sources: readonly EnvSource[],
  names: readonly string[],
  canWait: boolean,
  timeout = DEFAULT_TIMEOUT,
  earlier?: Round,
): Generator<Promise<unknown>, Answer[]> {
  const round = newRound(timeout, earlier?.kept);
  const controller = new AbortController();
  setMaxListeners(0, carrying(controller.signal, round));
  const answers = sources.map((source): Answer => ({ source, names, round }));
  const all = Promise.all(answers.map((answer) => fill(answer, controller.signal)));
  if (canWait) {
    let timer: NodeJS.Timeout | undefined;
    const deadline = new Promise((end) => (timer = setTimeout(end, Math.min(timeout, MAX_TIMER))));
    yield Promise.race([all, deadline]).then(() => clearTimeout(timer));
  }
  return answers.map((answer) => {
    if ('values' in answer || 'error' in answer) return answer;
    controller.abort();
    const late = `the source gave no answer within ${duration().format(timeout)}`;
    const error = canWait
      ? new StoreFailure(late, 'Check that it can be reached, or raise sourceTimeout.')
      : new StoreFailure('the source is async', USE_ASYNC);
    return { ...answer, error };
  });
}

/** The answer of a synchronous source is there as soon as this returns. */
async function fill(answer: Answer, signal: AbortSignal): Promise<void> {
  const names = carrying([...answer.names], answer.round);
  try {
    const values = answer.source.load({
      signal,
      get names() {
        answer.sawNames = true;
        return names;
      },
    });
    answer.values = isPromise(values) ? await values : values;
  } catch (error) {
    answer.error = error;
  }
}

/**
 * Whether a source may have variables that it was not asked for. Our own stores give all that they
 * have, though a wrapper of theirs may have copied the names.
 */
export function isByName({ sawNames, values }: Answer): boolean {
  return sawNames === true && !keysOf(Object(values));
}

/** The layer of a source that answered with variables. Any other answer goes into the log. */
export function answerLayer(answer: Answer, log: SourceLog): Layer | undefined {
  const { source, values, error } = answer;
  const { name } = source;
  if (isStoreFailure(error)) return void log.fail(name, error.message, error.hint);
  if ('error' in answer) {
    log.errors.push({ source: name, error });
    log.incomplete = true;
    return undefined;
  }
  if (!isObject(values) || Symbol.iterator in values) {
    return void log.fail(name, 'the source did not give an object of variables');
  }
  const known = keysOf(values);
  if (known) return storeLayer(known, name);
  const secret = source.sensitive === true;
  const layer = storeLayer(keysIn(values, name, secret), name);
  // A proxy may answer for names that it does not list.
  const unlisted = (key: string): Entry | undefined =>
    guarded(name, () => toEntry(valueIn(values as EnvRecord, key), name, secret));
  return { ...layer, get: (key) => layer.get(key) ?? unlisted(key) };
}

/** The keys of a record, and of the objects in it. */
function keysIn(
  values: object,
  source: string,
  secret: boolean,
  parent?: StoreKey,
  seen = new Set([values]),
): StoreKey[] {
  return Object.keys(values).flatMap((own) => {
    const place = { key: parent ? `${parent.key}.${own}` : own, parent, isExact: !parent };
    try {
      const value: unknown = Reflect.get(values, own);
      if (value === undefined || value === null) return [];
      const one = { ...place, entry: () => guarded(source, () => toEntry(value, source, secret)) };
      const isHolder = isPlainObject(value) || (Array.isArray(value) && isPlainObject(value[0]));
      if (!isHolder || seen.has(value)) return [one];
      return [one, ...keysIn(value, source, secret, one, new Set([...seen, value]))];
    } catch {
      return [{ ...place, entry: () => unreadable(source) }];
    }
  });
}

function guarded(source: string, read: () => Entry | undefined): Entry | undefined {
  return tryOr(read, unreadable(source));
}

/** It is an issue only if its variable is read. The error is left out, as it may quote a secret. */
function unreadable(source: string): Entry {
  return { text: '?', source, problem: 'cannot be read, as a getter or a toJSON threw' };
}
