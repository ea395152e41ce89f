import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, resolve } from 'node:path';
import type TypeScript from 'typescript';
import { exists } from '../disk/read-file.js';
import type { Compiled, CompiledFile } from './hooks.js';
import { UsageError } from './usage.js';

type Compiler = typeof TypeScript;

/**
 * Compiles a file and those that it imports, in memory, with the project's own compiler. It is one
 * program, since decorator metadata depends on imported types, but nothing is type-checked.
 */
export function compile(file: string, tsconfig: string | undefined): Compiled {
  const ts = findCompiler(file);
  const { options, fileNames } = readConfig(
    ts,
    tsconfig ?? nearest(file, ['tsconfig.build.json', 'tsconfig.json']),
    file,
  );
  const host = ts.createCompilerHost(options);
  // Parsing the doc comments of every declaration file is a good part of the time.
  host.jsDocParsingMode = ts.JSDocParsingMode?.ParseNone;
  const ambient = fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name));
  const program = ts.createProgram([file, ...ambient], options, host);

  const cache = ts.createModuleResolutionCache(process.cwd(), (name) => name, options);
  const compiled: Compiled = new Map();
  program.emit(undefined, (_path, code, _mark, _onError, [source] = []) => {
    if (!source || source.fileName.endsWith('.json')) return;
    refuseBadSyntax(ts, program, source);
    const imports = ts
      .preProcessFile(code, true, true)
      .importedFiles.flatMap(({ fileName: specifier }) => {
        const found = ts.resolveModuleName(
          specifier,
          source.fileName,
          options,
          host,
          cache,
          undefined,
          source.impliedNodeFormat,
        ).resolvedModule;
        const path =
          found &&
          !found.isExternalLibraryImport &&
          found.resolvedFileName.replace(/\.d\.([cm]?)ts$/, '.$1js');
        return path && exists(path) ? [[specifier, resolve(path)] as const] : [];
      });
    compiled.set(resolve(source.fileName), {
      code,
      format: formatOf(ts, source, options),
      imports: new Map(imports),
    });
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
    try {
      const ts = way() as Compiler;
      if (typeof ts.createProgram === 'function') return ts;
    } catch {
      // It is not installed.
    }
  }
  throw new UsageError(
    `Reading ${relative('', file)} needs TypeScript 5 or 6 in the project. Install it (npm install --save-dev typescript@6), or build the app (nest build) and name the compiled file, as in dist/app.module.js.`,
  );
}

function readConfig(
  ts: Compiler,
  path: string | undefined,
  file: string,
): Pick<TypeScript.ParsedCommandLine, 'options' | 'fileNames'> {
  const fail = ({ messageText }: TypeScript.Diagnostic): never => {
    throw new UsageError(
      `Cannot use ${relative('', path!)}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
    );
  };
  const parsed =
    path === undefined
      ? undefined
      : ts.getParsedCommandLineOfConfigFile(
          resolve(path),
          {},
          { ...ts.sys, onUnRecoverableConfigFileDiagnostic: fail },
        );
  // Bad JSON, or a file that it extends and that is not there.
  const fatal =
    parsed &&
    ts
      .getConfigFileParsingDiagnostics(parsed)
      .find(({ code }) => code < 2000 || code === 5083 || code === 6053);
  if (fatal) fail(fatal);

  const options: TypeScript.CompilerOptions = {
    ...(parsed?.options ?? { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.NodeNext }),
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    noCheck: true,
    ...Object.fromEntries(OUTPUT_OPTIONS.map((name) => [name, undefined])),
    // Nothing is written, but a JavaScript input is not emitted over itself.
    outDir: join(dirname(file), '.unwritten'),
  };
  const { ES2015, ESNext, Preserve, CommonJS } = ts.ModuleKind;
  const { module = ESNext } = options;
  // A bundler takes ES modules in a package of any type, and Node does not.
  if ((module >= ES2015 && module <= ESNext) || module === Preserve) {
    Object.assign(
      options,
      isInModulePackage(file)
        ? { module: ESNext }
        : { module: CommonJS, verbatimModuleSyntax: false },
    );
    if (parsed?.options.moduleResolution === undefined && module === Preserve) {
      options.moduleResolution = ts.ModuleResolutionKind.Bundler;
    }
  }
  return { options, fileNames: parsed?.fileNames ?? [] };
}

/** What would keep a build from giving plain JavaScript, one file for each source. */
const OUTPUT_OPTIONS = [
  'noEmit',
  'noEmitOnError',
  'emitDeclarationOnly',
  'declaration',
  'declarationMap',
  'declarationDir',
  'composite',
  'incremental',
  'tsBuildInfoFile',
  'sourceMap',
  'inlineSourceMap',
  'inlineSources',
  'outFile',
  'rootDir',
  'rewriteRelativeImportExtensions',
];

function formatOf(
  ts: Compiler,
  { fileName, impliedNodeFormat }: TypeScript.SourceFile,
  { module }: TypeScript.CompilerOptions,
): CompiledFile['format'] {
  if (/\.[cm][jt]s$/.test(fileName)) return /\.m[jt]s$/.test(fileName) ? 'module' : 'commonjs';
  if (module === ts.ModuleKind.ESNext) return 'module';
  return module !== ts.ModuleKind.CommonJS && impliedNodeFormat === ts.ModuleKind.ESNext
    ? 'module'
    : 'commonjs';
}

function refuseBadSyntax(
  ts: Compiler,
  program: TypeScript.Program,
  source: TypeScript.SourceFile,
): void {
  const [error] = program.getSyntacticDiagnostics(source);
  if (!error) return;
  const { line } = source.getLineAndCharacterOfPosition(error.start);
  const message = ts.flattenDiagnosticMessageText(error.messageText, ' ');
  throw new UsageError(`Cannot compile ${relative('', source.fileName)}:${line + 1}: ${message}`);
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
