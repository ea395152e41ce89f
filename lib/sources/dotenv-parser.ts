import { unixLines } from '../disk/decode.js';

export interface Assignment extends Value {
  readonly name: string;
  readonly line: number;
}

/** It holds no text of the line, which may be half of a private key. */
export interface SyntaxProblem {
  readonly line: number;
  readonly message: string;
  readonly hint: string;
  /** The variable that the line seems to be about. It is never shown. */
  readonly name?: string;
}

type Problem = Pick<SyntaxProblem, 'message' | 'hint'>;
interface Value {
  readonly text: string;
  /** Nothing for single quotes and backticks, in which the text is the value. */
  readonly form: 'unquoted' | 'double-quoted' | undefined;
}
/** A value or a problem, and an offset in the last line that it took. */
type Outcome = { readonly end: number } & (Value | Problem);

const ASSIGNMENT = /^\s*(?:export\s+)?([\w.-]+)(?:\s*=|:(?=\s|$))/;
const QUOTES: Readonly<Record<string, string>> = { '"': 'double', "'": 'single', '`': 'back' };
const BASE64_END = /^\s*[A-Za-z\d]+={1,2}["'`]?\s*$/;

/** A name alone, which Docker takes from its own environment. A line of a key is longer. */
const PASSED_THROUGH = /^\s*(?:export\s+)?(?=\w*_|\w{1,15}\b)[A-Z_][A-Z\d_]*\s*(?:\s#.*)?$/;
const WRAPPED_KEY = /^[A-Za-z\d+/]{40,}$/;

const BAD_LINE: Problem = {
  message: 'a line is not NAME=value',
  hint: 'Start a comment with #, and put a value of many lines in double quotes.',
};
const HIDDEN_CHARACTER: Problem = {
  ...BAD_LINE,
  hint: 'An invisible character stands in its name, as pasting leaves them. Type the name again.',
};
const BARE_PEM: Problem = {
  message: 'a PEM block runs over many lines with no quotes',
  hint: 'Put the whole block in double quotes.',
};

/** Parses a `.env` file in one pass. A line that is wrong costs no line after it. */
export function parseDotenv(content: string): {
  assignments: Assignment[];
  problems: SyntaxProblem[];
} {
  const text = unixLines(content);
  const assignments: Assignment[] = [];
  const problems: SyntaxProblem[] = [];
  // The lines after an open quote or a bad line are often the rest of the same value.
  let inDebris = false;

  for (let start = 0, line = 1; start < text.length; line++) {
    const row = text.slice(start, endOfLine(text, start));
    let end = start + row.length;
    const [head, name] = ASSIGNMENT.exec(row) ?? [];

    if (!head && isBlankOrComment(row)) inDebris = false;
    else if (!head && !inDebris && isPassedThrough(row, line, assignments.at(-1))) {
      // It sets nothing here.
    } else if (!head || !name || (inDebris && BASE64_END.test(row) && /[a-z]/.test(name))) {
      const visible = row.replace(/[\u00ad\u200b-\u200f\u2060]/g, '');
      const word = /^\s*(?:(?:export|set)\s+|\$env:)?([\w.-]*)/.exec(visible)![1]!;
      if (!inDebris || /^[A-Z][A-Z\d_]*\s/.test(row)) {
        problems.push({
          ...(visible !== row && ASSIGNMENT.test(visible) ? HIDDEN_CHARACTER : BAD_LINE),
          line,
          name: word,
        });
      }
      inDebris = true;
    } else {
      const outcome = readValue(text, start + head.length, end);
      inDebris = 'message' in outcome;
      if ('message' in outcome) problems.push({ ...outcome, line, name });
      else assignments.push({ line, name, text: outcome.text, form: outcome.form });
      for (; end < outcome.end; line++) end = endOfLine(text, end + 1);
    }
    start = end + 1;
  }
  return { assignments, problems };
}

function readValue(text: string, from: number, lineEnd: number): Outcome {
  const rest = text.slice(from, lineEnd);
  const start = lineEnd - rest.trimStart().length;
  if (start < lineEnd && text[start]! in QUOTES) return readQuoted(text, start, lineEnd);

  const comment = rest.includes('#') ? rest.search(/\s#/) : -1;
  const value = (comment === -1 ? rest : rest.slice(0, comment)).trim();
  if (value.startsWith('-----BEGIN ') && !value.includes('-----END ')) {
    return { ...BARE_PEM, end: lineEnd };
  }
  return { text: value, form: 'unquoted', end: lineEnd };
}

function isPassedThrough(row: string, line: number, last: Assignment | undefined): boolean {
  const followsKey = last?.line === line - 1 && WRAPPED_KEY.test(last.text);
  return PASSED_THROUGH.test(row) && (!followsKey || row.includes('_'));
}

function readQuoted(text: string, open: number, lineEnd: number): Outcome {
  const quote = text[open]!;
  const close = quote === '"' ? closingDouble(text, open) : closingSingle(text, open);
  // The quote of a later COLOUR="#fff" is no end of this value with a comment after it.
  const opensAnother = close > lineEnd && text.startsWith(`=${quote}#`, close - 1);
  if (close !== -1 && endsValue(text, close) && !opensAnother) {
    const form = quote === '"' ? 'double-quoted' : undefined;
    return { text: text.slice(open + 1, close), form, end: close };
  }
  const style = `${QUOTES[quote]} quote`;
  if (close !== -1 && close < lineEnd) {
    const hint = 'Put the whole value in a kind of quotes that it does not contain.';
    return { message: `text follows a closing ${style}`, hint, end: lineEnd };
  }
  const hint = `Close it.${quote === '"' ? ' In double quotes, write a backslash as \\\\.' : ''}`;
  return { message: `a ${style} is left open`, hint, end: lineEnd };
}

function closingDouble(text: string, open: number): number {
  for (let at = open + 1; at < text.length; at += text[at] === '\\' ? 2 : 1) {
    if (text[at] === '"') return at;
  }
  return -1;
}

/**
 * In single quotes and backticks a backslash is text, but dotenv reads 'it\'s' as one value, and so
 * do we. At the end of a line, \' closes 'C:\dir\' unless what follows can only be more of the value.
 */
function closingSingle(text: string, open: number): number {
  const quote = text[open]!;
  let early = -1;
  let close = text.indexOf(quote, open + 1);
  for (; text[close - 1] === '\\'; close = text.indexOf(quote, close + 1)) {
    if (early === -1 && endsValue(text, close)) early = close;
  }
  if (early === -1) return close;
  if (close === -1 || !endsValue(text, close) || text[close - 1] === '=') return early;
  const rows = text
    .slice(early, close + 1)
    .split('\n')
    .slice(1);
  const standsAlone = (row: string): boolean => isBlankOrComment(row) || ASSIGNMENT.test(row);
  return rows.every(standsAlone) ? early : close;
}

function endsValue(text: string, close: number): boolean {
  const tail = /[^\S\n]*(?:[#\n]|$)/y;
  tail.lastIndex = close + 1;
  return tail.test(text);
}

function isBlankOrComment(row: string): boolean {
  const text = row.trimStart();
  return text === '' || text.startsWith('#');
}

function endOfLine(text: string, from: number): number {
  const end = text.indexOf('\n', from);
  return end === -1 ? text.length : end;
}
