import { tryOr } from '../objects.js';
import type { RootPlan } from '../plan/plan.js';
import { UNCHECKED } from '../types/rejection.js';
import { Catalog } from './catalog.js';
import { referencesIn } from './expand.js';
import { refersToSecret, type Expanded, type Found } from './found.js';
import { Unreadable, type Layer, type SourceLog, type Wanted } from './layer.js';
import { isBlank, offersFor, type Offer } from './precedence.js';
import { References } from './references.js';
import type { SecretFiles } from './secret-file.js';

export interface ResolverOptions {
  readonly expand: boolean;
  /** Variables that are taken on trust, and not read. */
  readonly assumed: readonly string[];
  readonly secretFiles: SecretFiles;
}

/** Finds the winning text of a variable: the first offer that gives one, once read and expanded. */
export class Resolver {
  readonly catalog: Catalog;
  readonly #references = new References(this);

  constructor(
    plans: readonly RootPlan[],
    readonly layers: readonly Layer[],
    readonly log: SourceLog,
    readonly options: ResolverOptions,
  ) {
    this.catalog = new Catalog(plans, this);
    this.catalog.addItems();
  }

  isAssumed({ names }: Wanted): boolean {
    const { assumed } = this.options;
    return assumed.length > 0 && names.some((name) => assumed.includes(name));
  }

  /** The names that count as read though no field may declare them, such as those of references. */
  undeclaredReads(): string[] {
    const templates = this.layers.flatMap((layer) => [...(layer.templates?.() ?? [])]);
    return ['NODE_ENV', ...[...templates, ...this.log.pathTemplates].flatMap(referencesIn)];
  }

  offers(wanted: Wanted, fromRank = 0): readonly Offer[] {
    return offersFor(wanted, this.layers, this.catalog, fromRank);
  }

  /** Throws `Unreadable` or `UNCHECKED` when the winner gives no text. */
  find(wanted: Wanted, offers: readonly Offer[] = this.offers(wanted)): Found | undefined {
    if (this.isAssumed(wanted)) throw UNCHECKED;
    for (let at = 0; at < offers.length; at++) {
      const offer = offers[at]!;
      if (isBlank(offer, wanted)) continue;
      const expanded = this.#read(offer, wanted);
      const { text, references, depth } = expanded;
      if (text === '' && !wanted.options.allowEmpty) continue;
      const secret = Boolean(offer.entry.secret || offer.fileFor) || refersToSecret(expanded);
      return { text, references, depth, offer, secret };
    }
    return undefined;
  }

  /** The same, for a caller that reports nothing: what cannot be read counts as unset. */
  tryFind(wanted: Wanted, offers?: readonly Offer[]): Found | undefined {
    return tryOr(() => this.find(wanted, offers));
  }

  /** What a variable that the environment sets would be without it. */
  findBelow(wanted: Wanted, offers: readonly Offer[], winner: Offer): Found | undefined {
    if (offers.length < 2 || winner.layer.kind !== 'environment') return undefined;
    const below = offers.filter(({ layer }) => layer.kind !== 'environment');
    return this.tryFind(wanted, below);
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
    return { ...expanded, text: this.options.secretFiles.read(offer, expanded.text) };
  }
}
