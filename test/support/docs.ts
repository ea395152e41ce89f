import { readdirSync, readFileSync } from 'node:fs';

export const PAGES = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)];

export function blocksOf(page, language) {
  const fence = new RegExp(`^( *)\`\`\`${language}\\n([^]*?)^\\1\`\`\``, 'gm');
  return [...readFileSync(page, 'utf8').matchAll(fence)].map((match) => match[2]);
}

/** An example is a file of its own, under the name in its first line if it has one. */
export function examplesOf(page) {
  return blocksOf(page, 'ts').map((code, index) => [
    /^ *\/\/ (\S+\.ts)\n/.exec(code)?.[1] ?? `${page.replace(/\W/g, '-')}-${index}.ts`,
    `${code}\nexport {};`,
  ]);
}
