import { fileNameOf } from '../plan/names.js';
import { guessFromName } from '../secrets/secret-name.js';
import type { Wanted } from './layer.js';
import type { Offer } from './precedence.js';

/** A text with its references expanded. */
export interface Expanded {
  readonly text: string;
  /** What it refers to, directly. */
  readonly references: readonly Reference[];
  /** How many references deep it goes. */
  readonly depth: number;
}

export interface Reference {
  readonly wanted: Wanted;
  readonly found: Found | undefined;
}

/** The winning value of a variable, with its file read and its references expanded. */
export interface Found extends Expanded {
  readonly offer: Offer;
  readonly secret: boolean;
}

/** A name that no class declares. */
export function undeclared(name: string): Wanted {
  const { masks, readsFile } = guessFromName(name);
  return {
    names: [name],
    fileNames: readsFile ? [fileNameOf(name)] : [],
    sensitive: masks,
    options: {},
  };
}

/** Whether a secret, or a secret's fallback, went into a text. */
export function refersToSecret({ references }: Expanded): boolean {
  return references.some(({ wanted, found }) => wanted.sensitive || found?.secret);
}

/** Where a value came from, as reports show it. */
export function originOf({ name, fileFor, entry }: Offer): string {
  return fileFor ? `${name} in ${entry.source}` : entry.source;
}

/** The values that went into one, to any depth. */
export function partsOf(whole: Found): Found[] {
  const parts = new Map([[whole.offer.entry.source + whole.offer.name, whole]]);
  for (const { references } of parts.values()) {
    for (const { found } of references) {
      if (found) parts.set(found.offer.entry.source + found.offer.name, found);
    }
  }
  return [...parts.values()].slice(1);
}
