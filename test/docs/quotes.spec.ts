import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { compile } from '../support/compile.js';
import { PAGES } from '../support/docs.js';
import { projectWith } from '../support/files.js';

it('has troubleshooting headings that are words of real messages', () => {
  const code =
    readFileSync('dist/esm/index.js', 'utf8') + readFileSync('dist/class-transformer.cjs', 'utf8');
  const quoted = Array.from(
    readFileSync('docs/troubleshooting.md', 'utf8').matchAll(/^### `(.*)`$/gm),
    (match) => match[1],
  );
  expect(quoted.length).toBeGreaterThan(5);
  expect(quoted.filter((words) => !code.includes(words))).toEqual([]);
});

it("quotes the compiler's messages as they are", () => {
  const table = readFileSync('docs/declaring.md', 'utf8').split('## What the compiler checks')[1];
  const rows = Array.from(table.matchAll(/^\| `(.*)` +\| (.*?) +\|$/gm));
  const classes = rows.map(
    ([, field], index) => `class C${index} { ${field.replaceAll('\\|', '|')} }`,
  );
  const head =
    "import { Env, Nested, Secret, t } from 'nestjs-envconfig'; class Server { @Env() host!: string }";
  const errors = compile(projectWith({ 'cases.ts': [head, ...classes].join('\n') }), {
    noEmit: true,
  });
  expect(errors.map(({ message }) => message)).toEqual(
    rows.map(([, , words]) => expect.stringContaining(words)),
  );
  expect(rows.length).toBeGreaterThan(5);
});

it.each(PAGES)('%s links only to files and headings that exist', (page) => {
  const anchorsOf = (file) =>
    readFileSync(file, 'utf8')
      .match(/^#+ .*/gm)
      .map((heading) =>
        heading
          .toLowerCase()
          .replace(/^#+ |[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
  const links = [...readFileSync(page, 'utf8').matchAll(/\]\(([\w./-]+)(?:#([\w-]+))?\)/g)];
  const broken = links.filter(([, path, anchor]) => {
    const file = join(dirname(page), path);
    return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
