import { UNCHECKED } from '../types/rejection.js';
import type { Catalog } from './catalog.js';
import type { Expanded, Found } from './found.js';
import { Unreadable, type Layer, type SourceLog, type Wanted } from './layer.js';
import { isBlank, offersFor, type Offer, type Reach } from './precedence.js';
import { References } from './references.js';
import { isSecretOffer } from './secrecy.js';
import { SecretFiles } from './secret-file.js';

export interface ResolverOptions {
  readonly expand: boolean;
  /** Variables that are taken on trust, and not read. */
  readonly assumed: readonly string[];
}

/** Finds the winning text of a variable: the first offer that gives one, once read and expanded. */
export class Resolver {
  readonly #layers: readonly Layer[];
  readonly #assumed: readonly string[];
  readonly #isDeclared: (name: string) => boolean;
  readonly #references: References;
  readonly #files = new SecretFiles();

  constructor(
    layers: readonly Layer[],
    catalog: Catalog,
    log: SourceLog,
    options: ResolverOptions,
  ) {
    this.#layers = layers;
    this.#assumed = options.assumed;
    this.#isDeclared = (name) => catalog.get(name) !== undefined;
    this.#references = new References(this, catalog, log, options.expand);
  }

  offers(wanted: Wanted, reach?: Reach): Offer[] {
    return offersFor(wanted, this.#layers, this.#isDeclared, reach);
  }

  /** Throws `Unreadable` or `UNCHECKED` when the winner gives no text. */
  find(wanted: Wanted, offers: readonly Offer[] = this.offers(wanted)): Found | undefined {
    if (this.#assumed.some((name) => wanted.names.includes(name))) throw UNCHECKED;
    for (const offer of offers) {
      if (isBlank(offer, wanted)) continue;
      const { text, references, depth } = this.#read(offer, wanted);
      if (text === '' && !wanted.options.allowEmpty) continue;
      return { text, references, depth, offer, secret: isSecretOffer(offer, references) };
    }
    return undefined;
  }

  /** What a variable would be without the environment. A value that lost need not be readable. */
  findBelow(wanted: Wanted, offers: readonly Offer[]): Found | undefined {
    try {
      return this.find(
        wanted,
        offers.filter(({ layer }) => layer.kind !== 'environment'),
      );
    } catch {
      return undefined;
    }
  }

  #read(offer: Offer, wanted: Wanted): Expanded {
    const { name, entry } = offer;
    if (entry.form === 'unchecked') throw UNCHECKED;
    if (entry.base64 && wanted.type?.name === 'base64') {
      return { text: entry.base64, references: [], depth: 0 };
    }
    if (entry.problem) {
      throw new Unreadable(entry.problem, undefined, { name, source: entry.source });
    }
    const expanded = this.#references.expand(offer, wanted);
    if (entry.form !== 'path' && !offer.fileFor) return expanded;
    return { ...expanded, text: this.#files.read(offer, expanded.text) };
  }
}
