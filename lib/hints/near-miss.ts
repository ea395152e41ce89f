interface Branch {
  readonly next: Map<string, Branch>;
  name?: string;
}

/** Words that differ by two letters and are both meant: `DB_HOST` is no typo of `DB_PORT`. */
const COMMON_WORDS = new Set(
  'HOST PORT PATH PASS USER NAME MIN MAX DB ID IP CA URL TTL TLS SSL SSH API APP KEY DIR ENV DEV LOG SQS SNS SES MODE CODE NODE'.split(
    ' ',
  ),
);

/**
 * Finds the name that a stray one was meant to be. The names are kept in a trie, so a search costs
 * the same among five thousand as among fifty.
 */
export class NearMisses {
  readonly #root: Branch = { next: new Map() };

  constructor(names: Iterable<string>) {
    for (const name of names) {
      let branch = this.#root;
      for (const letter of name.toUpperCase()) {
        if (!branch.next.has(letter)) branch.next.set(letter, { next: new Map() });
        branch = branch.next.get(letter)!;
      }
      branch.name = name;
    }
  }

  /** The closest name within two edits, in any letter case. Short names must be closer. */
  find(stray: string): string | undefined {
    const text = stray.toUpperCase();
    const allowed = text.length <= 2 ? 0 : text.length <= 5 ? 1 : 2;

    const search = (branch: Branch | undefined, at: number, edits: number): string | undefined => {
      if (!branch) return undefined;
      const { name, next } = branch;
      if (at === text.length && name && !isDeliberate(text, name.toUpperCase())) return name;
      const letter = text.charAt(at);
      let found = search(next.get(letter), at + 1, edits);
      if (found || edits === 0) return found;

      if (letter) found = search(branch, at + 1, edits - 1);
      found ??= search(next.get(text.charAt(at + 1))?.next.get(letter), at + 2, edits - 1);
      for (const child of next.values()) {
        found ??= search(child, at, edits - 1);
        if (letter) found ??= search(child, at + 1, edits - 1);
      }
      return found;
    };

    let found: string | undefined;
    for (let edits = 0; edits <= allowed; edits++) found ??= search(this.#root, 0, edits);
    return found;
  }
}

/** Whether two close names look like neighbours: `REDIS2_URL` and `REDIS_URL`, `MIN_X` and `MAX_X`. */
function isDeliberate(stray: string, name: string): boolean {
  if (stray === name) return false;
  const isPadded = /_0\d/.test(stray);
  if (!isPadded && stray.replace(/\d/g, '') === name.replace(/\d/g, '')) return true;
  const [strayWords, words] = [stray.split('_'), name.split('_')];
  return (
    strayWords.length === words.length &&
    words.some(
      (word, index) =>
        word !== strayWords[index] &&
        COMMON_WORDS.has(word) &&
        COMMON_WORDS.has(strayWords[index]!),
    )
  );
}
