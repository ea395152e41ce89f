// When two close names are one name misspelt, and when they are two names.

/** Words that differ by two letters and are both meant: `DB_HOST` is no typo of `DB_PORT`. */
const COMMON_WORD =
  /^(?:HOST|PORT|PATH|PASS|USER|NAME|MIN|MAX|DB|ID|IP|CA|URL|TTL|TLS|SSL|SSH|API|APP|KEY|DIR|ENV|DEV|LOG|SQS|SNS|SES|MODE|CODE|NODE|SMTP|MAIL|MAIN|UID|GID)$/;

/** A name less what never tells two apart: letter case, separators and the zeros before a number. */
export function squash(name: string): string {
  return name.toUpperCase().replace(/[^A-Z\d]+(?:0+(?=\d))?/g, '');
}

/** Enough for a hint on a variable that is missing anyway: the names are not plainly neighbours. */
export function mayBeTypo(stray: string, name: string): boolean {
  const [strayWords, words] = [wordsOf(stray), wordsOf(name)];
  // REDIS2_URL stands beside REDIS_URL, and UP_1_11_X beside UP_11_1_X.
  const numbers = (text: string): string => String(text.match(/\d+/g)?.map(Number));
  const letters = (text: string): string => squash(text).replace(/\d/g, '');
  const isNumbered = letters(stray) === letters(name) || (/\d/.test(stray) && /\d/.test(name));
  if (isNumbered && numbers(stray) !== numbers(name)) return false;
  const areBothMeant = (word: string, index: number): boolean =>
    word !== strayWords[index] && COMMON_WORD.test(word) && COMMON_WORD.test(strayWords[index]!);
  return strayWords.length !== words.length || !words.some(areBothMeant);
}

/**
 * Enough for a warning: fingers could have made the difference. They drop, add, double and swap
 * letters, or hit one wrong. GITLAB for GITHUB, and UID for GID, are other words.
 */
export function isTypo(stray: string, name: string): boolean {
  if (!mayBeTypo(stray, name)) return false;
  const [typed, meant] = [squash(stray), squash(name)];
  if (typed === meant) return true;
  const [strayWords, words] = [wordsOf(stray), wordsOf(name)];
  if (strayWords.length !== words.length) {
    const hasLoneLetter = [...strayWords, ...words].some(({ length }) => length === 1);
    return !hasLoneLetter && slipBetween(typed, meant) === 'sure';
  }
  const slips = words.flatMap((word, index) =>
    word === strayWords[index] ? [] : [slipBetween(strayWords[index]!, word)],
  );
  // A likely slip counts only if the other words are right.
  return slips.every((slip) => slip === 'sure' || (slip === 'likely' && slips.length === 1));
}

/** HOTS for HOST is a `sure` slip, LEVEK for LEVEL a `likely` one, and PGID for PUID none. */
function slipBetween(typedWord: string, meantWord: string): 'sure' | 'likely' | undefined {
  const single = (word: string): string => word.replace(/([A-Z])\1+/g, '$1');
  if (single(typedWord) === single(meantWord)) return 'sure';

  let start = 0;
  while (typedWord[start] === meantWord[start]) start++;
  let [typed, meant] = [typedWord.slice(start), meantWord.slice(start)];
  const endsAlike = typed.at(-1) === meant.at(-1);
  while (typed && typed.at(-1) === meant.at(-1)) {
    [typed, meant] = [typed.slice(0, -1), meant.slice(0, -1)];
  }

  if (typed.length === 2 && meant === typed[1]! + typed[0]!) return 'sure';
  // A short word is known by its first letter, and so is one that gains it: UID, GID and PUID.
  if (start === 0 && (meantWord.length < 6 || meant === '')) return undefined;
  // HTTPS and LDAPS are other protocols.
  if (typed + meant === 'S' && !endsAlike && /^\w{2,3}PS?$/.test(meantWord)) return undefined;
  // One letter makes another short word: PGID and PUID, SASL and SSL. URI and URL are one thing.
  if (meantWord.length <= 4 && typed !== '') {
    return /^UR[IL]$/.test(typedWord) && /^UR[IL]$/.test(meantWord) ? 'likely' : undefined;
  }
  if (COMMON_WORD.test(typedWord) && typed === '' && meant !== 'S') return undefined;
  // One letter more, even if its key stuck, or one less.
  if (single(typed).length + meant.length === 1) return 'sure';
  if (typed.length === 1 && meant.length === 1) {
    return /[AEIOU]/.test(meantWord) ? 'likely' : undefined;
  }
  const isLong = meantWord.length >= 7 && start >= 3 && endsAlike;
  return isLong && typedWord.length !== meantWord.length ? 'likely' : undefined;
}

function wordsOf(name: string): string[] {
  const unpadded = name.toUpperCase().replace(/(?<!\d)0+(?=\d)/g, '');
  return unpadded.match(/[A-Z\d]+/g) ?? [];
}
