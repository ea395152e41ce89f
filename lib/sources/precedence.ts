import type { Entry, Layer, Wanted } from './layer.js';

/** One place that sets a variable, perhaps to nothing. */
export interface Offer {
  /** The name that stands there: the variable's own, an alias or `NAME_FILE`. */
  readonly name: string;
  /** For `NAME_FILE`, the `NAME`. */
  readonly fileFor?: string;
  readonly entry: Entry;
  readonly layer: Layer;
  /** The layer's place in the order of precedence. */
  readonly rank: number;
}

/** Narrows a search: to one of the variable's names, and to the layers from a rank on. */
export interface Reach {
  readonly only?: string;
  readonly from?: number;
}

/**
 * The places that set a variable, the strongest first: layer by layer, and within a layer name by
 * name. `isDeclared` tells a `NAME_FILE` that is a variable of its own.
 */
export function offersFor(
  wanted: Wanted,
  layers: readonly Layer[],
  isDeclared: (name: string) => boolean,
  reach?: Reach,
): Offer[] {
  const { names, fileNames } = wanted;
  const offers: Offer[] = [];
  for (let rank = reach?.from ?? 0; rank < layers.length; rank++) {
    const layer = layers[rank]!;
    for (let index = 0; index < names.length; index++) {
      const name = names[index]!;
      if (reach?.only !== undefined && reach.only !== name) continue;

      const fileName = fileNames[index];
      const file =
        fileName === undefined || isHidden(fileName, rank, layers)
          ? undefined
          : layer.get(fileName);
      if (file?.text && !isDeclared(fileName!)) {
        offers.push({ name: fileName!, fileFor: name, entry: file, layer, rank });
        continue;
      }
      const entry = layer.shape && index === 0 ? layer.shape.entries.get(wanted) : layer.get(name);
      if (entry && !isHidden(name, rank, layers)) offers.push({ name, entry, layer, rank });
    }
    // A test that unsets a variable by its own name unsets its aliases and its key in a file too.
    if (layer.decides?.(names[0]!)) break;
  }
  return offers;
}

function isHidden(name: string, rank: number, layers: readonly Layer[]): boolean {
  return rank > 0 && layers[0]!.decides?.(name) === true;
}

/** Whether an offer gives nothing, as far as that can be told without reading or expanding it. */
export function isBlank({ entry }: Offer, { options }: Wanted): boolean {
  return entry.text === '' && (!options.allowEmpty || entry.form === 'directory');
}

/** The places that lost to `winner`, as `explain()` shows them. */
export function shadowedBy(winner: Offer, offers: readonly Offer[], wanted: Wanted): string[] {
  const nameOf = ({ name, fileFor }: Offer): string => fileFor ?? name;
  return offers
    .slice(offers.indexOf(winner) + 1)
    .filter((offer) => !isBlank(offer, wanted))
    .map((offer) => {
      const { source } = offer.entry;
      const isSameName = offer.layer.shape || nameOf(offer) === nameOf(winner);
      return isSameName ? source : `${nameOf(offer)} in ${source}`;
    });
}
