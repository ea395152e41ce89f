import { isIPv6 } from 'node:net';
import type { EnvType, TypeLike, ValueOf } from './env-type.js';
import { memberJson, memberText, readJson } from './json-text.js';
import { parseEach, reject, within } from './rejection.js';
import { string } from './string.js';
import { toType } from './to-type.js';

export interface ListOptions {
  /** What separates the items. The default is the `separator` option, or a comma. */
  sep?: string;
}

/** Items of one type: `a, b`, `[a,b]` or a JSON array. Blank items are dropped. */
export function list<Item extends TypeLike = EnvType<string>>(
  item?: Item,
  options?: ListOptions,
): EnvType<ValueOf<Item>[]>;
export function list(...given: [TypeLike?, ListOptions?]): EnvType<readonly unknown[]> {
  const { sep } = given[1] ?? {};
  const item = memberType(given);
  return {
    name: `list of ${item.name}`,
    kind: 'list',
    item,
    sep,
    takes: 'sequence',
    readsFile: item.readsFile,
    defect: item.defect ?? (sep === '' ? 'sep is empty' : undefined),
    parse(text, context) {
      const trimmed = text.trim();
      const texts =
        jsonItems(trimmed, item) ??
        splitPlain(withoutBrackets(trimmed), sep ?? context.separator, context.verbatim);
      const items = parseEach(texts, (part, index) =>
        within({ label: `item ${index + 1}`, index, text: part }, () => item.parse(part, context)),
      );
      return Object.freeze(items);
    },
    format(items, separator = ',') {
      const texts = items.map((value) => item.format(value, separator));
      return texts.length && texts.every((text) => isSimple(text, sep ?? separator))
        ? texts.join(sep ?? separator)
        : `[${texts.map((text) => memberJson(text, item)).join(',')}]`;
    },
  };
}

/**
 * The type of a list's items or a map's values. `undefined` holds the place before options; on
 * its own it comes from a circular import.
 */
export function memberType(given: readonly [TypeLike?, object?]): EnvType<unknown> {
  return given[0] === undefined && given.length !== 1 ? string() : toType(given[0]!);
}

/** Whether text reads back the same with no JSON around it. */
export function isSimple(text: string, sep: string): boolean {
  return text !== '' && text === text.trim() && !text.includes(sep) && !/^[[{"']/.test(text);
}

/** Splits, trims and drops the blanks. */
export function splitPlain(text: string, sep: string, keepsQuotes = false): string[] {
  if (!keepsQuotes && /^(["']).*\1$/s.test(text)) {
    reject(
      'has quotes around it or its items',
      'Drop the quotes. To keep them, write JSON, or give the field verbatim: true.',
    );
  }
  return text
    .split(sep)
    .map((part) => part.trim())
    .filter(Boolean);
}

/** The items of a JSON array, unless the text is none. */
function jsonItems(text: string, item: EnvType<unknown>): string[] | undefined {
  if (!text.startsWith('[')) return undefined;
  let members: string[];
  try {
    ({ members } = readJson(text));
  } catch (error) {
    // JSON with a slip in it must not pass as items with quotes in them.
    if (/^\[\s*(?:["'{]|\[\s*["[])/.test(text)) throw error;
    return undefined;
  }
  return members.map((member) => memberText(member, item));
}

/** `[a,b]` gives `a,b`. The brackets of `[::1]` and of `[::1]:80,[::2]` belong to the items. */
function withoutBrackets(text: string): string {
  let [end, depth] = [0, text.startsWith('[') ? 1 : 0];
  while (depth > 0 && ++end < text.length) {
    if (text[end] === '[') depth++;
    else if (text[end] === ']') depth--;
  }
  const inner = text.slice(1, -1).trim();
  return end > 0 && end === text.length - 1 && !isIPv6(inner) ? inner : text;
}
