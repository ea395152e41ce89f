import { exists } from '../disk/read-file.js';
import type { LoadRecord } from '../record/record.js';
import type { Warning } from '../report/warning.js';
import type { Layer } from '../sources/layer.js';

/** The files and directories that may be skipped, where the path tells that this was not meant. */
export function pathWarnings({ resolver: { log, layers } }: LoadRecord): Warning[] {
  return log.notFound.flatMap((path) => {
    const cause = causeOf(path, layers);
    if (!cause) return [];
    return { code: 'typo', name: path, text: `The path "${path}" ${cause}`, explains: 'all' };
  });
}

function causeOf(path: string, layers: readonly Layer[]): string | undefined {
  if (path !== path.trim() || (/\s/.test(path) && exists(path.replace(/\s+(?=[./\\])/g, '')))) {
    return `has a stray space in it, and was not found. Windows' set keeps the space before &&: write set "NAME=value".`;
  }
  if (/(?<![a-z\d])undefined(?![a-z\d])/.test(path)) {
    return 'was built from a variable that is not set, and was not found. Give that a fallback.';
  }
  const respelt = path.replace(/\.y(a?)ml$/, (_, a: string) => (a ? '.yml' : '.yaml'));
  const isUnread = !layers.some((layer) => layer.path === respelt);
  if (respelt === path || !isUnread || !exists(respelt)) return undefined;
  return `was not found, and ${respelt} is not read. Rename one of the two.`;
}
