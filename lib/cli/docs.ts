import type { VariableDescription } from '../outputs/describe.js';
import { markdownCode, markdownTable, markdownText, textTable, type Row } from './table.js';

type Style = (text: string) => string;

const HEADER = ['Name', 'Type', 'Default', 'Required', 'Rules', 'Description'];

export function formatDocs(variables: readonly VariableDescription[], format = 'markdown'): string {
  if (format === 'json') return `${JSON.stringify(variables, null, 2)}\n`;
  if (format === 'text') {
    const plain: Style = (text) => text.replace(/\s+/g, ' ');
    return textTable([HEADER, ...variables.map((variable) => row(variable, plain, String))]);
  }
  return markdownTable([
    HEADER,
    ...variables.map((variable) => row(variable, markdownText, markdownCode)),
  ]);
}

function row(variable: VariableDescription, text: Style, code: Style): Row {
  const { key, type, required, sensitive, rules, devDefault, description, example } = variable;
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
    text(type),
    defaults.filter(Boolean).join(', '),
    required === 'conditional' ? required : required ? 'yes' : 'no',
    rules.map(code).join(', '),
    notes.filter(Boolean).join(' '),
  ];
}
