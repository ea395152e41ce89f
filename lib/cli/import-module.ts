import { realpathSync } from 'node:fs';
import Module, { createRequire, register } from 'node:module';
import { pathToFileURL } from 'node:url';
import { EnvConfigError } from '../report/error.js';
import { scrub } from '../secrets/scrub.js';
import { environmentLayer } from '../sources/record-layer.js';
import { credentialsIn } from '../sources/store-error.js';
import { reasonOf } from '../types/rejection.js';
import { compile } from './compile.js';
import type { Compiled } from './hooks.js';
import type { Target } from './locate.js';
import { UsageError } from './usage.js';

/** Everything that a file exports, be it ESM or CommonJS, compiled or TypeScript. */
export async function importExports({ file, tsconfig }: Target): Promise<unknown[]> {
  const path = realpathSync(file);
  const compiled = /\.[cm]?tsx?$/.test(path) ? compile(path, tsconfig) : undefined;
  try {
    if (compiled) serve(compiled, path);
    const isRequired = compiled?.get(path)?.format === 'commonjs';
    const exported: Record<string, unknown> = isRequired
      ? createRequire(path)(path)
      : await import(pathToFileURL(path).href);
    // Node does not find every name of a CommonJS module, but its default export has them all.
    return [...new Set([...Object.values(exported), ...Object.values(exported.default ?? {})])];
  } catch (error) {
    if (error instanceof EnvConfigError) throw error;
    const reason = scrub(reasonOf(error), credentialsIn([environmentLayer()]));
    const advice = compiled
      ? '\nIf it needs more than the compiler gives, build the app (nest build) and name the compiled file.'
      : '';
    throw new UsageError(`Cannot load ${file}: ${reason}${advice}`);
  }
}

/** Has `require` and `import` take the compiled sources from memory. */
function serve(compiled: Compiled, from: string): void {
  if ([...compiled.values()].some(({ format }) => format === 'module')) {
    register(new URL('cli-hooks.js', import.meta.url), { data: compiled });
  }
  const { extensions } = createRequire(from);
  const loadScript = extensions['.js'];
  for (const extension of ['.js', '.ts', '.tsx', '.cts']) {
    extensions[extension] = (module, path) => {
      const file = compiled.get(path);
      if (!file) return loadScript(module, path);
      module.require = (specifier: string): unknown =>
        Module.prototype.require.call(module, file.imports.get(specifier) ?? specifier);
      Reflect.get(module, '_compile').call(module, file.code, path);
    };
  }
}
