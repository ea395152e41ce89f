// An initializer runs before the load, so one that reads `this.port` gets the default and keeps it.
import type { ConfigClass } from '../declare/options.js';
import { isObject, ownValue } from '../objects.js';
import { expectLoaded, readingOf } from '../record/reading.js';
import type { Warning } from '../report/warning.js';

type Read = readonly [reader: string, read: string];

const READ = /\bthis\??\.([\w$]+)(?![\w$]|\s*=[^=])/g;
/** The start of an initializer: `url =`, `this.url =`, or `this, 'url'` in a compiler's helper. */
const INITIALIZER = /(?:(?<![\w$.])|\bthis\.)(#?[\w$]+)\s*=(?![=>])|\bthis,\s*["']([\w$]+)["']/;
const FUNCTION_BODY = /=>|\)\s*\{/;
const STEP = new RegExp(`${READ.source}|${INITIALIZER.source}|${FUNCTION_BODY.source}`, 'g');

/** A comment or a quoted text. It is code only as a field's name, or as a template with a value. */
const PROSE = /\/\*[^]*?\*\/|(?<!\S)\/\/.*|(["'`])(?:\\.|(?!\1)[^\\\n])*\1/g;

const cache = new WeakMap<ConfigClass, readonly Read[]>();

/** The fields whose initializers have read a value that the load has changed since. */
export function staleInitializers(configs: readonly object[]): Warning[] {
  return configs.flatMap((config) => {
    const { target, fields, path } = expectLoaded(config).plan;
    if (!cache.has(target)) cache.set(target, readsIn(target, config));
    const reads = cache.get(target)!;
    if (reads.length === 0) return [];

    const tookInitial = (field: string): boolean => {
      const reading = readingOf(config, field);
      if (!reading) return !fields.some((other) => other.field === field);
      return reading.source === 'default' && reading.variable.takesInitial;
    };
    const hasChanged = (field: string): boolean => {
      const initial = readingOf(config, field)?.initial;
      if (!fields.some((other) => other.field === field)) return false;
      return isObject(initial) ? !tookInitial(field) : initial !== ownValue(config, field);
    };
    const stale = new Map(
      reads.filter(([reader, read]) => tookInitial(reader) && hasChanged(read)),
    );
    return Array.from(stale, ([reader, read]): Warning => ({
      code: 'declaration',
      name: `${path}.${reader}`,
      variable: readingOf(config, reader)?.variable,
      text: `${path}.${reader} is built from this.${read} before that is loaded, so it does not have the loaded value. Use a computed default, as in @Env({ default: (config) => config.${read} }), or a getter.`,
    }));
  });
}

/** Which initializers read which fields, from the source of the class less that of its methods. */
function readsIn(target: ConfigClass, instance: object): Read[] {
  const lineage: ConfigClass[] = [];
  for (let Class = target; Class.prototype; Class = Object.getPrototypeOf(Class)) {
    lineage.push(Class);
  }
  let source = lineage.map(sourceOf).join('\n');
  if (source.search(READ) === -1) return [];

  const methods = lineage.flatMap((Class) => [Class, Class.prototype]).flatMap(methodsOf);
  for (const method of methods) source = source.replace(sourceOf(method), '() {}');
  source = source.replace(PROSE, (text) => (/^(["'][\w$]+.$|`.*\$\{)/.test(text) ? text : ''));

  const reads: Read[] = [];
  let reader: string | undefined;
  for (const [, read, assigned, defined] of source.matchAll(STEP)) {
    const name = assigned ?? defined;
    if (read) {
      if (reader) reads.push([reader, read]);
    } else if (!name || name.startsWith('#')) {
      // A function may be called after the load, and a private field cannot be looked at.
      reader = undefined;
    } else if (Object.hasOwn(instance, name)) {
      reader = typeof ownValue(instance, name) === 'function' ? undefined : name;
    }
  }
  return reads;
}

/** The methods and accessors of a prototype, or the static ones of a class. */
function methodsOf(holder: object): object[] {
  return Object.entries(Object.getOwnPropertyDescriptors(holder))
    .flatMap(([name, { value, get, set }]) => (name === 'constructor' ? [] : [value, get, set]))
    .filter((member) => typeof member === 'function');
}

function sourceOf(code: object): string {
  return Function.prototype.toString.call(code);
}
