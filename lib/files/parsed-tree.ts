import { MAX_DEPTH, MAX_FILE_BYTES } from '../limits.js';
import { abandonIfPromise, isObject } from '../objects.js';
import { ownText } from '../types/custom.js';
import { NULL, Refusal, tooDeep, treeOf, type Node, type Tree } from './tree.js';

/** The tree of what a parser of the user's gives. It has converted the scalars, and tells no lines. */
export function parsedTree(text: string, parse: (text: string) => unknown): Tree {
  try {
    const value = parse(text);
    if (abandonIfPromise(value)) {
      throw new Refusal({ message: 'the parse option gave a promise; it must be synchronous' });
    }
    return treeOf(toNode(value, 0, { left: MAX_FILE_BYTES / 4 }));
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const { line } = Object(error) as { line?: unknown };
    throw new Refusal({
      line: typeof line === 'number' ? line : undefined,
      message: 'its parser cannot read the file',
      hint: "The parser's own message is not shown, as it may quote a secret.",
    });
  }
}

function toNode(value: unknown, depth: number, budget: { left: number }): Node {
  if (depth > MAX_DEPTH) throw tooDeep();
  if (--budget.left < 0) {
    throw new Refusal({ message: 'the file multiplies past the limit of its size' });
  }
  if (value === undefined || value === null) return NULL;
  if (Number.isInteger(value) && !Number.isSafeInteger(value) && Math.abs(value as number) < 1e21) {
    throw new Refusal({
      message: 'its parser has rounded a large integer',
      hint: 'Put the number in quotes.',
    });
  }
  const text = isObject(value) ? ownText(value) : String(value);
  if (text !== undefined) {
    const isPlain = typeof value !== 'string' && !isObject(value);
    return { kind: 'scalar', text, isPlain, expands: text.includes('${') };
  }
  const child = (member: unknown): Node => toNode(member, depth + 1, budget);
  if (Array.isArray(value)) {
    return { kind: 'sequence', items: value.map((item) => ({ node: child(item) })) };
  }
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  const members = entries.map(([key, member]) => ({ key: String(key), node: child(member) }));
  return { kind: 'mapping', members };
}
