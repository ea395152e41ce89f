// What `populateProcessEnv` copies, and when an earlier copy must go.
import { ownerOfFileName } from '../plan/names.js';
import type { Warning } from '../report/warning.js';
import { copiesSoFar, isOurCopy, withdrawCopies, writeCopy, type Copy } from '../sources/copies.js';
import { showName } from '../sources/env-file.js';
import { referencesIn } from '../sources/expand.js';
import { partsOf, undeclared } from '../sources/found.js';
import { Unreadable, type Layer, type Wanted } from '../sources/layer.js';
import type { Resolver } from '../sources/resolver.js';
import type { Sources } from '../sources/sources.js';
import { UNCHECKED } from '../types/rejection.js';

export interface Copies {
  /** For each name of the `.env` files and of a test's overrides, its copy, if it is to have one. */
  readonly byName: ReadonlyMap<string, Copy | undefined>;
  readonly warnings: readonly Warning[];
}

const givesCopies = ({ kind, decides }: Layer): boolean => kind === 'file' || decides !== undefined;

/**
 * A value that lost, to another source or to another of its variable's names, gets no copy: no
 * library may see a setting that the app does not.
 */
export function copiesFor(resolver: Resolver): Copies {
  const byName = new Map<string, Copy | undefined>();
  const warnings: Warning[] = [];
  resolver.layers.forEach((layer, rank) => {
    for (const name of givesCopies(layer) ? layer.names() : []) {
      if (byName.has(name)) continue;
      byName.set(name, undefined);
      const entry = layer.get(name);
      if (!entry || isTaken(name)) continue;
      try {
        byName.set(name, copyOf(name, rank, resolver));
      } catch (error) {
        if (error === UNCHECKED) continue;
        if (!(error instanceof Unreadable)) throw error;
        const text = `${showName(name, entry)} (${entry.source}) is not copied to process.env, as it cannot be read or expanded.`;
        warnings.push({ code: 'unused', text, name });
      }
    }
  });
  // An earlier load's copy must not stand in for a variable that this one gets elsewhere, or not at all.
  for (const name of copiesSoFar()?.keys() ?? []) {
    if (!byName.has(name) && resolver.catalog.reads(name)) byName.set(name, undefined);
  }
  return { byName, warnings };
}

/** Writes the copies over those of an earlier load. */
export function populate({ byName }: Copies, { copied }: Sources): void {
  withdrawCopies((name) => byName.has(name) && !byName.get(name));
  for (const [name, copy] of byName) {
    // The same sources make a copy only once, so a secret that the app has since deleted stays deleted.
    const isMade = copied.has(name) && copied.get(name) === copiesSoFar()?.get(name);
    if (!copy || (isMade && copied.get(name)!.text === copy.text)) continue;
    writeCopy(name, copy);
    copied.set(name, copy);
  }
}

/** Whether someone else has set a name in `process.env`. */
function isTaken(name: string): boolean {
  const held = process.env[name];
  return Boolean(held) && !isOurCopy(name, held!);
}

function copyOf(name: string, rank: number, resolver: Resolver): Copy | undefined {
  const { catalog, log } = resolver;
  const owner = ownerOfFileName(name);
  const declared = catalog.reads(name) ? (catalog.get(name) ?? catalog.get(owner!)) : undefined;
  const variable = declared ?? libraryVariable(name, owner);
  const offers = resolver.offers(variable);
  const winner = offers.find(({ entry }) => entry.text) ?? offers.find((one) => one.name === name);
  // If one file sets an undeclared `TOKEN` and `TOKEN_FILE`, both are copied: a library may read either.
  if (!winner || (winner.name !== name && (declared || winner.rank < rank))) return undefined;

  const found = resolver.find({ ...undeclared(name), fileNames: [] });
  if (found && !givesCopies(found.offer.layer)) return undefined;
  const referred = (found ? [found, ...partsOf(found)] : []).flatMap(
    ({ references }) => references,
  );
  const restsOn = [variable, ...referred.map(({ wanted }) => wanted)]
    .flatMap(({ names, fileNames }) => [...names, ...fileNames])
    .concat(log.pathTemplates.flatMap(referencesIn));
  return { text: found?.text ?? '', restsOn };
}

/** A library may read `NAME_FILE` for itself, so the two forms of a secret's name are one variable. */
function libraryVariable(name: string, owner: string | undefined): Wanted {
  const secret = undeclared(owner ?? name);
  return secret.fileNames.length > 0 ? secret : undeclared(name);
}
