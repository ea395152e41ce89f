import { isUtf8 } from 'node:buffer';
import { abandonIfPromise, getOrMake, tagOf } from '../objects.js';
import { fromBase64 } from '../types/base64.js';
import { formatAnything } from '../types/custom.js';
import { isSecret } from '../types/secret.js';
import type { Entry, Layer } from './layer.js';

/** Variables by name. Bytes are read as UTF-8, an object as its JSON, and the rest as its text. */
export type EnvRecord = Readonly<Record<string, unknown>>;

export type EnvLookup = (name: string) => string | undefined;

/** The layer of `process.env`, or of the `env` option. It lacks a name that has the text of its copy. */
export function environmentLayer(
  env: EnvRecord | EnvLookup = process.env,
  copies?: ReadonlyMap<string, { readonly text: string }>,
): Layer {
  const kind = 'environment';
  if (typeof env === 'function') {
    const get: Layer['get'] = (name) => toEntry(env(name), kind, false);
    return remembering({ kind, unlisted: true, get, names: () => [] });
  }
  const live = recordLayer(kind, env);
  // Each read of process.env is a search by the system. Where one name is unset, most are, so a list
  // of its names pays. Windows ignores letter case, and a list would not.
  const isCostly = env === process.env && process.platform !== 'win32';
  let listed: Set<string> | undefined;
  const names = (): Set<string> => (listed ??= new Set(Object.getOwnPropertyNames(env)));
  const get: Layer['get'] = (name) => {
    if (listed && !listed.has(name)) return undefined;
    const entry = live.get(name);
    if (!entry && isCostly) names();
    return entry?.text === copies?.get(name)?.text ? undefined : entry;
  };
  return { kind, get, names: isCostly ? names : live.names };
}

/** A layer that asks another for each name once, and so goes on giving what it saw first. */
export function remembering(layer: Layer): Layer {
  const answers = new Map<string, Entry | undefined>();
  return { ...layer, get: (name) => getOrMake(answers, name, () => layer.get(name)) };
}

/** Variables that stand in for the environment. `source` is their origin in reports. */
export function recordLayer(source: string, values: EnvRecord): Layer {
  const get: Layer['get'] = (name) => toEntry(valueIn(values, name), source, false);
  return { kind: 'environment', get, names: () => Object.keys(values) };
}

/** A text counts though the record does not list it, as in a proxy. `toString` does not. */
export function valueIn(values: EnvRecord, name: string): unknown {
  const value = values[name];
  return typeof value === 'string' || Object.hasOwn(values, name) ? value : undefined;
}

export function toEntry(value: unknown, source: string, secret: boolean): Entry | undefined {
  if (typeof value === 'string') return { text: value, source, secret };
  if (value === undefined || value === null) return undefined;
  if (isSecret(value)) return toEntry(value.reveal(), source, true);

  const refuse = (problem: string): Entry => ({ text: '?', source, problem });
  if (abandonIfPromise(value)) {
    return refuse('is a promise, and not a value; await it in the source');
  }
  const tag = tagOf(value);
  if (tag === 'Uint8Array' || tag === 'ArrayBuffer') {
    const bytes = Buffer.from(value as Uint8Array);
    const text = bytes.toString();
    const base64 = fromBase64(text) ? undefined : bytes.toString('base64');
    const problem = isUtf8(bytes) ? undefined : 'has bytes that are not UTF-8; declare t.base64()';
    return { text, source, secret, base64, problem };
  }
  if (/Function$|^(?:Map|Set|Error|Symbol)$/.test(tag)) {
    return refuse(`is of the type ${tag}, which has no text`);
  }
  return { text: formatAnything(value), source, secret };
}
