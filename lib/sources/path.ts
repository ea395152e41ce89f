import { UNCHECKED } from '../types/rejection.js';
import { referencesIn } from './expand.js';
import { undeclared } from './found.js';
import { Unreadable, type Layer, type SourceLog } from './layer.js';
import type { Resolver } from './resolver.js';

export interface Path {
  readonly path: string;
  /** As reports show it, which is as it was written if a secret went into it. */
  readonly shown?: string;
}

const NAME = 'the path';

/**
 * Expands the references of a file's path as those of a value. `resolverOver` puts a layer over the
 * sources that they may see. Where there is no path, the log says why.
 */
export function expandPath(
  written: string,
  isOptional: boolean,
  resolverOver: (layer: Layer) => Resolver,
  log: SourceLog,
): Path | undefined {
  log.pathReferences.push(...referencesIn(written));
  const entry = { text: written, source: written, form: 'template' } as const;
  const get: Layer['get'] = (name) => (name === NAME ? entry : undefined);
  try {
    const { text = '', secret } =
      resolverOver({ kind: 'config', get, names: () => [] }).find(undeclared(NAME)) ?? {};
    return { path: text, shown: secret ? written : text };
  } catch (error) {
    if (error === UNCHECKED) return undefined;
    if (!(error instanceof Unreadable)) throw error;
    const problem = `${error.at?.name ?? NAME} ${error.problem}`;
    // ${NAME:?message} asks for an issue.
    if (isOptional && !written.includes(':?')) {
      const text = `The file ${written} is skipped: ${problem}. Set it, or give it a fallback, as in \${NAME:-dev}.`;
      log.warnings.push({ code: 'unused', name: written, text, explains: 'all' });
    } else log.fail(written, problem, error.hint);
    return undefined;
  }
}
