// A configuration file as data, whatever its format. Scalars are still the text that was written.

import { MAX_DEPTH } from '../limits.js';

interface Scalar {
  readonly kind: 'scalar';
  readonly text: string;
  /** It has no quotes, so inside `t.json` it may be a number or a boolean. */
  readonly isPlain: boolean;
  /** It has a `${` that is a reference. */
  readonly expands: boolean;
}

interface Sequence {
  readonly kind: 'sequence';
  readonly items: readonly Placed[];
}

export interface Mapping {
  readonly kind: 'mapping';
  readonly members: readonly Member[];
  /** How many of the members are its own, if not all. Those after them come from `<<`. */
  readonly ownCount?: number;
  /** A line of it could not be read. */
  readonly isDamaged?: boolean;
}

interface Null {
  readonly kind: 'null';
  /** What stands there, unless it is left blank. */
  readonly written?: 'null' | 'comment' | 'anchor';
}

/** `broken` has a problem that is reported, and no value. */
export type Node = Scalar | Sequence | Mapping | Null | { readonly kind: 'broken' };

export interface Placed {
  readonly node: Node;
  /** An item of a sequence has none. */
  readonly key?: string;
  /** Not known for a parser of the user's. */
  readonly line?: number;
}

/** Gives `app.yaml:4`, or the path alone where the line is not known. */
export type SourceAt = (line?: number) => string;

export interface Member extends Placed {
  readonly key: string;
}

/** It is in our own words, because a parser's message would quote the file. */
export interface Problem {
  readonly line?: number;
  readonly message: string;
  readonly hint?: string;
}

export interface Tree {
  readonly root?: Mapping;
  readonly problems: readonly Problem[];
  /** False if a part could not be read: a key that is not in the tree may then be in the file. */
  readonly isWhole: boolean;
  /** The nodes that an alias refers to. */
  readonly aliased?: ReadonlySet<Node>;
}

export const BLANK: Node = { kind: 'null' };
export const NULL: Node = { kind: 'null', written: 'null' };
export const BROKEN: Node = { kind: 'broken' };

/** The tree of a file whose top level is `root`, which starts at `line`. */
export function treeOf(root: Node, line?: number, problems: readonly Problem[] = []): Tree {
  if (root.kind === 'mapping') return { root, problems, isWhole: true };
  if (root.kind === 'null' || root === BROKEN) return { problems, isWhole: root !== BROKEN };
  const message = 'the top level of the file is not a mapping';
  const hint = 'Write keys and values, as in port: 3000, with a space after the colon.';
  return { problems: [{ line, message, hint }, ...problems], isWhole: false };
}

/** Ends the reading of a file of which no part can be trusted. */
export class Refusal {
  constructor(readonly problem: Problem) {}
}

export function tooDeep(line?: number): Refusal {
  return new Refusal({ line, message: `the file is nested past the limit of ${MAX_DEPTH}` });
}

export function repeatedKey(line: number | undefined, earlier: Member, how = ''): Problem {
  const message = `a key is repeated${how}${earlier.line ? `, after line ${earlier.line}` : ''}`;
  return { line, message, hint: 'Keep one of the two.' };
}

export function childrenOf(node: Node): readonly Placed[] {
  if (node.kind === 'sequence') return node.items;
  return node.kind === 'mapping' ? node.members : [];
}

/** Whether a node, or one below it, passes a test. */
export function someIn(node: Node, test: (node: Node) => boolean): boolean {
  return test(node) || childrenOf(node).some((child) => someIn(child.node, test));
}
