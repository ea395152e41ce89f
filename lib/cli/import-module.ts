import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { scrub } from '../secrets/scrub.js';
import { EnvConfigError } from '../report/error.js';
import { credentialsIn } from '../sources/sources.js';
import { reasonOf } from '../types/rejection.js';
import { UsageError } from './usage.js';

/** Everything that a file exports, be it ESM or CommonJS. */
export async function importExports(file: string): Promise<unknown[]> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
    throw new UsageError(
      `${file} is not a file. Build the app, then name dist/app.module.js or the like.`,
    );
  }
  try {
    const exported: Record<string, unknown> = await import(pathToFileURL(resolve(file)).href);
    // Node does not find every name of a CommonJS module, but its default export has them all.
    return [...new Set([...Object.values(exported), ...Object.values(exported.default ?? {})])];
  } catch (error) {
    if (error instanceof EnvConfigError) throw error;
    const reason = scrub(reasonOf(error), credentialsIn([]));
    const advice = /\.[cm]?ts$/.test(file)
      ? '\nNode cannot run TypeScript with decorators. Build the app (nest build), then name the compiled file, as in dist/app.module.js.'
      : '';
    throw new UsageError(`Cannot load ${file}: ${reason}${advice}`);
  }
}
