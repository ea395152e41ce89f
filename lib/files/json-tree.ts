import { MAX_DEPTH } from '../limits.js';
import { BACKSLASH_HINT, JsonScanner } from '../types/json-text.js';
import { HeapWatch } from './heap.js';
import { NULL, Refusal, repeatedKey, tooDeep, treeOf } from './tree.js';
import type { Mapping, Member, Node, Placed, Problem, Tree } from './tree.js';

/** What a node and a key take later in the load, as text for a type and then as its value. */
const VALUE_BYTES = 64;
const KEY_BYTES = 128;
const SYNTAX_HINT =
  'JSON has double quotes around keys and text, and no comments or trailing commas.';
const EMPTY: Mapping = { kind: 'mapping', members: [] };

/** Reads JSON with what `JSON.parse` forgets: lines, repeated keys and numbers as they are written. */
export function jsonTree(text: string): Tree {
  const scanner = new JsonScanner(text);
  const heap = new HeapWatch();
  const problems: Problem[] = [];
  /** One node for each short word, so that a file of nothing else fits the heap. */
  const short = new Map<string, Node>();
  let token = '';
  let line = 1;

  function advance(): void {
    const from = scanner.start;
    token = scanner.next();
    for (let at = from; at < scanner.start; at++) if (text[at] === '\n') line++;
  }

  function skip(expected: string): void {
    if (token !== expected) throw notJson(line);
    advance();
  }

  function readScalar(): unknown {
    try {
      const value: unknown = JSON.parse(token);
      advance();
      return value;
    } catch {
      throw notJson(line, /^".*\\/.test(token) ? BACKSLASH_HINT : undefined);
    }
  }

  /** Calls `read` for each item or member, from the opening bracket to the closing one. */
  function readEach(closing: string, read: () => void): void {
    advance();
    for (let isFirst = true; token !== closing; isFirst = false) {
      if (!isFirst) skip(',');
      read();
    }
    advance();
  }

  function readNode(depth: number): Node {
    if (depth > MAX_DEPTH) throw tooDeep(line);
    heap.step(VALUE_BYTES + 4 * token.length);
    if (token === '[') return readSequence(depth);
    if (token === '{') return readMapping(depth);
    const [written, value] = [token, readScalar()];
    if (value === null) return NULL;
    const isPlain = typeof value !== 'string';
    const scalar = short.get(written) ?? {
      kind: 'scalar',
      text: isPlain ? written : value,
      isPlain,
      // "\u0024{" keeps a reference as text.
      expands: written.includes('${'),
    };
    if (written.length <= 3) short.set(written, scalar);
    return scalar;
  }

  function readSequence(depth: number): Node {
    const items: Placed[] = [];
    readEach(']', () => items.push({ line, node: readNode(depth + 1) }));
    // An array that grew by `push` holds spare room, and its copy does not.
    return { kind: 'sequence', items: [...items] };
  }

  function readMapping(depth: number): Node {
    const members = new Map<string, Member>();
    readEach('}', () => {
      const [keyLine, key] = [line, readScalar()];
      if (typeof key !== 'string') throw notJson(keyLine);
      heap.step(KEY_BYTES);
      skip(':');
      const node = readNode(depth + 1);
      if (members.has(key)) problems.push(repeatedKey(keyLine, members.get(key)!));
      else members.set(key, { key, line: keyLine, node });
    });
    return members.size === 0 ? EMPTY : { kind: 'mapping', members: [...members.values()] };
  }

  if (text.trim() === '') return treeOf(NULL);
  advance();
  const root = readNode(0);
  if (token !== '') throw notJson(line);
  return treeOf(root, 1, problems);
}

function notJson(line: number, hint = SYNTAX_HINT): Refusal {
  return new Refusal({ line, message: 'the file is not valid JSON', hint });
}
