import { MAX_DEPTH, MAX_EXPANDED_LENGTH } from '../limits.js';
import { excerpt } from '../printable.js';
import { maskText } from '../secrets/mask-text.js';
import { isSimple } from '../types/list.js';
import { UNCHECKED } from '../types/rejection.js';
import { expand, TOO_DEEP, TOO_LONG, type Scope } from './expand.js';
import { undeclared, type Expanded, type Found, type Reference } from './found.js';
import { Unreadable, type Wanted } from './layer.js';
import { nameSetBy, type Offer } from './precedence.js';
import type { Resolver } from './resolver.js';

const NONE: readonly Reference[] = [];

/** By the format of a file. A `.env` file does as YAML does. */
const HOW_TO_KEEP = {
  yaml: 'put the value in single quotes',
  json: 'write each ${ of the value as \\u0024{',
  other: 'set expandVariables: false',
};

/** Follows the `${NAME}` references of values, and refuses a cycle. */
export class References {
  /** By origin, so that references that double cost no more than a chain. */
  readonly #done = new Map<unknown, Expanded | Unreadable>();
  /** The values that are being expanded, outermost first. */
  readonly #stack: { id: unknown; name: string }[] = [];

  constructor(private readonly resolver: Resolver) {}

  expand(offer: Offer, wanted: Wanted): Expanded {
    const { name, entry, layer, rank } = offer;
    const { text, form, source, build } = entry;
    const mayChange = build || (form && form !== 'path' && /\\|\$\{/.test(text));
    if (!mayChange) return { text, references: NONE, depth: 0 };

    const id = layer.shape ? entry : `${rank} ${name}`;
    let result = this.#done.get(id);
    if (!result) {
      this.#enter(id, name);
      try {
        result = this.#expand(offer, wanted);
      } catch (error) {
        if (!(error instanceof Unreadable)) throw error;
        // Too deep from here may be fine from further down, so that is not remembered.
        if (error.problem === TOO_DEEP) throw new Unreadable(TOO_DEEP, undefined, { name, source });
        result = new Unreadable(error.problem, error.hint, error.at ?? { name, source });
      } finally {
        this.#stack.pop();
      }
      this.#done.set(id, result);
    }
    if (result instanceof Unreadable) throw result;
    return result;
  }

  #enter(id: unknown, name: string): void {
    const start = this.#stack.findIndex((frame) => frame.id === id);
    if (start !== -1) {
      const circle = [...this.#stack.slice(start).map((frame) => frame.name), name].join(' > ');
      throw new Unreadable(`closes a cycle of references (${circle})`, 'Give one of them a value.');
    }
    if (this.#stack.length > MAX_DEPTH) throw new Unreadable(TOO_DEEP);
    this.#stack.push({ id, name });
  }

  #expand(offer: Offer, holder: Wanted): Expanded {
    const { text, form, build } = offer.entry;
    const { log, options } = this.resolver;
    const references = new Map<string, Reference>();
    const takes = holder.type?.takes;
    const wantsJson =
      takes === 'json' ||
      (!build && /^\s*[[{]/.test(text)) ||
      (takes !== undefined && /^\$\{[^}]*\}$/.test(text));
    let depth = 0;
    let length = 0;
    const howToKeep = HOW_TO_KEEP[offer.layer.shape?.format ?? 'yaml'];
    const scope: Scope = {
      howToKeep,
      has: (name) => this.#locate(name, offer).offers.length > 0,
      get: (name) => {
        const { wanted, offers } = this.#locate(name, offer);
        const found = this.resolver.find(wanted, offers);
        references.set(name, { wanted, found });
        depth = Math.max(depth, (found?.depth ?? -1) + 1);
        length += found?.text.length ?? 0;
        if (depth > MAX_DEPTH) throw new Unreadable(TOO_DEEP);
        if (build && length > MAX_EXPANDED_LENGTH) throw new Unreadable(TOO_LONG);
        return found && (wantsJson ? found.text : asVariable(found, wanted));
      },
      refuse: (name, isEmpty, message) => {
        if (log.incomplete || log.unchecked.has(name)) throw UNCHECKED;
        const inSecret = holder.sensitive || build !== undefined || maskText(text) !== text;
        throw unsetReference(name, isEmpty, message, inSecret, howToKeep);
      },
    };
    const expandOne = (template: string): string =>
      expand(template, form === 'double-quoted', options.expand ? scope : undefined);
    return {
      text: build ? build(expandOne) : expandOne(text),
      references: [...references.values()],
      depth,
    };
  }

  /** What `${name}` means in the value of `current`. */
  #locate(name: string, current: Offer): { wanted: Wanted; offers: readonly Offer[] } {
    const wanted = this.resolver.catalog.get(name) ?? undeclared(name);
    // In A=${A:-x}, the inner A is that of the weaker sources. Had a stronger one set A, this line
    // would have lost, and would not be expanded.
    const offers = this.resolver.offers(wanted, name === current.name ? current.rank + 1 : 0);
    // An alias means itself, so that NEW=${OLD} does not find NEW again.
    const isExact = name !== wanted.names[0] || wanted.names.includes(current.name);
    return { wanted, offers: isExact ? offers.filter((one) => nameSetBy(one) === name) : offers };
  }
}

/** A file's sequence is JSON on its way to its type. In another value it is `a,b`, where that says the same. */
function asVariable({ text, offer }: Found, { type, separator = ',' }: Wanted): string {
  if (!offer.entry.sourceOf || type?.takes !== 'sequence') return text;
  const sep = type.sep ?? separator;
  const items = JSON.parse(text) as unknown[];
  return items.every((item) => typeof item === 'string' && isSimple(item, sep))
    ? items.join(sep)
    : text;
}

function unsetReference(
  name: string,
  isEmpty: boolean,
  message: string | undefined,
  inSecret: boolean,
  howToKeep: string,
): Unreadable {
  // In a secret, ${x9} is more likely a piece of the password than a reference.
  const isHidden = inSecret && !/^[A-Z][A-Z\d_]{2,}$/.test(name);
  const shown = isHidden ? '...' : excerpt(name);
  const problem = `refers to \${${shown}}, which is ${isEmpty ? 'empty' : 'not set'}`;
  if (message !== undefined) {
    const words = isHidden ? '' : excerpt(maskText(message, undefined, 'sentence'));
    return new Unreadable(words ? `${problem}: ${words}` : problem);
  }
  return new Unreadable(
    problem,
    isEmpty
      ? `Give it a value, or write \${${shown}:-} if it may be empty.`
      : `Set it, write \${${shown}:-fallback}, or ${howToKeep} to keep it as text.`,
  );
}
