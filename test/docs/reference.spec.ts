import { readFileSync } from 'node:fs';
import ts from 'typescript';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const SUBPATHS = Object.keys(exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => path.slice(1));

const fileOf = (subpath) => `dist/esm${subpath || '/index'}.d.ts`;
const program = ts.createProgram(SUBPATHS.map(fileOf), {
  module: ts.ModuleKind.NodeNext,
  types: [],
});
const checker = program.getTypeChecker();
const exportsOf = (subpath) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(fileOf(subpath))));

const namesOf = (symbols) => symbols.map(({ name }) => name).sort();
const quotedIn = (text) => Array.from(text.matchAll(/`(\w+)`/g), (match) => match[1]);
const membersOf = (name) => {
  const symbol = checker.getAliasedSymbol(exportsOf('').find((one) => one.name === name));
  return namesOf(checker.getDeclaredTypeOfSymbol(symbol).getProperties());
};

/** The rows of the table in a section, or else its text as one cell. */
function rowsOf(page, heading) {
  const [section] = readFileSync(page, 'utf8').split(`\n## ${heading}\n`)[1].split('\n## ');
  const rows = section.match(/^\|.*/gm)?.slice(2);
  return rows?.map((row) => row.split('|').slice(1)) ?? [[section, '', '']];
}

it.each(SUBPATHS)('lists just the exports of "%s"', (subpath) => {
  const rows = [subpath, ...(subpath ? [] : ['/core'])].flatMap((path) =>
    rowsOf('docs/reference.md', `nestjs-envconfig${path}`),
  );
  const listed = rows.flatMap(([values, , types]) => quotedIn(values + types));
  expect(listed.sort()).toEqual(namesOf(exportsOf(subpath)));
});

it('lists just the options of @Env', () => {
  const rows = rowsOf('docs/reference.md', 'Options of the decorators');
  expect(rows.flatMap(([options]) => quotedIn(options)).sort()).toEqual(membersOf('EnvOptions'));
});

it.each(['Nested', 'NestedList', 'NestedMap'])('lists just the options of @%s', (name) => {
  const [line] = new RegExp(`^- \\[.@${name}\\b.*`, 'm').exec(
    readFileSync('docs/reference.md', 'utf8'),
  );
  expect(quotedIn(line).sort()).toEqual(membersOf(`${name}Options`));
});

it('leads to a table of just the options of the module', () => {
  const listed = rowsOf('docs/loading.md', 'Options').flatMap(([options]) => quotedIn(options));
  expect(listed.sort()).toEqual(membersOf('EnvConfigOptions'));
});
