// The memory of what `populateProcessEnv` has written. It is the package's only global state, and is
// kept on the global object because each build and each entry point has its own copy of this file.
import type { EnvRecord } from './record-layer.js';

export interface Copy {
  readonly text: string;
  /** The names that decide its text: its own, and those that it or its file's path refers to. */
  readonly restsOn: readonly string[];
  /** It was written for an app under `overrideEnv`. */
  readonly isForTest: boolean;
}

interface Memory {
  readonly copies: Map<string, Copy>;
  /** What `overrideEnv` was given, while its app compiles. Nest's scan comes before any injection. */
  overrides?: EnvRecord;
}

const MEMORY = Symbol.for('nestjs-envconfig.copies');

export function memory(): Memory {
  if (!Object.hasOwn(globalThis, MEMORY)) {
    Object.defineProperty(globalThis, MEMORY, { value: { copies: new Map() } });
  }
  return Reflect.get(globalThis, MEMORY) as Memory;
}

/** Unlike `memory()`, it adds nothing to the global object of a process that has made no copy. */
export function copiesSoFar(): ReadonlyMap<string, Copy> | undefined {
  return (Reflect.get(globalThis, MEMORY) as Memory | undefined)?.copies;
}

/** Whether a text in `process.env` is there because we wrote it. */
export function isCopy(name: string, text: string): boolean {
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
