// A sequence or a mapping reaches its type as JSON, so that it takes the one way through the load.
import type { Entry } from '../sources/layer.js';
import type { EnvType } from '../types/env-type.js';
import { childrenOf, someIn, type Node, type Placed, type SourceAt } from './tree.js';

type Expand = (template: string) => string;

/** What is JSON, or is meant to be. Empty text is here too: quoted, it would no longer be unset. */
const IS_JSON = /^(?:[[{"]|(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|)$)/;

/** What starts as JSON does, and goes on as text: `[INFO] ready`, `{name} joined`, `"Hi" she said`. */
const LABEL = /^(?:\[[^[\]{}"]*\]|\{\{?[^[\]{}"]*\}\}?|"[^"\\]*"(?!\s*:))/;
/** After a label, this is more likely a slip in JSON: nothing, a bracket, a comment or a next item. */
const AS_IN_JSON = /^\s*(?:[;,]?$|[\]}]|\/\/|,\s*[[{"\d])/;

/** What a node gives a variable of this type. */
export function entryOf(placed: Placed, type: EnvType<unknown>, at: SourceAt): Entry {
  const { node, line } = placed;
  const text = textOf(node, type, String);
  const expands = someIn(node, (inner) => inner.kind === 'scalar' && inner.expands);
  const isScalar = node.kind === 'scalar';
  const isAsWritten = isScalar && text === node.text;
  const isTemplate = isAsWritten && (expands || (node.isPlain && text.includes('$')));
  return {
    text,
    source: at(line),
    form: isTemplate ? 'template' : undefined,
    build: expands && !isAsWritten ? (expand) => textOf(node, type, expand) : undefined,
    sourceOf: isScalar ? undefined : (places) => at(itemAt(placed, places, type).line),
  };
}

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

/** The text that a node gives its type. To `t.json`, a scalar is JSON if it reads as such, or else a string. */
function textOf(node: Node, type: EnvType<unknown>, expand: Expand): string {
  if (node.kind !== 'scalar') return toJson(node, type, expand);
  const text = node.expands ? expand(node.text) : node.text;
  if (type.takes !== 'json' || isMeantAsJson(text.trim())) return text;
  return (node.isPlain ? jsonLiteral(text) : undefined) ?? JSON.stringify(text);
}

function isMeantAsJson(text: string): boolean {
  const label = LABEL.exec(text)?.[0];
  return label ? AS_IN_JSON.test(text.slice(label.length)) : IS_JSON.test(text);
}

/** The item that a type has refused, by its place in each list or map. */
function itemAt(
  placed: Placed,
  [place, ...rest]: readonly number[],
  type: EnvType<unknown>,
): Placed {
  const item = type.item && place !== undefined && itemsOf(placed.node, type)[place];
  return item ? itemAt(item, rest, type.item!) : placed;
}

/** In a map, `null` is no entry. */
function itemsOf(node: Node, type: EnvType<unknown>): readonly Placed[] {
  const isMap = node.kind === 'mapping' && type.takes !== 'json';
  return isMap ? node.members.filter((member) => member.node.kind !== 'null') : childrenOf(node);
}

/** `[1, true]` gives `["1","true"]`, for the items' type to read. Only `t.json` gets `[1,true]`. */
function toJson(node: Node, type: EnvType<unknown>, expand: Expand): string {
  const isJson = type.takes === 'json';
  const inner = (child: Placed): string => toJson(child.node, isJson ? type : type.item!, expand);
  if (node.kind === 'scalar') {
    const typed = isJson && node.isPlain ? jsonLiteral(node.text) : undefined;
    return typed ?? JSON.stringify(node.expands ? expand(node.text) : node.text);
  }
  if (node.kind === 'sequence') return `[${node.items.map(inner).join()}]`;
  if (node.kind !== 'mapping') return 'null';
  const members = itemsOf(node, type).map((item) => `${JSON.stringify(item.key)}:${inner(item)}`);
  return `{${members.join()}}`;
}

/** YAML 1.2's booleans and numbers, digit for digit. `01234` stays text, or it would lose its zero. */
function jsonLiteral(text: string): string | undefined {
  if (/^(?:true|True|TRUE|false|False|FALSE)$/.test(text)) return text.toLowerCase();
  if (/^(?:0x[\da-fA-F]+|0o[0-7]+)$/.test(text)) return String(BigInt(text));
  // JSON has neither, so `t.json` refuses this as out of range.
  if (/^[+-]?\.(?:inf|nan)$/i.test(text)) return '1e999';
  const [, sign, whole, fraction, exponent = ''] =
    /^(?:\+|(-))?(?=\.?\d)(0|[1-9]\d*)?(?:\.(\d*))?([eE][+-]?\d+)?$/.exec(text) ?? [];
  if (whole === undefined && fraction === undefined) return undefined;
  return `${sign ?? ''}${whole ?? 0}${fraction ? `.${fraction}` : ''}${exponent}`;
}
