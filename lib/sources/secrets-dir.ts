import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { FileFailure } from '../disk/read-file.js';
import { asName, type Entry, type Layer, type SourceLog } from './layer.js';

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

  const exact = new Map<string, Entry>();
  const loose = new Map<string, Entry>();
  const directories = new Map<string, Entry>();
  for (const file of files.sort()) {
    const path = join(directory, file);
    if (isDirectory(path)) {
      directories.set(asName(file), { text: '', source: path, form: 'directory' });
      continue;
    }
    const entry: Entry = { text: path, source: path, form: 'path', secret: true };
    exact.set(file, entry);
    const rival = loose.get(asName(file));
    const problem = rival && `is also served by ${rival.source}; remove one of the two files`;
    loose.set(asName(file), { ...entry, problem });
  }
  return {
    kind: 'store',
    get: (name) => exact.get(name) ?? loose.get(asName(name)) ?? directories.get(asName(name)),
    names: () => loose.keys(),
  };
}

/** Follows links: Kubernetes mounts each key as a link through the `..data` directory. */
function isDirectory(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // A broken link is reported if its variable is read.
    return false;
  }
}
