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

  /** The closest name within two edits that `accept` takes. Short names must be closer. */
  find(stray: string, accept: (name: string) => boolean): string | undefined {
    const text = squash(stray);
    const allowed = text.length <= 2 ? 0 : text.length <= 5 ? 1 : 2;
    const quest: Quest = { text, accept, found: undefined, fewest: allowed + 1 };
    search(quest, this.#root, 0, 0, 0);
    return quest.found;
  }
}

interface Quest {
  readonly text: string;
  accept(name: string): boolean;
  found: string | undefined;
  /** The edits that `found` took, which another must beat. */
  fewest: number;
}

function search(
  quest: Quest,
  branch: Branch | undefined,
  at: number,
  edits: number,
  wait: number,
): void {
  if (!branch || edits >= quest.fewest) return;
  const code = codeAt(quest.text, at);
  const same = childOf(branch, code);
  if (code !== END) search(quest, same, at + 1, edits, wait - 1);
  else {
    const match = same?.names.find(({ name }) => quest.accept(name));
    if (match) Object.assign(quest, { found: match.name, fewest: edits });
  }
  if (edits + 1 >= quest.fewest || wait > 0) return;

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
