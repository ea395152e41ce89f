import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { FileFailure } from '../disk/read-file.js';
import { tryOr } from '../objects.js';
import type { Entry, Layer, SourceLog } from './layer.js';
import { storeLayer } from './store-layer.js';

/** A directory with one file a variable. A file is read only when its variable is. */
export function secretsDirLayer(directory: string, log: SourceLog): Layer | undefined {
  let files: string[];
  try {
    files = readdirSync(directory);
  } catch (error) {
    const { code, reason } = new FileFailure(error);
    if (code === 'ENOENT') log.notFound.push(directory);
    else log.fail(directory, `cannot read the secrets directory: ${reason}`);
    return undefined;
  }

  return storeLayer(
    files.sort().map((key) => {
      const source = join(directory, key);
      const entry: Entry = isDirectory(source)
        ? { text: '', source, form: 'directory' }
        : { text: source, source, form: 'path', secret: true };
      return { key, isExact: true, entry: () => entry };
    }),
  );
}

/** Follows links: Kubernetes mounts each key as a link through the `..data` directory. */
function isDirectory(path: string): boolean {
  // A broken link is reported if its variable is read.
  return tryOr(() => statSync(path).isDirectory(), false);
}
