import { endOfString, positionOf } from '../types/json-text.js';
import type { Problem } from './tree.js';

/** YAML takes more than JSON does, and would read `1 // note` as one value. */
export function jsonProblem(text: string): Problem | undefined {
  try {
    if (text.trim() !== '') JSON.parse(text);
    return undefined;
  } catch (error) {
    const offset = positionOf(error) ?? firstBadToken(text);
    return {
      line: text.slice(0, Math.min(offset, text.trimEnd().length)).split('\n').length,
      message: 'the file is not valid JSON',
      hint: 'JSON has double quotes around keys and text, and no comments or trailing commas.',
    };
  }
}

/** For an unexpected token, `JSON.parse` gives a quotation in place of a position. */
function firstBadToken(text: string): number {
  const token = /"|-?\d[\d.eE+-]*|true|false|null|[,:](?!\s*[\]},])|[\s[\]{}]+/y;
  let at = 0;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    at = token.lastIndex = match[0] === '"' ? endOfString(text, token.lastIndex) : token.lastIndex;
  }
  return at;
}
