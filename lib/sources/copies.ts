// The memory of what `populateProcessEnv` has written. It is the package's only global state, and is
// kept on the global object because each build and each entry point has its own copy of this file.
import { ownOrMake } from '../objects.js';
import type { EnvRecord } from './record-layer.js';

export interface Copy {
  readonly text: string;
  /** The names that decide its text: its own, and those that it or its file's path refers to. */
  readonly restsOn: readonly string[];
}

interface Memory {
  readonly copies: Map<string, Copy>;
  /** What `overrideEnv` was given, while its app compiles. Nest's scan comes before any injection. */
  overrides?: EnvRecord;
  /** Until that app closes or another starts: its variables, and the copies that were there before it. */
  test?: { readonly variables: EnvRecord; readonly before: ReadonlyMap<string, Copy> };
}

const MEMORY = Symbol.for('nestjs-envconfig.copies');

export function memory(): Memory {
  return ownOrMake(globalThis, MEMORY, () => ({ copies: new Map() }));
}

/** Unlike `memory()`, it adds nothing to the global object of a process that has made no copy. */
export function copiesSoFar(): ReadonlyMap<string, Copy> | undefined {
  return (Reflect.get(globalThis, MEMORY) as Memory | undefined)?.copies;
}

/** Whether a text in `process.env` is there because we wrote it. */
export function isOurCopy(name: string, text: string): boolean {
  return copiesSoFar()?.get(name)?.text === text;
}

export function writeCopy(name: string, copy: Copy): void {
  process.env[name] = copy.text;
  memory().copies.set(name, copy);
}

/** Takes some copies out of `process.env`, unless someone has written another value there since. */
export function withdrawCopies(isStale: (name: string, copy: Copy) => boolean): void {
  for (const [name, copy] of copiesSoFar() ?? []) {
    if (!isStale(name, copy)) continue;
    if (process.env[name] === copy.text) delete process.env[name];
    memory().copies.delete(name);
  }
}

/** A library may read `process.env` before the load, so no copy of an overridden value may stay there. */
export function beginTest(variables: EnvRecord): void {
  endTest();
  const present = [...memory().copies].filter(([name, { text }]) => process.env[name] === text);
  memory().test = { variables, before: new Map(present) };
  withdrawCopies((_name, { restsOn }) => restsOn.some((name) => Object.hasOwn(variables, name)));
}

/** Puts back the copies from before an app under `overrideEnv`: any, or the one with these variables. */
export function endTest(variables?: EnvRecord): void {
  const test = copiesSoFar() && memory().test;
  if (!test || (variables && variables !== test.variables)) return;
  memory().test = undefined;
  withdrawCopies((name, copy) => test.before.get(name) !== copy);
  for (const [name, copy] of test.before) if (!process.env[name]) writeCopy(name, copy);
}
