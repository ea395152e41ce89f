import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, resolve } from 'node:path';
import type TypeScript from 'typescript';
import { exists } from '../disk/read-file.js';
import { tryOr } from '../objects.js';
import type { Compiled } from './hooks.js';
import { UsageError } from './usage.js';

type Compiler = typeof TypeScript;
type Options = TypeScript.CompilerOptions;

/** What would keep a build from giving plain JavaScript, one file for each source. */
const OUTPUT_OPTIONS = [
  'noEmit',
  'noEmitOnError',
  'emitDeclarationOnly',
  'declaration',
  'composite',
  'incremental',
  'sourceMap',
  'inlineSourceMap',
  'outFile',
  'rootDir',
  'rewriteRelativeImportExtensions',
];

/**
 * Compiles a file and those that it imports, in memory, with the project's own compiler. It is one
 * program, since decorator metadata depends on imported types, but nothing is type-checked.
 */
export function compile(file: string, tsconfig: string | undefined): Compiled {
  const ts = findCompiler(file);
  tsconfig ??= nearest(file, ['tsconfig.build.json', 'tsconfig.json']);
  const config = tsconfig === undefined ? undefined : readConfig(ts, tsconfig);
  const options = optionsFor(ts, file, config?.options);
  const host = ts.createCompilerHost(options);
  // Parsing the doc comments of every declaration file is a good part of the time.
  host.jsDocParsingMode = ts.JSDocParsingMode?.ParseNone;
  const ambient = config?.fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name)) ?? [];
  const program = ts.createProgram([file, ...ambient], options, host);

  const cache = ts.createModuleResolutionCache(process.cwd(), (name) => name, options);
  const compiled: Compiled = new Map();
  program.emit(undefined, (output, code, _mark, _onError, [source] = []) => {
    if (!source || source.fileName.endsWith('.json')) return;
    const [error] = program.getSyntacticDiagnostics(source);
    if (error) throw syntaxError(ts, error);

    const { fileName: from, impliedNodeFormat: mode } = source;
    const imports = new Map<string, string>();
    for (const { fileName: specifier } of ts.preProcessFile(code, true, true).importedFiles) {
      const found = ts.resolveModuleName(specifier, from, options, host, cache, undefined, mode);
      if (!found.resolvedModule || found.resolvedModule.isExternalLibraryImport) continue;
      const path = found.resolvedModule.resolvedFileName.replace(/\.d\.([cm]?)ts$/, '.$1js');
      if (exists(path)) imports.set(specifier, resolve(path));
    }
    const isModule = ts.isExternalModule(ts.createSourceFile(output, code, ts.ScriptTarget.Latest));
    compiled.set(resolve(from), { code, format: isModule ? 'module' : 'commonjs', imports });
  });
  return compiled;
}

/** TypeScript 7 has no API to call, but the Nest CLI brings a compiler that has. */
function findCompiler(file: string): Compiler {
  const from = createRequire(file);
  const ways = [
    () => from('typescript'),
    () => from('@typescript/typescript6'),
    () => createRequire(from.resolve('@nestjs/cli/package.json'))('typescript'),
  ];
  for (const way of ways) {
    const ts = tryOr(way) as Compiler | undefined;
    if (typeof ts?.createProgram === 'function') return ts;
  }
  throw new UsageError(
    `Reading ${relative('', file)} needs TypeScript 5 or 6 in the project. Install it (npm install --save-dev typescript@6), or build the app (nest build) and name the compiled file, as in dist/app.module.js.`,
  );
}

function readConfig(ts: Compiler, path: string): TypeScript.ParsedCommandLine {
  const fail = ({ messageText }: TypeScript.Diagnostic): never => {
    const message = ts.flattenDiagnosticMessageText(messageText, ' ');
    throw new UsageError(`Cannot use ${relative('', path)}: ${message}`);
  };
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: fail };
  const config = ts.getParsedCommandLineOfConfigFile(resolve(path), {}, host)!;
  // Bad JSON, or a file that it extends and that is not there.
  const fatal = ts
    .getConfigFileParsingDiagnostics(config)
    .find(({ code }) => code < 2000 || code === 5083 || code === 6053);
  return fatal ? fail(fatal) : config;
}

/** The project's options, changed to give code that Node can run from memory. */
function optionsFor(ts: Compiler, file: string, given: Options | undefined): Options {
  const { CommonJS, ES2015, ESNext, NodeNext, Preserve } = ts.ModuleKind;
  const options: Options = {
    ...(given ?? { target: ts.ScriptTarget.ES2022, module: NodeNext }),
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    noCheck: true,
    ...Object.fromEntries(OUTPUT_OPTIONS.map((name) => [name, undefined])),
    // Nothing is written, but a JavaScript input is not emitted over itself.
    outDir: join(dirname(file), '.unwritten'),
  };
  const { module = ESNext } = options;
  const isForBundler = (module >= ES2015 && module <= ESNext) || module === Preserve;
  if (!isForBundler) return options;

  if (module === Preserve) options.moduleResolution ??= ts.ModuleResolutionKind.Bundler;
  // A bundler takes ES modules in a package of any type, and Node does not.
  return isInModulePackage(file)
    ? { ...options, module: ESNext }
    : { ...options, module: CommonJS, verbatimModuleSyntax: false };
}

function syntaxError(ts: Compiler, error: TypeScript.DiagnosticWithLocation): UsageError {
  const { line } = error.file.getLineAndCharacterOfPosition(error.start);
  const place = `${relative('', error.file.fileName)}:${line + 1}`;
  const message = ts.flattenDiagnosticMessageText(error.messageText, ' ');
  return new UsageError(`Cannot compile ${place}: ${message}`);
}

function isInModulePackage(file: string): boolean {
  const manifest = nearest(file, ['package.json']);
  return manifest !== undefined && /"type"\s*:\s*"module"/.test(readFileSync(manifest, 'utf8'));
}

function nearest(file: string, names: readonly string[]): string | undefined {
  const directory = dirname(file);
  if (directory === file) return undefined;
  return names.map((name) => join(directory, name)).find(exists) ?? nearest(directory, names);
}
