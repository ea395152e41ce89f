import { isUtf8 } from 'node:buffer';
import { abandonIfPromise, tagOf } from '../objects.js';
import { fromBase64 } from '../types/base64.js';
import { formatAnything } from '../types/custom.js';
import { isSecret } from '../types/secret.js';
import type { Entry, Layer } from './layer.js';

/** Variables by name. Bytes are read as UTF-8, an object as its JSON, and the rest as its text. */
export type EnvRecord = Readonly<Record<string, unknown>>;

export type EnvLookup = (name: string) => string | undefined;

/** The layer of `process.env`, or of the `env` option. */
export function environmentLayer(env: EnvRecord | EnvLookup = process.env): Layer {
  const source = 'environment';
  if (typeof env === 'function') {
    // Each name is asked once, so that a whole load sees the same text.
    const answers = new Map<string, Entry | undefined>();
    const get = (name: string): Entry | undefined => {
      if (!answers.has(name)) answers.set(name, toEntry(env(name), source, false));
      return answers.get(name);
    };
    return { kind: source, unlisted: true, get, names: () => [] };
  }
  const layer = recordLayer(source, source, env);
  if (env !== process.env || process.platform === 'win32') return layer;
  // Each read of process.env is a search by the system. Where one name is unset, most are.
  let listed: Set<string> | undefined;
  const names = (): Set<string> => (listed ??= new Set(Object.getOwnPropertyNames(env)));
  const get = (name: string): Entry | undefined => {
    const entry = listed?.has(name) === false ? undefined : layer.get(name);
    if (!entry) names();
    return entry;
  };
  return { kind: source, get, names };
}

export function recordLayer(
  kind: Layer['kind'],
  source: string,
  values: EnvRecord,
  secret = false,
): Layer {
  return {
    kind,
    get(name) {
      const value = values[name];
      const isThere = typeof value === 'string' || Object.hasOwn(values, name);
      return isThere ? toEntry(value, source, secret) : undefined;
    },
    names: () => Object.keys(values),
  };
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
