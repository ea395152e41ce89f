import { squash } from './spelling.js';

/** The names that share their first `depth` letters. It branches only once a search gets here. */
interface Branch {
  readonly names: { readonly squashed: string; readonly name: string }[];
  readonly depth: number;
  /** The letter that leads here. */
  readonly code: number;
  children?: Branch[];
  byCode?: (Branch | undefined)[];
}

/**
 * Where many names branch, a second edit is tried only after this many right letters. Without
 * that, every two letters would be tried against every two others.
 */
const GAP = 2;

const END = 0;
const FIRST_LETTER = 11;

/** `END`, then the digits, then the letters. */
function codeAt(squashed: string, at: number): number {
  if (at >= squashed.length) return END;
  const code = squashed.charCodeAt(at);
  return code >= 65 ? code - 65 + FIRST_LETTER : code - 47;
}

/** Finds the name that a stray one was meant to be, in a trie, at a cost that many names do not raise. */
export class NearMisses {
  readonly #root: Branch;

  constructor(names: Iterable<string>) {
    this.#root = {
      names: Array.from(names, (name) => ({ squashed: squash(name), name })),
      depth: 0,
      code: END,
    };
  }

  /** The names within two edits, the closest first. Short names must be closer. */
  findAll(stray: string): string[] {
    const text = squash(stray);
    const allowed = text.length <= 2 ? 0 : text.length <= 5 ? 1 : 2;
    const quest: Quest = { text, allowed, found: [] };
    search(quest, this.#root, 0, 0, 0);
    return quest.found.length === 0 ? [] : [...new Set(quest.found.flat())];
  }
}

interface Quest {
  readonly text: string;
  readonly allowed: number;
  /** By the number of edits. */
  readonly found: string[][];
}

function search(
  quest: Quest,
  branch: Branch | undefined,
  at: number,
  edits: number,
  wait: number,
): void {
  if (!branch) return;
  const code = codeAt(quest.text, at);
  const same = childOf(branch, code);
  if (code !== END) search(quest, same, at + 1, edits, wait - 1);
  else for (const { name } of same?.names ?? []) (quest.found[edits] ??= []).push(name);
  if (edits === quest.allowed || wait > 0) return;

  // An added, a swapped, a dropped and a replaced letter. A number that differs is another number.
  const gap = branch.names.length > 2 ? GAP : 0;
  if (code >= FIRST_LETTER) search(quest, branch, at + 1, edits + 1, gap);
  const swapped = at + 1 < quest.text.length && childOf(branch, codeAt(quest.text, at + 1));
  if (swapped) search(quest, childOf(swapped, code), at + 2, edits + 1, gap);
  for (const child of branch.children!) {
    if (child.code >= FIRST_LETTER) search(quest, child, at, edits + 1, gap);
    const replaces =
      code !== END && child.code !== END && Math.max(code, child.code) >= FIRST_LETTER;
    if (replaces && child !== same) search(quest, child, at + 1, edits + 1, gap);
  }
}

function childOf(branch: Branch, wanted: number): Branch | undefined {
  if (!branch.byCode) {
    const { names, depth } = branch;
    branch.children = [];
    branch.byCode = [];
    for (const entry of names) {
      const code = codeAt(entry.squashed, depth);
      if (!branch.byCode[code]) {
        branch.children.push((branch.byCode[code] = { names: [], depth: depth + 1, code }));
      }
      branch.byCode[code].names.push(entry);
    }
  }
  return branch.byCode[wanted];
}
