import type { Catalog } from './catalog.js';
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

const NONE: readonly Offer[] = [];

/**
 * The places that set a variable, the strongest first: layer by layer, starting at the rank `from`,
 * and within a layer name by name.
 */
export function offersFor(
  wanted: Wanted,
  layers: readonly Layer[],
  catalog: Catalog,
  from: number,
): readonly Offer[] {
  const { names, fileNames } = wanted;
  let offers: Offer[] | undefined;
  for (let rank = from; rank < layers.length; rank++) {
    const layer = layers[rank]!;
    for (let index = 0; index < names.length; index++) {
      const name = names[index]!;
      const fileName = fileNames[index];
      const file = fileName && !isHidden(fileName, rank, layers) ? layer.get(fileName) : undefined;
      // A `NAME_FILE` that a class declares is a variable of its own.
      if (file?.text && !catalog.get(fileName!)) {
        offers = added(offers, { name: fileName!, fileFor: name, entry: file, layer, rank });
        continue;
      }
      const entry = layer.shape && index === 0 ? layer.shape.entries.get(wanted) : layer.get(name);
      if (!entry || isHidden(name, rank, layers)) continue;
      offers = added(offers, { name, entry, layer, rank });
    }
    // A test that unsets a variable by its own name unsets its aliases and its key in a file too.
    if (layer.decides?.(names[0]!)) break;
  }
  return offers ?? NONE;
}

/** Most variables have no offer or one, and a first `push` would make room for seventeen. */
function added(offers: Offer[] | undefined, offer: Offer): Offer[] {
  return offers ? [...offers, offer] : [offer];
}

/** Whether a test's overrides, which are the first layer, hide a name of the layer at `rank`. */
function isHidden(name: string, rank: number, layers: readonly Layer[]): boolean {
  return rank > 0 && layers[0]!.decides?.(name) === true;
}

/** Which of its variable's names an offer sets. That of `NAME_FILE` is `NAME`. */
export function nameSetBy({ name, fileFor }: Offer): string {
  return fileFor ?? name;
}

/** Whether an offer gives nothing, as far as that can be told without reading or expanding it. */
export function isBlank({ entry }: Offer, { options }: Wanted): boolean {
  return entry.text === '' && (!options.allowEmpty || entry.form === 'directory');
}

/** The places that lost to `winner`, as `explain()` shows them. */
export function shadowedBy(winner: Offer, offers: readonly Offer[], wanted: Wanted): string[] {
  return offers
    .slice(offers.indexOf(winner) + 1)
    .filter((offer) => !isBlank(offer, wanted))
    .map((offer) => {
      const { source } = offer.entry;
      const isSameName = offer.layer.shape || nameSetBy(offer) === nameSetBy(winner);
      return isSameName ? source : `${nameSetBy(offer)} in ${source}`;
    });
}
