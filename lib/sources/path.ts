import { UNCHECKED } from '../types/rejection.js';
import { undeclared, type Found } from './found.js';
import { Unreadable } from './layer.js';
import type { Offer } from './precedence.js';
import type { Resolver } from './resolver.js';

interface Path {
  readonly path: string;
  /** As reports show it, which is as it was written if a secret went into it. */
  readonly shown: string;
}

const NAME = 'the path';

/** Expands the references of a file's path as those of a value. If that fails, the log says why. */
export function expandPath(
  written: string,
  resolver: Resolver,
  isOptional = false,
): Path | undefined {
  const { log } = resolver;
  log.pathTemplates.push(written);
  try {
    const { text = '', secret } =
      resolver.find(undeclared(NAME), [offerOf(written, resolver)]) ?? {};
    return { path: text, shown: secret ? written : text };
  } catch (error) {
    if (error === UNCHECKED) return undefined;
    if (!(error instanceof Unreadable)) throw error;
    const problem = `${error.at && error.at.name !== written ? error.at.name : NAME} ${error.problem}`;
    // ${NAME:?message} asks for an issue.
    if (isOptional && !written.includes(':?')) {
      const text = `The file ${written} is skipped: ${problem}. Set it, or give it a fallback, as in \${NAME:-dev}.`;
      log.warnings.push({ code: 'unused', name: written, text, explains: 'all' });
    } else log.fail(written, problem, error.hint);
    return undefined;
  }
}

/** What a path would expand to, with nothing logged. */
export function tryPath(written: string, resolver: Resolver): Found | undefined {
  return resolver.tryFind(undeclared(NAME), [offerOf(written, resolver)]);
}

function offerOf(written: string, { layers }: Resolver): Offer {
  const entry = { text: written, source: written, form: 'template' } as const;
  return { name: written, entry, layer: layers[0]!, rank: 0 };
}
