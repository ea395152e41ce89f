// A sequence or a mapping reaches its type as JSON, so that it takes the one way through the load.
import type { EnvType } from '../types/env-type.js';
import { childrenOf, membersOf, type Node, type Placed, type Scalar } from './tree.js';

type Expand = (template: string) => string;

/** The sequence or the mapping, at or below `placed`, that stands where the type takes none. */
export function misfitIn(placed: Placed, type: EnvType<unknown>): Placed | undefined {
  const { kind } = placed.node;
  if ((kind !== 'sequence' && kind !== 'mapping') || type.takes === 'json') return undefined;
  if (type.takes !== kind) return placed;
  for (const child of childrenOf(placed.node)) {
    const misfit = misfitIn(child, type.item!);
    if (misfit) return misfit;
  }
  return undefined;
}

/** Every scalar is text here, for its type to read. Only inside `t.json` has none a type of its own. */
export function toJson(node: Node, type: EnvType<unknown>, expand: Expand): string {
  const isJson = type.takes === 'json';
  const inner = (child: Placed): string => toJson(child.node, isJson ? type : type.item!, expand);
  if (node.kind === 'scalar') {
    const typed = isJson && node.isPlain ? jsonLiteral(node) : undefined;
    return typed ?? JSON.stringify(node.expands ? expand(node.text) : node.text);
  }
  if (node.kind === 'sequence') return `[${node.items.map(inner).join()}]`;
  if (node.kind !== 'mapping') return 'null';
  const members = membersOf(node).filter((member) => isJson || member.node.kind !== 'null');
  return `{${members.map((member) => `${JSON.stringify(member.key)}:${inner(member)}`).join()}}`;
}

/** YAML 1.2's booleans and numbers, digit for digit. `01234` stays text, or it would lose its zero. */
function jsonLiteral({ text }: Scalar): string | undefined {
  if (/^(?:true|True|TRUE|false|False|FALSE)$/.test(text)) return text.toLowerCase();
  if (/^(?:0x[\da-fA-F]+|0o[0-7]+)$/.test(text)) return String(BigInt(text));
  // JSON has neither, so `t.json` refuses this as out of range.
  if (/^[+-]?\.(?:inf|nan)$/i.test(text)) return '1e999';
  const [, sign, whole, fraction, exponent = ''] =
    /^(?:\+|(-))?(?=\.?\d)(0|[1-9]\d*)?(?:\.(\d*))?([eE][+-]?\d+)?$/.exec(text) ?? [];
  if (whole === undefined && fraction === undefined) return undefined;
  return `${sign ?? ''}${whole ?? 0}${fraction ? `.${fraction}` : ''}${exponent}`;
}
