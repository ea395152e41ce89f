// An initializer runs before the load, so one that reads `this.port` gets the default and keeps it.
import type { ConfigClass } from '../declare/options.js';
import { getOrMake, isInstance, isObject, ownValue } from '../objects.js';
import { expectLoaded, readingOf } from '../record/reading.js';
import type { LoadRecord } from '../record/record.js';
import type { Warning } from '../report/warning.js';

type Read = readonly [reader: string, read: string];

const READ = /\bthis\??\.([\w$]+)(?![\w$]|\s*=[^=])/g;
/** A read, an arrow, or the start of an initializer: as written, in a constructor, or in a compiler's helper. */
const STEP = new RegExp(
  String.raw`${READ.source}|(?:(?<![\w$.])|\bthis\.)(#?[\w$]+)\s*=(?![=>])|\bthis,\s*["']([\w$]+)["']|=>`,
  'g',
);

/** A comment or a quoted text. It is code only as a field's name, or as a template with a value. */
const PROSE = /\/\*[^]*?\*\/|(?<!\S)\/\/.*|(["'`])(?:\\.|(?!\1)[^\\\n])*\1/g;

/** It reads as a private field, and so ends the initializer before it. */
const BREAK = ' #end=0;';

const cache = new WeakMap<ConfigClass, readonly Read[]>();

/** The fields whose initializers have read a value that the load has changed since. */
export function staleInitializers({ configs }: LoadRecord): Warning[] {
  return configs.flatMap((config) => {
    const { target, fields, path } = expectLoaded(config).plan;
    const reads = getOrMake(cache, target, () => readsIn(target, config));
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

/** Which initializers read which fields, from the source of the class less that of its functions. */
function readsIn(target: ConfigClass, instance: object): Read[] {
  const lineage: ConfigClass[] = [];
  for (let Class = target; Class.prototype; Class = Object.getPrototypeOf(Class)) {
    lineage.push(Class);
  }
  let source = lineage.map((Class) => Function.prototype.toString.call(Class)).join('\n');
  if (source.search(READ) === -1) return [];

  const methods = lineage.flatMap(({ prototype }) => functionsOf(prototype));
  for (const [, code] of [...methods, ...lineage.flatMap(functionsOf)]) {
    source = source.replace(code, BREAK);
  }
  source = source
    .replace(PROSE, (text) => (/^(["'][\w$]+.$|`.*\$\{)/.test(text) ? text : ''))
    .replace(/(?:#[\w$]+|constructor)\([^()]*\)\s*\{/g, BREAK);

  // An initializer may call a method, which reads the field for it.
  const fieldsBehind = (name: string, seen: Set<string>): string[] => {
    const code = methods.find(([method]) => method === name)?.[1];
    if (code === undefined) return [name];
    if (seen.has(name)) return [];
    return Array.from(code.matchAll(READ)).flatMap(([, inner]) =>
      fieldsBehind(inner!, seen.add(name)),
    );
  };

  const reads: Read[] = [];
  let reader: string | undefined;
  for (const [step, read, assigned, defined] of source.matchAll(STEP)) {
    const name = assigned ?? defined;
    if (name?.startsWith('#')) reader = undefined;
    else if (name && Object.hasOwn(instance, name)) {
      reader = holdsFunction(ownValue(instance, name)) ? undefined : name;
    } else if (step === '=>') {
      // An object of some class may keep the function out of sight, to call it later.
      if (reader && isInstance(ownValue(instance, reader))) reader = undefined;
    } else if (read && reader) {
      for (const field of fieldsBehind(read, new Set())) reads.push([reader, field]);
    }
  }
  return reads;
}

/** The source of each method and accessor of a prototype, or of a class's static ones. */
function functionsOf(holder: object): [name: string, code: string][] {
  return Object.entries(Object.getOwnPropertyDescriptors(holder)).flatMap(
    ([name, { value, get, set }]) =>
      [value, get, set]
        .filter((code) => typeof code === 'function' && name !== 'constructor')
        .map((code): [string, string] => [name, Function.prototype.toString.call(code)]),
  );
}

/** A function reads its fields when it is called, which is after the load. */
function holdsFunction(value: unknown, depth = 0): boolean {
  if (typeof value === 'function') return true;
  if (!isObject(value) || depth > 3) return false;
  if (value instanceof Map || value instanceof Set) return holdsFunction([...value], depth);
  return Object.values(Object.getOwnPropertyDescriptors(value)).some(
    (member) => member.get !== undefined || holdsFunction(member.value, depth + 1),
  );
}
