import { MAX_NAME_LENGTH } from '../sources/list-items.js';
import { squash } from './spelling.js';

/** The names that share their first `depth` characters. It branches only once a search gets here. */
interface Branch {
  readonly names: { readonly squashed: string; readonly name: string }[];
  readonly depth: number;
  /** For each of `children`, the character that leads to it. */
  chars: string;
  children?: Branch[];
}

/**
 * Where many names branch, a second edit is tried only after this many right letters. Without
 * that, every two letters would be tried against every two others.
 */
const GAP = 2;

/** An environment has far fewer names than this. A file with more is not worth remembering. */
const MAX_REMEMBERED = 4096;

const END = '$';
const NONE: readonly string[] = [];

/** Finds the name that a stray one was meant to be, in a trie, at a cost that many names do not raise. */
export class NearMisses {
  readonly #root: Branch = { names: [], depth: 0, chars: '' };
  readonly #answers = new Map<string, readonly string[]>();

  constructor(names: Iterable<string>) {
    [...names].forEach((name) => this.#root.names.push({ squashed: squash(name), name }));
  }

  /** The names within two edits, the closest first. Short names must be closer. */
  findAll(stray: string): readonly string[] {
    if (stray.length > MAX_NAME_LENGTH) return NONE;
    const answer = this.#answers.get(stray) ?? search(this.#root, squash(stray));
    if (this.#answers.size < MAX_REMEMBERED) this.#answers.set(stray, answer);
    return answer;
  }
}

function search(root: Branch, text: string): readonly string[] {
  const allowed = text.length <= 2 ? 0 : text.length <= 5 ? 1 : 2;
  const byEdits: string[][] = [];
  /** `wait` is how many letters must be right before the next edit. */
  const visit = (branch: Branch | undefined, at: number, edits: number, wait: number): void => {
    if (!branch) return;
    const char = text[at] ?? END;
    const same = childOf(branch, char);
    if (char !== END) visit(same, at + 1, edits, wait - 1);
    else for (const { name } of same?.names ?? []) (byEdits[edits] ??= []).push(name);
    if (edits === allowed || wait > 0) return;

    // An added, a swapped, a dropped and a replaced letter. A number that differs is another number.
    const gap = branch.names.length > 2 ? GAP : 0;
    if (char >= 'A') visit(branch, at + 1, edits + 1, gap);
    const swapped = at + 1 < text.length && childOf(branch, text[at + 1]!);
    if (swapped) visit(childOf(swapped, char), at + 2, edits + 1, gap);
    for (let index = 0; index < branch.chars.length; index++) {
      const other = branch.chars[index]!;
      if (other >= 'A') visit(branch.children![index], at, edits + 1, gap);
      const replaces = char !== END && other !== END && (char >= 'A' || other >= 'A');
      if (replaces && other !== char) visit(branch.children![index], at + 1, edits + 1, gap);
    }
  };
  visit(root, 0, 0, 0);
  return byEdits.length === 0 ? NONE : [...new Set(byEdits.flat())];
}

function childOf(branch: Branch, char: string): Branch | undefined {
  const children = branch.children ?? split(branch);
  const index = branch.chars.indexOf(char);
  return index === -1 ? undefined : children[index];
}

function split(branch: Branch): Branch[] {
  const children: Branch[] = (branch.children = []);
  branch.names.forEach((entry) => {
    const char = entry.squashed[branch.depth] ?? END;
    if (branch.chars.includes(char)) return childOf(branch, char)!.names.push(entry);
    branch.chars += char;
    children.push({ names: [entry], depth: branch.depth + 1, chars: '' });
  });
  return children;
}
