// An initializer runs before the load, so one that reads `this.port` gets the default and keeps it.
import type { ConfigClass } from '../declare/options.js';
import { isObject, ownValue } from '../objects.js';
import type { GroupPlan } from '../plan/plan.js';
import { readingOf, type Loaded } from '../record/reading.js';
import type { Slip } from './slip.js';

type Read = readonly [reader: string, read: string];

const READ = /\bthis\??\.([\w$]+)(?![\w$]|\s*=[^=])/g;
/** A read, or the start of an initializer: as written, in a constructor, or in a compiler's helper. */
const STEP = new RegExp(
  String.raw`${READ.source}|(?:(?<![\w$.])|\bthis\.)(#?[\w$]+)\s*=(?![=>])|\bthis,\s*["']([\w$]+)["']`,
  'g',
);

const cache = new WeakMap<ConfigClass, readonly Read[]>();

/** Notes what a new instance's initializers have read. The result tells, after the load, what is stale. */
export function watchInitializers(
  plan: GroupPlan,
  instance: object,
): ((loaded: Loaded) => Slip[]) | undefined {
  if (!cache.has(plan.target)) cache.set(plan.target, readsIn(plan.target, instance));
  const reads = cache.get(plan.target)!;
  if (reads.length === 0) return undefined;
  const before = { ...instance };

  return (loaded) => {
    const tookInitial = (field: string): boolean => {
      const reading = readingOf(loaded, field);
      if (!reading) return !plan.fields.some((other) => other.field === field);
      return reading.source === 'default' && reading.variable.takesInitial;
    };
    const hasChanged = (field: string): boolean => {
      const initial = ownValue(before, field);
      return isObject(initial) ? !tookInitial(field) : initial !== ownValue(instance, field);
    };
    const stale = new Map(
      reads.filter(([reader, read]) => tookInitial(reader) && hasChanged(read)),
    );
    return Array.from(stale, ([reader, read]) => ({
      text: `${plan.path}.${reader} is built from this.${read} before that is loaded, so it does not have the loaded value. Use a computed default, as in @Env({ default: (config) => config.${read} }), or a getter.`,
    }));
  };
}

/** Which initializers read which fields, from the source of the class less that of its functions. */
function readsIn(target: ConfigClass, instance: object): Read[] {
  const lineage: ConfigClass[] = [];
  for (let Class = target; Class.prototype; Class = Object.getPrototypeOf(Class)) {
    lineage.push(Class);
  }
  let source = lineage.map((Class) => Function.prototype.toString.call(Class)).join('\n');
  if (source.search(READ) === -1) return [];

  const members = new Map<string, string>();
  for (const { prototype } of lineage.toReversed()) {
    for (const [name, { value, get, set }] of Object.entries(
      Object.getOwnPropertyDescriptors(prototype),
    )) {
      const codes = [value, get, set].filter((code) => typeof code === 'function').map(String);
      if (name === 'constructor' || codes.length === 0) continue;
      members.set(name, codes.join('\n'));
      for (const code of codes) source = source.replace(code, ' #method=0;');
    }
  }
  const through = (name: string, seen: Set<string>): string[] => {
    if (!members.has(name)) return [name];
    if (seen.has(name)) return [];
    return Array.from(members.get(name)!.matchAll(READ)).flatMap(([, inner]) =>
      through(inner!, seen.add(name)),
    );
  };

  const reads: Read[] = [];
  let reader: string | undefined;
  const code = source
    .replace(/\/\*[^]*?\*\/|(?<!\S)\/\/.*/g, '')
    .replace(/#[\w$]+\([^()]*\)\s*\{/g, '#method=0;');
  for (const [, read, assigned, defined] of code.matchAll(STEP)) {
    const name = assigned ?? defined;
    if (name === '#method') reader = undefined;
    else if (name && Object.hasOwn(instance, name)) {
      reader = holdsFunction(ownValue(instance, name)) ? undefined : name;
    } else if (name?.startsWith('#')) reader = undefined;
    else if (read && reader) {
      for (const field of through(read, new Set())) reads.push([reader, field]);
    }
  }
  return reads;
}

/** A function reads its fields when it is called, which is after the load. */
function holdsFunction(value: unknown, depth = 0): boolean {
  if (typeof value === 'function') return true;
  if (!isObject(value) || depth > 3) return false;
  return Object.values(Object.getOwnPropertyDescriptors(value)).some(
    (member) => member.get !== undefined || holdsFunction(member.value, depth + 1),
  );
}
