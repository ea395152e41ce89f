import { MAX_DEPTH } from '../limits.js';
import { endOfString, positionOf } from '../types/json-text.js';
import {
  NO_MAPPING,
  NULL,
  Refusal,
  repeatedKey,
  tooDeep,
  type Mapping,
  type Member,
  type Node,
  type Placed,
  type Problem,
  type Tree,
} from './tree.js';

const EMPTY: Mapping = { kind: 'mapping', members: [], merged: [] };

/** Reads JSON with what `JSON.parse` forgets: lines, repeated keys and numbers as they are written. */
export function jsonTree(text: string): Tree {
  const problem = syntaxProblem(text);
  if (problem) throw new Refusal(problem);
  const reader = new Reader(text);
  const root = reader.node(reader.next(), 0);
  if (root.kind === 'null') return { problems: [], isWhole: true };
  if (root.kind !== 'mapping') throw new Refusal({ ...NO_MAPPING, line: 1 });
  return { root, problems: reader.problems, isWhole: true };
}

/** Walks a text that is known to be valid. */
class Reader {
  readonly problems: Problem[] = [];
  readonly #token = /["[\]{}\n]|[^\s,:[\]{}]+/g;
  /** One node for each short word, so that a file of nothing else fits the heap. */
  readonly #short = new Map<string, Node>();
  #line = 1;

  constructor(private readonly text: string) {}

  /** The next string, word or bracket. An empty file is `null`. */
  next(): string {
    const { text } = this;
    let match = this.#token.exec(text);
    for (; match?.[0] === '\n'; match = this.#token.exec(text)) this.#line++;
    if (match?.[0] !== '"') return match?.[0] ?? 'null';
    this.#token.lastIndex = endOfString(text, match.index + 1);
    return text.slice(match.index, this.#token.lastIndex);
  }

  node(token: string, depth: number): Node {
    if (depth > MAX_DEPTH) throw tooDeep(this.#line);
    if (token === '[') return this.#sequence(depth);
    if (token === '{') return this.#mapping(depth);
    if (token === 'null') return NULL;
    const isPlain = token[0] !== '"';
    // "\u0024{" keeps a reference as text.
    const scalar = this.#short.get(token) ?? {
      kind: 'scalar',
      text: isPlain ? token : (JSON.parse(token) as string),
      isPlain,
      expands: token.includes('${'),
    };
    if (token.length <= 3) this.#short.set(token, scalar);
    return scalar;
  }

  #sequence(depth: number): Node {
    const items: Placed[] = [];
    for (let token = this.next(); token !== ']'; token = this.next()) {
      items.push({ line: this.#line, node: this.node(token, depth + 1) });
    }
    // A copy has no room to spare.
    return { kind: 'sequence', items: [...items] };
  }

  #mapping(depth: number): Node {
    const members = new Map<string, Member>();
    for (let token = this.next(); token !== '}'; token = this.next()) {
      const [key, line] = [JSON.parse(token) as string, this.#line];
      const node = this.node(this.next(), depth + 1);
      if (members.has(key)) this.problems.push(repeatedKey(line, members.get(key)!));
      else members.set(key, { key, line, node });
    }
    return members.size === 0 ? EMPTY : { ...EMPTY, members: [...members.values()] };
  }
}

function syntaxProblem(text: string): Problem | undefined {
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
