import { MAX_DEPTH } from './limits.js';

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** Counts prototypes in place of comparing them, because Jest gives tests their own `Object`. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof (value as PromiseLike<unknown>).then === 'function';
}

/** For code that cannot wait: tells a promise, and keeps its rejection from ending the process. */
export function abandonIfPromise(value: unknown): value is PromiseLike<unknown> {
  if (!isPromise(value)) return false;
  value.then(undefined, () => {});
  return true;
}

/** An object of some class of the user's, and not a Date, a Map, bytes or the like. */
export function isInstance(value: unknown): value is object {
  return tagOf(value) === 'Object' && !isPlainObject(value);
}

/** `Date`, `Map`, `URL`, ...: unlike `instanceof`, it holds across Jest's realms. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/**
 * Copies the first level of an array, a plain object or a built-in, with `copy` for its members.
 * Anything else is given back: it may have private state that no copy would have.
 */
export function copyWith(value: unknown, copy: (member: unknown) => unknown): unknown {
  if (!isObject(value)) return value;
  if (Array.isArray(value)) return value.map((member) => copy(member));
  if (Buffer.isBuffer(value)) return Buffer.from(value);
  if (isPlainObject(value)) {
    const entries = Object.entries(value);
    if (entries.length !== Reflect.ownKeys(value).length) return value;
    return Object.fromEntries(entries.map(([key, member]) => [key, copy(member)]));
  }
  const { name } = value.constructor;
  const isBuiltIn = ['Date', 'URL', 'RegExp', 'Set', 'Map'].includes(name) && name === tagOf(value);
  return isBuiltIn ? Reflect.construct(value.constructor, [value]) : value;
}

/** A deep copy whose arrays and plain objects are frozen, so that the owner's value stays mutable. */
export function frozenCopy<T>(value: T, depth = 0): T {
  if (!isObject(value) || depth > MAX_DEPTH) return value;
  const copy = copyWith(value, (member) => frozenCopy(member, depth + 1)) as T;
  const isData = copy !== value && (Array.isArray(copy) || isPlainObject(copy));
  return isData ? Object.freeze(copy) : copy;
}

/** A value and all that is in it, to any depth. `open` may give another value in the place of one. */
export function membersIn(value: unknown, open = (member: unknown): unknown => member): unknown[] {
  const seen = new Set([open(value)]);
  for (const holder of seen) for (const member of directMembers(holder)) seen.add(open(member));
  return [...seen];
}

function directMembers(value: unknown): Iterable<unknown> {
  const tag = tagOf(value);
  if (tag === 'Map' || tag === 'Set') return (value as Set<unknown>).values();
  return tag === 'Object' || tag === 'Array' ? Object.values(value!) : [];
}

/** The value, or the values, of an option that takes one or many. */
export function toArray<T>(value: T | readonly T[] | undefined): readonly T[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value as T];
}

/** A property, unless it is inherited, as `toString` is. */
export function ownValue(object: object, key: string): unknown {
  return Object.hasOwn(object, key) ? (object as Record<string, unknown>)[key] : undefined;
}

/** What `work` gives, or `fallback` if it throws. */
export function tryOr<T, Fallback = undefined>(work: () => T, fallback?: Fallback): T | Fallback {
  try {
    return work();
  } catch {
    return fallback as Fallback;
  }
}

/** What a map has for a key. The first time, `make` gives it. */
export function getOrMake<Key, Value>(
  map: Pick<Map<Key, Value>, 'has' | 'get'> & { set(key: Key, value: Value): unknown },
  key: Key,
  make: () => NoInfer<Value>,
): Value {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}

/** The same for a hidden property. Under a registered symbol, every build of the package finds it. */
export function ownOrMake<Value>(holder: object, key: symbol, make: () => Value): Value {
  if (!Object.hasOwn(holder, key)) Object.defineProperty(holder, key, { value: make() });
  return Reflect.get(holder, key) as Value;
}
