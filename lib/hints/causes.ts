import type { WarningCode } from '../report/warning.js';
import type { Entry, Layer } from '../sources/layer.js';
import type { EnvType } from '../types/env-type.js';

/** A value that may not be what was meant. */
export interface Suspect {
  readonly text: string;
  /** With no quotes, spaces or comment around it. */
  readonly core: string;
  /** As its source has it, before escapes and references. */
  readonly written: string;
  readonly form: Entry['form'];
  readonly kind: Layer['kind'];
  /** It stands in a `.env`, YAML or JSON file, whose quotes and references we read ourselves. */
  readonly inFile: boolean;
  /** It stands in a JSON file, which has no single quotes. */
  readonly inJson: boolean;
  readonly type: EnvType<unknown>;
  /** What separates the items of its type. */
  readonly separator: string;
  readonly secret: boolean;
  /** Whether `${name}` would give a value. */
  expands(name: string): boolean;
}

/**
 * One way in which a value goes wrong. The row gives a warning if the field takes the value, and
 * the hint if it does not. No row quotes a secret.
 */
export interface Cause {
  readonly code: WarningCode;
  /** The tests try each: the text, its type if not `t.string()`, and whether it is in a `.env` file. */
  readonly example: { readonly text: string; readonly type?: string; readonly inFile?: true };
  /** `refusal`: only ever a hint. `syntax`: about how a file is read, so it holds for the user's parsers too. */
  readonly only?: 'refusal' | 'syntax';
  /** It is also looked for in each item of a collection. */
  readonly inItems?: true;
  readonly fits: RegExp | ((suspect: Suspect) => unknown);
  /** The words after the variable's name. */
  readonly says: string | ((suspect: Suspect) => string);
}

type Row = Omit<Cause, 'code'>;

/** A sentence with a placeholder in it is a template of the app's. */
const isProse = ({ text }: Suspect): boolean =>
  /\s/.test(text.trim()) && !/^(?:Bearer|Basic|Token) \S+$|=["']?[$%]/.test(text);

/** Content-Security-Policy writes these in single quotes. */
const CSP_KEYWORD =
  /^'(?:self|none|script|strict-dynamic|report-sample|(?:wasm-)?unsafe-[a-z-]+|(?:nonce|sha\d+)-\S+)'$/;

/** A whole value that is a reference, whoever wrote it. `$LATEST` and `$DEFAULT` are AWS's own words. */
const WHOLE_REFERENCE =
  /^(?:\$\([\w./-]+(?: [^()]+)?\)|%(?:[A-Z][A-Z\d_]+|[a-z_]+|(?:[A-Z][a-z]{2,}){1,2})%|\$env:\w+)$/;
const WHOLE_SHELL_REFERENCE =
  /^\$(?:\{[\w.]+(?:[:?+-][^{}]*)?\}|(?!LATEST$|DEFAULT$)[A-Z](?:[A-Z\d]*_[A-Z\d_]+|[A-Z]{2,}))$/;
/** A reference in a longer value. `%DATE%` is a log rotator's own. */
const INNER_REFERENCE = /\$\([A-Z][A-Z\d_]{2,}\)/;
const INNER_SHELL_REFERENCE =
  /\$\{[A-Z][A-Z\d_]+[}:-]|(?:^|[/:@=])\$[A-Z]{2,}_[A-Z][A-Z\d_]+\b|:\/\/\$[A-Z]{2}/;
const INNER_CMD_REFERENCE =
  /(?:^|:\/\/)%(?!DATE%)[A-Z]{3,}%(?:[\\/:]|$)|%[A-Z][A-Z\d]+_[A-Z\d_]{2,}%/;
/** Each `%` starts the escape of a URL. */
const ALL_ESCAPES = /^(?:[^%]|%[\dA-F]{2})*$/i;

function hasReference(suspect: Suspect): boolean {
  const { inFile, form } = suspect;
  const text = suspect.text.trim();
  // In a file, quotes or an escape kept ${NAME} on purpose, and $NAME has a row of its own.
  if (inFile && form !== 'unquoted' && form !== 'template') return false;
  if (WHOLE_REFERENCE.test(text) || (!inFile && WHOLE_SHELL_REFERENCE.test(text))) return true;
  if (isProse(suspect) || isGenerated(suspect)) return false;
  return (
    INNER_REFERENCE.test(text) ||
    (INNER_CMD_REFERENCE.test(text) && !ALL_ESCAPES.test(text)) ||
    (!inFile && INNER_SHELL_REFERENCE.test(text))
  );
}

/** A generated password holds any short run of symbols by chance. A reference has a longer name. */
const isGenerated = ({ secret, text }: Suspect): boolean =>
  secret && !/:\/\/|\$\{[A-Z_]{3,}[}:]|[A-Z_]{7}/.test(text);

const bareReference = ({ written, expands }: Suspect): string | undefined =>
  Array.from(written.matchAll(/(?<![\\$])\$([a-z]\w*)/gi), (match) => match[1]!).find(expands);

const unresolved = (what: string, fix: string): string =>
  `is ${what} that nothing resolved, so the reference itself is the value. ${fix}`;

const STORE_REFERENCES: readonly Row[] = [
  {
    example: { text: '@Microsoft.KeyVault(SecretUri=https://shop.vault.azure.net/secrets/jwt)' },
    fits: /^\s*@Microsoft\.(?:KeyVault|AppConfiguration)\(|^\{\s*"uri"\s*:\s*"https:[^"]*\.vault\.azure\.net\/secrets\//i,
    says: unresolved(
      'an Azure Key Vault reference',
      "Check its address, and that the app's identity may read it.",
    ),
  },
  {
    example: { text: 'op://shop/jwt/key' },
    fits: /^\s*(?:\{\{\s*)?op:\/\/./,
    says: unresolved('a 1Password reference', 'Start the app with op run.'),
  },
  {
    example: { text: '{{resolve:secretsmanager:shop:SecretString:key}}' },
    fits: /\{\{resolve:(?:secretsmanager|ssm)/,
    says: unresolved(
      'a CloudFormation dynamic reference',
      'Only a template that CloudFormation deploys expands it.',
    ),
  },
  {
    example: { text: 'vault:secret/data/shop#key' },
    fits: /^(?:(?:>>)?(?:vault|bao):[\w/-]+#|ref\+[a-z]+:\/\/|(?:sm|berglas|keeper|bws|secretref|ksm):\/\/|sm@|secretref:|akeyless:\/|gcp:secretmanager:|(?:aws-)?ssm(?:-secure)?:\/|<path:[^>]+#|[\w-]+@azurekeyvault)/,
    says: unresolved("a secret store's reference", 'Check that its injector runs before the app.'),
  },
];

const CIPHER_TEXTS: readonly Row[] = [
  {
    example: { text: 'encrypted:BDqDBibm4wsYqMpCjTQ6BsDHmMadg9K3dAt' },
    fits: /^encrypted:[\w+/=]{4,}/,
    says: 'is still encrypted by dotenvx. Start the app with dotenvx run, and give that its private key.',
  },
  {
    example: { text: 'ENC[AES256_GCM,data:a2l0ZQ==,iv:a2l0ZQ==,tag:a2l0ZQ==,type:str]' },
    fits: /^ENC\[AES256_GCM,/,
    says: 'is still encrypted by SOPS. Start the app with sops exec-env, or decrypt the file first.',
  },
  {
    example: { text: '$ANSIBLE_VAULT;1.1;AES256' },
    fits: /^(?:\$ANSIBLE_VAULT;|ENC[[(].+[\])]$|\{cipher\}|EJ\[\d:|vault:v\d+:|-----BEGIN (?:AGE ENCRYPTED FILE|PGP MESSAGE)-----)/,
    says: 'is still encrypted. Decrypt it before the app starts.',
  },
];

const NEVER_FILLED_IN: readonly Row[] = [
  {
    example: { text: 'http://$(API_HOST)/v1' },
    fits: hasReference,
    says: 'has a reference to another variable, which was not expanded by whatever set it. Give it the value itself.',
  },
  {
    example: { text: '${{ secrets.JWT_SECRET }}' },
    fits: /\$\{\{\s*[\w-]+\.|\{\{-?\s*\.(?:Values|Release|Chart|Env)\.|\$\{Token\[|<no value>|^\s*(?:<<\s*pipeline\.[^>]+>>|\$\[\[.+\]\])\s*$/,
    says: 'has a placeholder that no CI system or template engine filled in. Check the step that should.',
  },
  {
    example: { text: 'undefined' },
    fits: /^\s*(?:undefined|NaN|<nil>|<null>|\(null\)|%!\w\(.*\))\s*$|\[object (?:Object|Promise)\]|(?::\/\/|@)undefined(?:[:/@]|$)|:undefined[@/]|^undefined\//,
    says: 'has what a script prints for a missing value, such as undefined. Mend the script that sets it, or leave it unset.',
  },
];

const FILE_SYNTAX: readonly Row[] = [
  {
    example: { text: 'kite#42', inFile: true },
    fits: ({ form, written }) => form === 'unquoted' && written.includes('#'),
    says: 'has a # that is kept as part of the value. Put the value in quotes, or a space before a comment.',
  },
  {
    example: { text: '“kite”', inFile: true },
    fits: ({ form, secret, written }) =>
      (form === 'unquoted' || secret) && /^[“„‘«].*[”“’»]$/s.test(written),
    says: 'is in typographic quotes, which are kept as part of the value. Use plain quotes.',
  },
  {
    example: { text: '"D:\\new"', inFile: true },
    fits: ({ form, written, kind, text }) => {
      // YAML and JSON have applied their escapes already.
      if (kind === 'config') return /^[A-Z]:(?:\\.*)?[^ -\uffff]\S/i.test(text);
      if (form !== 'double-quoted' || !/^(?:[a-z]:\\|\.\.?\\|\\\\\w)/i.test(written)) return false;
      return /^\\\\\w/.test(written) || /\\[nr]/.test(written.replaceAll('\\\\', ''));
    },
    says: ({ inJson }) =>
      inJson
        ? 'looks like a Windows path, but \\n and \\t are escapes. In JSON, write a backslash as \\\\.'
        : 'looks like a Windows path, but in double quotes \\n, \\r and \\\\ are escapes. Use single quotes.',
  },
  {
    example: { text: 'http://$HOST/v1', inFile: true },
    fits: (suspect) => suspect.inFile && suspect.form && bareReference(suspect),
    says: (suspect) => {
      const name = suspect.secret ? 'NAME' : bareReference(suspect);
      const keep = suspect.inJson ? 'give the field verbatim: true' : 'use single quotes';
      return `has $${name}, which is kept as text. Write \${${name}} to expand it, or ${keep}.`;
    },
  },
  {
    example: { text: 'kite\\$tail', inFile: true },
    fits: ({ form, written, type }) =>
      form === 'unquoted' && type.name !== 'regexp' && /^(?![a-z]:\\|\\\\|\^).*\\\$/i.test(written),
    says: 'has \\$, whose backslash is kept with no quotes around it. Drop the backslash, and use single quotes.',
  },
];

const VALUE_SYNTAX: readonly Row[] = [
  {
    example: { text: '"kite"' },
    fits: ({ inFile, text }) =>
      !inFile && /^(["'])(?:(?!\1).)*\1$/s.test(text.trim()) && !CSP_KEYWORD.test(text.trim()),
    says: ({ type }) =>
      `is in quotes, which are kept: docker run --env-file keeps quotes. Remove them${type.item ? ', or to keep them write JSON or give the field verbatim: true' : ''}.`,
  },
  {
    example: { text: 'map[team:cart tier:web]' },
    fits: ({ text, type, separator }) =>
      /^\[?map\[.*\]$/s.test(text.trim()) ||
      (type.kind === 'list' &&
        !/\s/.test(separator) &&
        /^\[[^\s,"'[\]]+(?: [^\s,"'[\]]+)+\]$/.test(text.trim())),
    says: 'is a list or a mapping as Helm and Go print one, and is not read as its items. Use toJson in the template.',
  },
  {
    example: { text: '   # fill this in' },
    fits: ({ inFile, text }) => !inFile && /^(?:\s+#|# (?=[a-z]|TODO)|\S+\s+# ).*$/.test(text),
    says: 'has a comment in its value: docker run --env-file and systemd keep it. Put it on a line of its own.',
  },
  {
    example: { text: '-----BEGIN PRIVATE KEY-----\\nkite\\n-----END PRIVATE KEY-----' },
    fits: ({ type, text }) =>
      type.name === 'string' && /^-----BEGIN [A-Z\d ]+-----(?:\\+[rn]| ?[\w+/]{4})/.test(text),
    says: 'is a PEM with \\n or spaces in place of line breaks, which crypto cannot read. Declare the field with t.pem().',
  },
  {
    example: { text: '\u200bkite' },
    // Emoji and many scripts need these, so they count only in text that is otherwise ASCII.
    fits: ({ text, type }) => {
      const given = type.name === 'string' ? text : text.trim();
      const visible = given.replace(
        /[\u00ad\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g,
        '',
      );
      return visible !== given && /^[\t-~]*$/.test(visible);
    },
    says: 'has an invisible character, such as U+200B, as pasting leaves them. Type it again.',
  },
  {
    example: { text: 'live ' },
    fits: ({ type, text, secret, kind }) => {
      // A file keeps it only in quotes, so it is meant. But YAML's | adds a line break unasked.
      const isMeant = kind === 'file' || (kind === 'config' && !(secret && text.endsWith('\n')));
      if (type.name !== 'string' || isMeant || !/\s$/.test(text)) return false;
      return secret ? !text.trimEnd().includes('\n') : /^\s*\S*[\w=/]\s+$/.test(text);
    },
    says: "ends in a line break or a space, which is kept. Was it made by echo with no -n, by Windows' set, or by YAML's | in place of |-?",
  },
  {
    example: { text: ' kite' },
    fits: ({ type, inFile, secret, text }) =>
      type.name === 'string' && !inFile && (secret ? /^\s.*$/ : /^\s+\w\S*$/).test(text),
    says: 'starts with white space, which is kept. Was it pasted, or written as NAME= value?',
  },
  {
    example: { text: 'a.test\nb.test', type: 'list' },
    fits: ({ type, text, separator }) =>
      type.item &&
      type.takes &&
      !/\s/.test(separator) &&
      !/^\s*[[{]|-----BEGIN/.test(text) &&
      /[^\s,;|][ \t\r]*\n\s*[^\s,;|]/.test(text),
    says: "has a line break inside an item. For one item a line, give its type sep: '\\n'.",
  },
  {
    example: { text: '0750', type: 'int' },
    fits: ({ type, text }) =>
      (type.range || type.name === 'number') &&
      type.name !== 'port' &&
      /^0[0-7]{2,4}$/.test(text.trim()) &&
      Number(text) > 7,
    says: ({ text, secret, type }) => {
      const digits = secret ? '' : Number(text);
      return `has a leading zero, and is read as a decimal. For octal write 0o${digits}${type.range ? '' : ' and use t.int()'}, or else drop the zero.`;
    },
  },
  {
    example: { text: 'tcp://10.0.0.1:6379', type: 'port' },
    only: 'refusal',
    fits: /^(?:tcp|udp|sctp):\/\/(?:[\d.]+|\[[\da-f:]+\]):\d+$/,
    says: 'has an address: Kubernetes service links set this variable, after a Service of that name. Set it yourself, or give the pod enableServiceLinks: false.',
  },
];

const PLACEHOLDERS: readonly Row[] = [
  {
    example: { text: 'https://{{tenant}}.a.test' },
    fits: (suspect) =>
      /^(?:\$?\{\{[^{}]+\}\}|#\{[\w.: -]+\}#?|<%=[^%]+%>|__[A-Z][A-Z\d_]+__|@[a-z]+\.[\w.]+@|%env[.(][\w.:()]+%)$/.test(
        suspect.text.trim(),
      ) ||
      (!isProse(suspect) && /(?::\/\/|@)\{\{\s*[\w.]+\s*\}\}/.test(suspect.text)),
    says: 'has a placeholder that no template engine filled in. Fill it in, or give the field verbatim: true if the app does.',
  },
  {
    example: { text: 'null' },
    // People write null in files, and None is a setting of cookies.
    fits: ({ inFile, secret, text }) =>
      !inFile && (secret ? /^(?:null|None|nil)$/ : /^null$/).test(text.trim()),
    says: 'is kept as text, though it reads like a missing value. To give it none, leave it unset.',
  },
];

const causes = (rows: readonly Row[], shared: Pick<Cause, 'code' | 'only' | 'inItems'>): Cause[] =>
  rows.map((row) => ({ ...row, ...shared }));

/** The first that fits is used, so those that are near certain come first. */
export const CAUSES: readonly Cause[] = [
  ...causes(STORE_REFERENCES, { code: 'unresolved', inItems: true }),
  ...causes(CIPHER_TEXTS, { code: 'encrypted', inItems: true }),
  ...causes(NEVER_FILLED_IN, { code: 'unresolved' }),
  ...causes(FILE_SYNTAX, { code: 'syntax', only: 'syntax' }),
  ...causes(VALUE_SYNTAX, { code: 'syntax' }),
  ...causes(PLACEHOLDERS, { code: 'placeholder' }),
];
