import { MAX_DEPTH } from '../limits.js';
import { maskText } from '../secrets/mask-text.js';
import { isSecretName } from '../secrets/secret-name.js';
import { excerpt } from '../printable.js';
import { expand, TOO_DEEP } from './expand.js';
import { Unreadable, type Entry, type Layer } from './layer.js';
import { readSecretFile } from './secret-file.js';
import type { Sources } from './sources.js';

/** What the resolver needs to know of a variable. */
export interface Wanted {
  readonly names: readonly string[];
  readonly sensitive: boolean;
  readonly options: { readonly allowEmpty?: boolean };
}

/** A value with its files read and its references expanded. */
interface Resolved {
  readonly text: string;
  readonly secret: boolean;
  /** How many references deep it goes. */
  readonly depth: number;
  readonly warnings: readonly string[];
}

export interface Found extends Resolved {
  /** The name that it was found under. */
  readonly name: string;
  readonly source: string;
  readonly kind: Layer['kind'];
  /** The other places that set the variable. */
  readonly shadowed: readonly string[];
}

/** The value cannot be known, for a reason that is reported elsewhere or is no problem. */
export const UNKNOWABLE = Symbol('unknowable');

export interface ResolverOptions {
  readonly expand: boolean;
  /** The variable that a class declares under a name. */
  declared(name: string): Wanted | undefined;
  /** Whether a variable is taken on trust. */
  assumed(name: string): boolean;
}

const NONE: readonly string[] = Object.freeze([]);

/** Finds the winning text of a variable among the layers. */
export class Resolver {
  readonly #sources: Sources;
  readonly #options: ResolverOptions;
  /** By origin. Each file is read once, and references that double cost no more than a chain. */
  readonly #done = new Map<string, Resolved | Unreadable>();
  /** The values that are being expanded, outermost first. */
  readonly #stack: { name: string; layer: number; entry: Entry }[] = [];

  constructor(sources: Sources, options: ResolverOptions) {
    this.#sources = sources;
    this.#options = options;
  }

  /** Throws `Unreadable` or `UNKNOWABLE` when the winner gives no text. */
  find(wanted: Wanted, fromLayer = 0): Found | undefined {
    if (wanted.names.some(this.#options.assumed)) throw UNKNOWABLE;
    const { layers } = this.#sources;
    const { allowEmpty } = wanted.options;
    let found: Found | undefined;
    const shadowed: string[] = [];

    for (let layer = fromLayer; layer < layers.length; layer++) {
      const { kind, get } = layers[layer]!;
      for (const name of wanted.names) {
        const direct = get(name);
        const file = wanted.sensitive ? this.#fileEntry(name, layer) : undefined;
        const entry = file ?? (direct?.text || allowEmpty ? direct : undefined);
        if (!entry) continue;
        if (found) {
          shadowed.push(name === found.name ? entry.source : `${name} in ${entry.source}`);
          continue;
        }
        if (file && direct?.text) {
          const at = { name, source: direct.source };
          throw new Unreadable(`and ${name}_FILE are both set`, 'Keep one of the two.', at);
        }
        const { text, secret, depth, warnings } = file
          ? this.#readNamedFile(name, file, layer)
          : this.#resolve(name, entry, layer, wanted.sensitive);
        if (text === '' && !allowEmpty) continue;
        const source = file ? `${name}_FILE in ${file.source}` : entry.source;
        found = { text, secret, depth, warnings, name, source, kind, shadowed };
      }
    }
    return found;
  }

  #fileEntry(name: string, layer: number): Entry | undefined {
    const entry = this.#sources.layers[layer]!.get(`${name}_FILE`);
    return entry?.text && !this.#options.declared(`${name}_FILE`) ? entry : undefined;
  }

  #readNamedFile(variable: string, entry: Entry, layer: number): Resolved {
    const name = `${variable}_FILE`;
    const path = this.#resolve(name, entry, layer, true);
    if (path.text === '') return path;
    const file: Entry = {
      text: path.text.trim(),
      source: entry.source,
      form: 'path',
      secret: true,
    };
    return this.#resolve(name, file, layer, true);
  }

  #resolve(name: string, entry: Entry, layer: number, sensitive: boolean): Resolved {
    const { text, form, source, secret = false } = entry;
    if (entry.problem) throw new Unreadable(entry.problem, undefined, { name, source });
    const warnings = entry.warning ? [`${name} (${source}) ${entry.warning}`] : NONE;
    const plain = { text, secret, depth: 0, warnings };
    const isLiteral = form !== 'path' && !text.includes('\\') && !text.includes('${');
    if (!form || isLiteral) return plain;

    const id = form === 'path' ? `file ${text}` : `${layer} ${name}`;
    let result = this.#done.get(id);
    if (!result) {
      this.#refuseCycle(name, entry);
      if (this.#stack.length > MAX_DEPTH) throw new Unreadable(TOO_DEEP);
      this.#stack.push({ name, layer, entry });
      try {
        result =
          form === 'path'
            ? { ...plain, text: readSecretFile(text) }
            : this.#expand(plain, sensitive);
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

  #refuseCycle(name: string, entry: Entry): void {
    const start = this.#stack.findIndex((frame) => frame.entry === entry);
    if (start === -1) return;
    const circle = [...this.#stack.slice(start).map((frame) => frame.name), name].join(' > ');
    throw new Unreadable(`closes a cycle of references (${circle})`, 'Give one of them a value.');
  }

  /** Expands the value on top of the stack. */
  #expand(plain: Resolved, sensitive: boolean): Resolved {
    const { entry } = this.#stack.at(-1)!;
    let { secret, depth } = plain;
    const warnings = new Set(plain.warnings);

    const substitute = (name: string, hasFallback: boolean): string | undefined => {
      const wanted = this.#options.declared(name) ?? undeclared(name);
      const found = this.#findReference(name, wanted);
      // The fallback for a secret is a secret as well.
      secret ||= wanted.sensitive || Boolean(found?.secret);
      if (!found && hasFallback) return undefined;
      if (!found) throw this.#unset(name, sensitive || maskText(entry.text) !== entry.text);
      depth = Math.max(depth, found.depth + 1);
      if (depth > MAX_DEPTH) throw new Unreadable(TOO_DEEP);
      for (const warning of found.warnings) warnings.add(warning);
      return found.text || !hasFallback ? found.text : undefined;
    };
    const escapes = entry.form === 'double-quoted';
    const text = expand(entry.text, escapes, this.#options.expand ? substitute : undefined);
    return { text, secret, depth, warnings: [...warnings] };
  }

  #findReference(name: string, wanted: Wanted): Found | undefined {
    const current = this.#stack.at(-1)!;
    const exact = { ...wanted, names: [name] };
    // A=${A:-x} means the A of the other sources. Those above this one have none, or it had won.
    if (name === current.name) return this.find(exact, current.layer + 1);
    // An alias means itself, so that NEW=${OLD} does not find NEW again.
    const isAlias = name !== wanted.names[0] || wanted.names.includes(current.name);
    return this.find(isAlias ? exact : wanted);
  }

  #unset(name: string, inSecret: boolean): Unreadable | typeof UNKNOWABLE {
    const { incomplete, garbled } = this.#sources.log;
    if (incomplete || garbled.has(name)) return UNKNOWABLE;
    // In a secret, ${x9} is more likely a piece of the password than a reference.
    const shown = inSecret && !/^[A-Z][A-Z\d_]{2,}$/.test(name) ? '...' : excerpt(name);
    return new Unreadable(
      `refers to \${${shown}}, which is not set`,
      `Set it, write \${${shown}:-fallback}, or put the value in single quotes to keep it as text.`,
    );
  }
}

export function undeclared(name: string): Wanted {
  return { names: [name], sensitive: isSecretName(name), options: {} };
}
