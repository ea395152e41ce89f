// Node's module hooks, by which compiled sources load from memory under their own paths. So
// `__dirname`, `import.meta.url` and the search for packages are as in the project. This file is an
// entry point of the build, as Node runs it in a thread of its own.
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';

interface CompiledFile {
  readonly code: string;
  readonly format: 'module' | 'commonjs';
  /** The project's own files that it imports, by specifier, path aliases included. */
  readonly imports: ReadonlyMap<string, string>;
}

/** By the path of the source. */
export type Compiled = Map<string, CompiledFile>;

let compiled: Compiled;

const fileAt = (url: string | undefined): CompiledFile | undefined =>
  url?.startsWith('file:') ? compiled.get(fileURLToPath(url)) : undefined;

export const initialize: InitializeHook<Compiled> = (data) => {
  compiled = data;
};

export const resolve: ResolveHook = (specifier, context, next) => {
  const path = fileAt(context.parentURL)?.imports.get(specifier);
  return next(path ? pathToFileURL(path).href : specifier, context);
};

export const load: LoadHook = (url, context, next) => {
  const file = fileAt(url);
  if (!file) return next(url, context);
  // With no source, CommonJS goes on to `require`, which has its own hook.
  const source = file.format === 'module' ? file.code : undefined;
  return { format: file.format, source, shortCircuit: true };
};
