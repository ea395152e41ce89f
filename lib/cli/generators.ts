import type { Described } from '../outputs/describe.js';
import { printable } from '../printable.js';
import { formatDocs } from './docs.js';
import { formatExample } from './example.js';
import { formatYamlExample } from './example-yaml.js';
import { fileSchema } from './file-schema.js';
import { varsSchema } from './vars-schema.js';

export type Generator = (variables: readonly Described[]) => string;

/** What each command can write, by `--format`. The first is the default. */
export const GENERATORS: Readonly<Record<string, Readonly<Record<string, Generator>>>> = {
  docs: {
    markdown: (variables) => formatDocs(variables, 'markdown'),
    text: (variables) => formatDocs(variables, 'text'),
    json: (variables) => formatJson(variables.map(({ about }) => about)),
  },
  example: { env: formatExample, yaml: formatYamlExample },
  schema: {
    vars: (variables) => formatJson(varsSchema(variables)),
    file: (variables) => formatJson(fileSchema(variables)),
  },
};

/** `JSON.stringify` leaves U+2028 and some of a terminal's controls raw. Escaped, they read the same. */
export function formatJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2).replace(/[^\n]+/g, printable)}\n`;
}
