// Takes any object apart, and builds another of its kind that prints as it does.
import { tagOf, tryOr } from '../objects.js';

export type Method = (this: unknown, ...args: unknown[]) => unknown;
type Member = readonly [key: unknown, value: unknown, isEnumerable?: boolean];

const UNREADABLE = '[Unreadable]';
const INSPECT = Symbol.for('nodejs.util.inspect.custom');
/** The methods by which an object is printed. They may show what none of its properties holds. */
const PRINTERS = ['toJSON', 'toString', Symbol.toPrimitive, INSPECT];

const isError = (value: object): boolean => value instanceof Error || tagOf(value) === 'Error';

/** A getter, a proxy or a method may throw, and its error may quote a secret. */
export function guarded(work: () => unknown): unknown {
  return tryOr(work, UNREADABLE);
}

/** `guard` wraps the getters of its class, which may read private fields. None is called here. */
export function emptyCopyOf(value: object, guard: (getter: Method) => unknown): object {
  if (Array.isArray(value)) return [];
  if (tagOf(value) === 'Map') return new Map();
  if (tagOf(value) === 'Set') return new Set();
  const copy = isError(value) ? new Error() : {};
  // V8 would word this stack later, by asking the empty copy for its name and message.
  Reflect.deleteProperty(copy, 'stack');
  for (const [key, getter] of gettersOf(Object.getPrototypeOf(value))) {
    const get = guard(printerOf(value, getter)) as Method;
    const set = (member: unknown): void => addMember(copy, key, member);
    Object.defineProperty(copy, key, { get, set, configurable: true });
  }
  return Object.setPrototypeOf(copy, Object.getPrototypeOf(value));
}

/** The getters that a prototype hands down, but for the `__proto__` of the last one. */
function gettersOf(prototype: object | null): [PropertyKey, Method][] {
  const parent = prototype && (Object.getPrototypeOf(prototype) as object | null);
  if (!parent) return [];
  const getters = gettersOf(parent).filter(([key]) => !Object.hasOwn(prototype, key));
  for (const key of Reflect.ownKeys(prototype)) {
    const { get } = Object.getOwnPropertyDescriptor(prototype, key)!;
    if (get) getters.push([key, get]);
  }
  return getters;
}

export function* membersOf(value: object): Generator<Member> {
  const tag = tagOf(value);
  if (tag === 'Map') return yield* value as Map<unknown, unknown>;
  if (tag === 'Set' || Array.isArray(value)) {
    for (const item of value as Iterable<unknown>) yield [undefined, item];
    return;
  }
  const keys = new Set<PropertyKey>(isError(value) ? ['stack', 'message', 'name'] : []);
  // Inherited keys too, such as the `href` of a URL.
  for (const key in value) keys.add(key);
  for (const key of Reflect.ownKeys(value)) keys.add(key);
  for (const key of keys) {
    const isEnumerable = Object.prototype.propertyIsEnumerable.call(value, key);
    // No logger shows a hidden symbol, and under one a config keeps all that its load found out.
    if (typeof key === 'symbol' && !isEnumerable) continue;
    const member = guarded(() => Reflect.get(value, key));
    const isMethod = typeof member === 'function' && !Object.hasOwn(value, key);
    if (!isMethod) yield [key, member, isEnumerable];
  }
  for (const name of PRINTERS) {
    const print = Reflect.get(value, name) as Method | undefined;
    if (typeof print !== 'function' || print === Object.prototype.toString) continue;
    const isCopied = Object.prototype.propertyIsEnumerable.call(value, name);
    if (!isCopied) yield [name, printerOf(value, print), false];
  }
}

/**
 * Prints the copy, in which a logger may have hidden more. The original is asked if the copy cannot
 * answer, for want of its private fields, or if it is frozen, as a config is.
 */
function printerOf(original: object, print: Method): Method {
  return function (...args) {
    const printed = Object.isFrozen(original) ? undefined : guarded(() => print.apply(this, args));
    return printed === undefined || printed === UNREADABLE ? print.apply(original, args) : printed;
  };
}

export function addMember(copy: object, key: unknown, value: unknown, enumerable = true): void {
  const name = key as PropertyKey;
  if (Array.isArray(copy)) copy.push(value);
  else if (copy instanceof Set) copy.add(value);
  else if (copy instanceof Map) copy.set(key, value);
  // Assigning is the quicker, but would call an inherited setter.
  else if (enumerable && !(name in copy)) (copy as Record<PropertyKey, unknown>)[name] = value;
  else Object.defineProperty(copy, name, { value, enumerable, writable: true, configurable: true });
}
