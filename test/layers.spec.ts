import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The folders of lib/ in the order of the table in docs/architecture.md. */
const ORDER = Array.from(
  readFileSync('docs/architecture.md', 'utf8').matchAll(/^\| `(\w+)\/` /gm),
  (match) => match[1],
);
const ENTRY_POINTS = ['index', 'core', 'testing', 'ci', 'files', 'stores'];

const SOURCES = readdirSync('lib', { recursive: true }).filter((name) =>
  /(?<!\.d)\.ts$/.test(name),
);
const importsOf = (file) =>
  Array.from(
    readFileSync(join('lib', file), 'utf8').matchAll(/^(?:import|export|\}).* from '([^']+)';$/gm),
    (match) => match[1],
  );

/** A shared helper at the top is below every folder, and an entry point above. */
function rankOf(path) {
  if (path.includes('/')) return ORDER.indexOf(path.split('/')[0]);
  return ENTRY_POINTS.includes(path.split('.')[0]) ? ORDER.length : -1;
}

it('has the folders that the architecture page lists', () => {
  const folders = readdirSync('lib', { withFileTypes: true }).filter((entry) =>
    entry.isDirectory(),
  );
  expect(ORDER.toSorted()).toEqual(folders.map(({ name }) => name).sort());
});

it('imports only from the folders listed before, types too', () => {
  const upward = SOURCES.flatMap((file) =>
    importsOf(file)
      .filter((path) => path.startsWith('.') && rankOf(join(dirname(file), path)) > rankOf(file))
      .map((path) => `${file} imports ${path}`),
  );
  expect(upward).toEqual([]);
});

it.each([
  ['@nestjs/', 'nest'],
  ['yaml', 'files'],
  ['typescript', 'cli'],
])('imports %s only in %s/', (name, folder) => {
  const users = SOURCES.filter((file) => importsOf(file).some((path) => path.startsWith(name)));
  expect([...new Set(users.map(dirname))]).toEqual([folder]);
});

it('evaluates without the hints: only the loader hands the record over to them', () => {
  const users = SOURCES.filter(
    (file) => dirname(file) === 'load' && importsOf(file).some((path) => path.includes('/hints/')),
  );
  expect(users).toEqual([join('load', 'loader.ts')]);
});
