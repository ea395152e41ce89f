import { typeText, type Described } from '../outputs/describe.js';
import { printable } from '../printable.js';
import { byGroup } from './file-layout.js';
import { markdownCode, markdownTable, markdownText, textTable, type Row } from './table.js';

type Style = (text: string) => string;

const HEADER = ['Name', 'Type', 'Default', 'Required', 'Rules', 'Description'];

/** Past this, each group gets a heading, and one long cell no longer widens every row. */
const MAX_IN_ONE_TABLE = 25;

const plain: Style = (text) => text.replace(/\s+/g, ' ');

export function formatDocs(variables: readonly Described[], format: 'markdown' | 'text'): string {
  const isLarge = variables.length > MAX_IN_ONE_TABLE;
  const [text, code] = format === 'text' ? [plain, String] : [markdownText, markdownCode];
  const tableOf = (some: readonly Described[]): string => {
    const rows = [HEADER, ...some.map((one) => row(one, text, code))];
    return format === 'text' ? textTable(rows) : markdownTable(rows, !isLarge);
  };
  if (!isLarge) return tableOf(variables);
  const heading: Style = format === 'text' ? printable : (path) => `## ${markdownText(path)}`;
  return byGroup(variables)
    .map(([path, some]) => `${heading(path)}\n\n${tableOf(some)}`)
    .join('\n');
}

function row({ about }: Described, text: Style, code: Style): Row {
  const { key, required, sensitive, rules, devDefault, description, example } = about;
  const names = (label: string, list: readonly string[]): string | false =>
    list.length > 0 && `${label}: ${list.map(code).join(', ')}.`;
  const defaults = [
    about.default !== undefined && code(about.default || '""'),
    devDefault !== undefined && `${code(devDefault || '""')} in development`,
  ];
  const notes = [
    description && text(description),
    sensitive && 'Secret.',
    example && `Example: ${code(example)}.`,
    names('Also read from', about.aliases),
    names('Deprecated', about.deprecatedAliases),
  ];
  return [
    code(key),
    text(typeText(about)),
    defaults.filter(Boolean).join(', '),
    required === 'conditional' ? required : required ? 'yes' : 'no',
    rules.map(code).join(', '),
    notes.filter(Boolean).join(' '),
  ];
}
