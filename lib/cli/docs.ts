import { typeText, type VariableDescription } from '../outputs/describe.js';
import { markdownCode, markdownTable, markdownText, textTable, type Row } from './table.js';

type Style = (text: string) => string;

const HEADER = ['Name', 'Type', 'Default', 'Required', 'Rules', 'Description'];

/** Past this, each group gets a heading, and one long cell no longer widens every row. */
const MAX_IN_ONE_TABLE = 25;

const plain: Style = (text) => text.replace(/\s+/g, ' ');

export function formatDocs(variables: readonly VariableDescription[], format = 'markdown'): string {
  if (format === 'json') return `${JSON.stringify(variables, null, 2)}\n`;
  const isLarge = variables.length > MAX_IN_ONE_TABLE;
  const tableOf = (some: readonly VariableDescription[]): string =>
    format === 'text'
      ? textTable([HEADER, ...some.map((variable) => row(variable, plain, String))])
      : markdownTable(
          [HEADER, ...some.map((one) => row(one, markdownText, markdownCode))],
          !isLarge,
        );
  if (!isLarge) return tableOf(variables);

  const groups = new Map<string, VariableDescription[]>();
  for (const variable of variables) {
    const group = variable.path.slice(0, variable.path.lastIndexOf('.'));
    groups.set(group, [...(groups.get(group) ?? []), variable]);
  }
  const heading = (group: string): string =>
    format === 'text' ? group : `## ${markdownText(group)}`;
  return Array.from(groups, ([group, some]) => `${heading(group)}\n\n${tableOf(some)}`).join('\n');
}

function row(variable: VariableDescription, text: Style, code: Style): Row {
  const { key, required, sensitive, rules, devDefault, description, example } = variable;
  const names = (label: string, list: readonly string[]): string | false =>
    list.length > 0 && `${label}: ${list.map(code).join(', ')}.`;
  const defaults = [
    variable.default !== undefined && code(variable.default || '""'),
    devDefault !== undefined && `${code(devDefault || '""')} in development`,
  ];
  const notes = [
    description && text(description),
    sensitive && 'Secret.',
    example && `Example: ${code(example)}.`,
    names('Also read from', variable.aliases),
    names('Deprecated', variable.deprecatedAliases),
  ];
  return [
    code(key),
    text(typeText(variable)),
    defaults.filter(Boolean).join(', '),
    required === 'conditional' ? required : required ? 'yes' : 'no',
    rules.map(code).join(', '),
    notes.filter(Boolean).join(' '),
  ];
}
