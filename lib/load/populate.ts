import { ownerOfFileName } from '../plan/names.js';
import type { LoadRecord } from '../record/record.js';
import type { Warning } from '../report/warning.js';
import { showName } from '../sources/env-file.js';
import { undeclared } from '../sources/found.js';
import { Unreadable } from '../sources/layer.js';
import type { Resolver } from '../sources/resolver.js';
import { UNCHECKED } from '../types/rejection.js';

/**
 * The values of `.env` files that `populateProcessEnv` copies. One that lost, to another source or
 * to another of its variable's names, is left out: no library and no later load may see a setting
 * that the app does not.
 */
export function copiesFor(
  { readings }: LoadRecord,
  resolver: Resolver,
  copied: ReadonlyMap<string, string>,
): { copies: Map<string, string>; warnings: Warning[] } {
  const { layers } = resolver;
  const lost = new Set(
    readings.flatMap(({ found, variable: { names, fileNames } }) =>
      found ? [...names, ...fileNames].filter((name) => name !== found.offer.name) : [],
    ),
  );
  const copies = new Map<string, string>();
  const warnings: Warning[] = [];
  for (const layer of layers.filter(({ kind }) => kind === 'file')) {
    for (const name of layer.names()) {
      const held = process.env[name];
      if ((held && held !== copied.get(name)) || lost.has(name)) continue;
      // A library may read NAME_FILE for itself, so the stronger of the two forms is the one to keep.
      const [strongest] = resolver
        .offers(undeclared(ownerOfFileName(name) ?? name))
        .filter(({ entry }) => entry.text);
      const isRival =
        strongest && (strongest.fileFor || undeclared(strongest.name).fileNames.includes(name));
      if (isRival && strongest.name !== name && strongest.rank < layers.indexOf(layer)) continue;
      try {
        const found = resolver.find({ ...undeclared(name), fileNames: [] });
        if (!found || found.offer.layer.kind === 'file') copies.set(name, found?.text ?? '');
      } catch (error) {
        if (error === UNCHECKED) continue;
        if (!(error instanceof Unreadable)) throw error;
        const entry = layer.get(name)!;
        const text = `${showName(name, entry)} (${entry.source}) is not copied to process.env, as it cannot be read or expanded.`;
        warnings.push({ code: 'unused', text, name });
      }
    }
  }
  return { copies, warnings };
}

/** Writes the copies. One that was written before all the classes were known may have lost since. */
export function populate(copies: ReadonlyMap<string, string>, copied: Map<string, string>): void {
  for (const [name, text] of copied) if (process.env[name] === text) delete process.env[name];
  copied.clear();
  for (const [name, text] of copies) copied.set(name, (process.env[name] = text));
}
