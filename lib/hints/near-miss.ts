import { squash } from './spelling.js';

/** The names that share their first `depth` letters. It branches only once a search gets here. */
interface Branch {
  readonly names: [squashed: string, name: string][];
  readonly depth: number;
  next?: Map<string, Branch>;
}

/** Names that differ twice in so few first letters are unrelated, and most strays end here. */
const HEAD = 4;

/** Finds the name that a stray one was meant to be, in a trie, at a cost that many names do not raise. */
export class NearMisses {
  readonly #root: Branch;

  constructor(names: Iterable<string>) {
    this.#root = { names: Array.from(names, (name) => [squash(name), name]), depth: 0 };
  }

  /** The closest name within two edits that `accept` takes. Short names must be closer. */
  find(stray: string, accept: (name: string) => boolean): string | undefined {
    const text = squash(stray);
    const allowed = text.length <= 2 ? 0 : text.length <= 5 ? 1 : 2;
    let found: string | undefined;
    let fewest = allowed + 1;

    const search = (branch: Branch | undefined, at: number, edits: number): void => {
      if (!branch || edits >= fewest) return;
      const next = childrenOf(branch);
      const name =
        at === text.length && next.get('')?.names.find(([, known]) => accept(known))?.[1];
      if (name) [found, fewest] = [name, edits];

      const letter = text.charAt(at);
      if (letter) search(next.get(letter), at + 1, edits);
      if (edits + 1 >= fewest || (edits > 0 && at < HEAD)) return;

      // A number that differs is another number, and no slip.
      const isEditable = letter > '9';
      if (isEditable) search(branch, at + 1, edits + 1);
      const swapped = at + 1 < text.length && next.get(text.charAt(at + 1));
      if (swapped) search(childrenOf(swapped).get(letter), at + 2, edits + 1);
      for (const [other, child] of next) {
        if (other > '9') search(child, at, edits + 1);
        if (other && letter && other !== letter && (isEditable || other > '9')) {
          search(child, at + 1, edits + 1);
        }
      }
    };
    search(this.#root, 0, 0);
    return found;
  }
}

/** By the next letter. The names that end here are under `''`. */
function childrenOf(branch: Branch): Map<string, Branch> {
  if (branch.next) return branch.next;
  const next = new Map<string, Branch>();
  for (const entry of branch.names) {
    const letter = entry[0].charAt(branch.depth);
    const child = next.get(letter);
    if (child) child.names.push(entry);
    else next.set(letter, { names: [entry], depth: branch.depth + 1 });
  }
  return (branch.next = next);
}
