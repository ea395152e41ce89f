const words = (list: string): ReadonlySet<string> => new Set(list.split(' '));

/** Words that name a credential. */
const CREDENTIALS = words(
  'PASS PW PWD KEY KEYS CREDS SALT PEPPER PIN PAT PSK MNEMONIC AUTHORIZATION',
);

/** Words that do so in the plural too, and at the end of a longer word (`PGPASSWORD`). */
const CREDENTIAL_ENDING =
  /(?:PASS(?:WORD|WD|PHRASE|CODE)|SECRET|TOKEN|CREDENTIAL|(?:API|ACCESS|PRIVATE|SECRET)KEY|DBPASS)S?$/;

/** Words that name a credential only at the end of a name: `REDIS_AUTH`, but not `AUTH_DOMAIN`. */
const CREDENTIAL_IF_LAST = words('AUTH COOKIE JWT SIG SIGNATURE');

/** Words before `KEY` or `TOKENS` that make it no credential. */
const HARMLESS_BEFORE = words(
  'PUBLIC PUB PUBLISHABLE SITE CACHE PARTITION SORT FOREIGN ROUTING IDEMPOTENCY MAX MIN',
);

/** Words after a credential that make the name a fact about it: `TOKEN_TTL`. */
const FACTS = words(
  'TTL EXPIRES EXPIRY EXPIRATION EXPIRE LIFETIME TIMEOUT DURATION INTERVAL AGE SECONDS MINUTES ' +
    'HOURS DAYS MS LENGTH LEN SIZE MIN MAX LIMIT COUNT ROUNDS COST ATTEMPTS POLICY PATTERN REGEX ' +
    'ID NAME HEADER PREFIX TYPE ALG ALGORITHM FORMAT VERSION ISSUER AUDIENCE SCOPE SCOPES ' +
    'URL URI ENDPOINT HOST PORT DOMAIN REGION PATH FILE DIR ENABLED DISABLED REQUIRED ' +
    'PROVIDER DRIVER STRATEGY MODE METHOD',
);

/** More such words, as in `TOKEN_EXP`. They lift the mask, but the field still reads `NAME_FILE`. */
const MORE_FACTS =
  /(?:^|_)(?:EXP|EXPIRESIN|MAXAGE|VALIDITY|LEEWAY|SECS|MILLIS|IN_SEC)(?:_|$)|SAME_?SITE/;

/** Numbers that measure or count credentials: `PASSWORD_STRENGTH`, `MAX_KEYS`, but not `PIN_ADMIN`. */
const QUANTITY = [
  /_(?:STRENGTH|SCORE|ENTROPY|COMPLEXITY|LEVEL|BITS|BYTES|CHAR(?:ACTER)?S|DIGITS|SYMBOLS|(?:LOW|UPP)ERCASE|HISTORY|RETRIES|TRIES|FAILURES|ITERATIONS|FACTOR|MEMORY|PARALLELISM|THRESHOLD|CAPACITY|RATE|QUOTA|BUDGET|WINDOW|PERIOD|DELAY|SKEW|TOLERANCE|TIME|WEEKS|MONTHS|MINIMUM|MAXIMUM)$/,
  /(?:^|_)TOKENS(?:_|$)|(?<!PAS)S_PER_|(?:^|_)(?:(?:MIN|MAX)(?:IMAL|IMUM)?|NUM|NUMBER_OF)_\w*S$(?<!PASS)/,
];

/** Looser signs of a credential, in a name that is written as `SLACK_WEBHOOK_URL`. */
const LIKELY = [
  /(?:^|_)(?!(?:BY|COM|SUR|OVER|UNDER|TRES|HIGH|LOW|BAND|MULTI)PASS|OLDPWD)[A-Z]+(?:PASS|PWD|[A-Z]PW)$/,
  /(?:JWT|MASTER|PRIV|SIGN|SIGNING|ENC|CRYPT|CRYPTION|AUTH|APP|LICEN[CS]E|SESSION|SSH|SSL|TLS|HMAC|AES|CLIENT|ADMIN|SERVICE|ACCOUNT|DEPLOY|SHARED|WALLET)KEYS?$/,
  /(?:SEED|RECOVERY|BACKUP|SECRET)_?(?:PHRASE|WORDS|CODES?)$|(?:WALLET|OTP)_?SEED$/,
  /(?<!PUBLIC_)(?:KEY|SECRET|TOKEN|CREDENTIALS?)_?FILE_(?:CONTENTS?|DATA|TEXT|VALUE|JSON|PEM|BASE|B)$/,
  /(?<!PUBLIC_)WEB_?HOOKS?(?:_UR[LI]S?)?$/,
  /OTLP_(?:[A-Z]+_)?HEADERS$/,
];

/** No name without one of these is a secret, and most names have none. */
const SUSPECT =
  /PASS|PW|KEY|CRED|SALT|PEPPER|PIN|PAT|PSK|MNEMONIC|AUTH|SECRET|TOKEN|COOKIE|JWT|SIG|SEED|PHRASE|WORDS|CODE|HOOK|OTLP/i;

/** A word of `API_KEY`, `apiKey` or `APIKey`. */
const WORD = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g;

export interface Guess {
  readonly masks: boolean;
  /**
   * The name plainly is a credential's, so its field also reads `NAME_FILE`. Programs rely on which
   * fields do, so this stays as it is: a new guess goes into `LIKELY`, and only masks.
   */
  readonly readsFile: boolean;
}

const INNOCENT: Guess = { masks: false, readsFile: false };

/** What the name of a variable, a field or a key says of its value. */
export function guessFromName(name: string, isNumber = false): Guess {
  if (!SUSPECT.test(name)) return INNOCENT;
  const parts = wordsOf(name);
  const joined = parts.join('_');
  if (!isCredential(parts)) {
    return { masks: LIKELY.some((sign) => sign.test(joined)), readsFile: false };
  }
  const isQuantity = isNumber && QUANTITY.some((sign) => sign.test(joined));
  if (isQuantity) return { masks: false, readsFile: true };
  // In `EXP_API_KEY` the credential comes last, and is still one.
  const fact = joined.search(MORE_FACTS);
  const masks =
    fact === -1 || (!/SAME_?SITE/.test(joined) && isCredential(wordsOf(joined.slice(fact))));
  return { masks, readsFile: true };
}

export function isSecretName(name: string, isNumber = false): boolean {
  return guessFromName(name, isNumber).masks;
}

function wordsOf(name: string): string[] {
  return (name.match(WORD) ?? []).map((word) => word.toUpperCase());
}

function isCredential(parts: readonly string[]): boolean {
  if (CREDENTIAL_IF_LAST.has(parts.at(-1) ?? '')) return true;

  const at = parts.findLastIndex((part) => CREDENTIALS.has(part) || CREDENTIAL_ENDING.test(part));
  if (at === -1) return false;
  const [before = '', word = '', ...after] = ['', ...parts].slice(at);
  if (/^(?:KEYS?|TOKENS)$/.test(word) && HARMLESS_BEFORE.has(before)) return false;
  // Vault's SECRET_ID is the password of an AppRole.
  return (word === 'SECRET' && after[0] === 'ID') || !after.some((part) => FACTS.has(part));
}
