import { readValueFile } from '../disk/decode.js';
import { issue, type EnvIssue } from '../issue.js';
import { ownerOfFileName } from '../plan/names.js';
import { MASK } from '../printable.js';
import { scrub } from '../secrets/scrub.js';
import { isSecretName } from '../secrets/secret-name.js';
import { reasonOf } from '../types/rejection.js';
import type { Layer, SourceLog } from './layer.js';
import { environmentLayer } from './record-layer.js';

/** A long word of letters and digits that is no host, path or region. */
const TOKEN = /(?<![\w./:-])(?:\w{1,3}\.)?(?=[\w+=]*\d)(?=[\w+=]*[a-z])[\w+=]{12,}(?![\w./:])/gi;

/**
 * Words the errors that the user's own sources threw. A store's token is loaded before this load,
 * by a class that it does not know, so whatever may be one is masked.
 */
export function storeIssues(
  log: SourceLog,
  layers: readonly Layer[],
  loaded: () => readonly string[],
): EnvIssue[] {
  if (log.errors.length === 0) return [];
  const all = [environmentLayer(), ...layers];
  const secrets = [...loaded(), ...credentialsIn(all)];
  const values = valuesIn(all);
  return log.errors.map(({ source, error }) => {
    const reason = explain(error);
    const quoted = values.filter((value) => reason.includes(value));
    const words = scrub(reason, [...secrets, ...quoted]).replace(TOKEN, MASK);
    return issue('source', `the source failed: ${words}`, { source });
  });
}

/** The values that are secret by their source or name. `PWD` is the shell's directory. */
export function credentialsIn(layers: readonly Layer[]): string[] {
  return layers.flatMap((layer) =>
    [...layer.names()].flatMap((name) => {
      const owner = ownerOfFileName(name);
      const { text, form, secret } = layer.get(name) ?? {};
      if (!text || !(secret || (isSecretName(owner ?? name) && name !== 'PWD'))) return [];
      if (form !== 'path' && !owner) return [text];
      const content = readValueFile(text.trim());
      return typeof content === 'string' ? [content] : [text];
    }),
  );
}

/** The lines of all values, less the words, addresses and paths that an error does well to name. */
function valuesIn(layers: readonly Layer[]): string[] {
  return layers
    .flatMap((layer) => [...layer.names()].map((name) => layer.get(name)?.text ?? ''))
    .flatMap((text) => text.split('\n').map((line) => line.trim()))
    .filter((line) => line.length >= 6 && !/^(?:[a-z]{1,11}|[\d.:]+)$|^(?:\w+:\/)?\//.test(line));
}

function explain(error: unknown): string {
  const { name, cause } = Object(error) as Error;
  // A parser's message quotes the store's answer, which is made of secrets that we never saw.
  if (name === 'SyntaxError') return 'its answer cannot be parsed';
  const reason = reasonOf(error);
  if (reason.includes('invalid header value')) {
    return 'a header has a line break or the like in its value';
  }
  // fetch says only "fetch failed", and keeps the reason in its cause.
  const { code } = Object(cause) as NodeJS.ErrnoException;
  return reason + (typeof code === 'string' ? ` (${code})` : '');
}
