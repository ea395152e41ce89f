// Builds dist/esm and dist/cjs. Users pay for every file at each start, so the code is bundled, and
// the main entry point has a copy of the core in its own file. Nothing is minified: a stack trace
// should be readable.
import { chmodSync, copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { build } from 'rolldown';
import ts from 'typescript';

const FORMATS = ['esm', 'cjs'];
const SUBPATHS = { core: 'lib/core.ts', testing: 'lib/testing.ts', ci: 'lib/ci.ts' };
const MAIN = { index: 'lib/index.ts' };
// These need a few helpers of the core, and must not load a second copy of all of it.
const APART = { files: 'lib/files.ts', stores: 'lib/stores.ts' };

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

rmSync('dist', { recursive: true, force: true });
const declarations = publicDeclarations({ ...MAIN, ...SUBPATHS, ...APART });
for (const format of FORMATS) {
  await bundle(format, MAIN);
  await bundle(format, format === 'esm' ? { ...SUBPATHS, cli: 'lib/cli/main.ts' } : SUBPATHS);
  for (const [name, path] of Object.entries(APART)) await bundle(format, { [name]: path });
  for (const [path, text] of declarations) {
    mkdirSync(posix.dirname(`dist/${format}/${path}`), { recursive: true });
    writeFileSync(`dist/${format}/${path}`, text);
  }
}
await bundle('esm', { 'cli-hooks': 'lib/cli/hooks.ts' });
for (const door of ['class-transformer.cjs', 'yaml.cjs']) {
  copyFileSync(`lib/${door}`, `dist/${door}`);
}
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
chmodSync('dist/esm/cli.js', 0o755);

function bundle(format, input) {
  return build({
    input,
    platform: 'node',
    external: [...Object.keys(manifest.peerDependencies), /\.cjs$/],
    makeAbsoluteExternalsRelative: false,
    transform: { target: 'node20' },
    preserveEntrySignatures: 'allow-extension',
    plugins: format === 'esm' ? [directBuiltins()] : [],
    // Nest has loaded reflect-metadata by the time that the main entry point runs.
    treeshake: { moduleSideEffects: (id) => input !== MAIN || id !== 'reflect-metadata' },
    output: {
      format,
      dir: `dist/${format}`,
      chunkFileNames: '[name].js',
      comments: false,
      codeSplitting: { groups: [{ name: 'shared', minShareCount: 2 }] },
      minify: {
        compress: false,
        mangle: false,
        // One character outside Latin-1 makes V8 hold the whole source at two bytes a character.
        codegen: { asciiOnly: true, removeWhitespace: false },
      },
    },
  });
}

/** Importing `node:fs` as ESM runs all its lazy getters, and so loads parts that we never use. */
function directBuiltins() {
  const imports = /^import (\{[\w\s,]+\}) from ('node:[\w/]+');/gm;
  return {
    name: 'direct-builtins',
    transform: (code) => code.replace(imports, 'const $1 = process.getBuiltinModule($2);'),
  };
}

/** The declaration files that the entry points lead to. */
function publicDeclarations(entries) {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
  const emitted = new Map();
  const program = ts.createProgram(Object.values(entries), {
    ...options,
    declaration: true,
    emitDeclarationOnly: true,
  });
  program.emit(undefined, (path, text) => emitted.set(path.replace(/^(?:.*\/)?lib\//, ''), text));

  const needed = new Set(Object.keys(entries).map((name) => `${name}.d.ts`));
  for (const path of needed) {
    for (const [, file] of emitted.get(path).matchAll(/['"](\.[^'"]+)\.js['"]/g)) {
      needed.add(posix.join(posix.dirname(path), `${file}.d.ts`));
    }
  }
  return [...needed].map((path) => [path, emitted.get(path)]);
}
