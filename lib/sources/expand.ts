import { MAX_DEPTH, MAX_EXPANDED_LENGTH } from '../limits.js';
import { Unreadable } from './layer.js';

export const TOO_DEEP = `has references nested past the limit of ${MAX_DEPTH}`;
export const TOO_LONG = 'expands past the limit of 1 MiB';

/** The variables that a value may refer to. */
export interface Scope {
  /** How the value's source keeps a `${` as text, as in "put the value in single quotes". */
  readonly howToKeep: string;
  /** Whether some source has the name, be it empty. */
  has(name: string): boolean;
  /** Its value. An empty one is `undefined`, unless its field allows it. */
  get(name: string): string | undefined;
  /** Throws, for a name that must have a value. `message` is that of `${NAME:?message}`. */
  refuse(name: string, isEmpty: boolean, message?: string): never;
}

const ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  r: '\r',
  '"': '"',
  '\\': '\\',
  $: '$',
};

/**
 * Applies the escapes of double quotes and the references of a value, in one pass, so that what is
 * substituted is never scanned again. With no `scope`, references stay text.
 */
export function expand(text: string, escapes: boolean, scope?: Scope): string {
  const token = /\\[nr"\\$]|\$\{|\}/g;
  // For each word that is open, as in `${NAME:-word`, whether its text is thrown away.
  const open: boolean[] = [];
  let result = '';
  let done = 0;
  let substituted = false;
  const write = (piece: string): void => {
    if (!open.at(-1)) result += piece;
    if (substituted && result.length > MAX_EXPANDED_LENGTH) throw new Unreadable(TOO_LONG);
  };

  for (let match = token.exec(text); match; match = token.exec(text)) {
    const [found] = match;
    if (found[0] === '\\' && !escapes) {
      token.lastIndex--;
      continue;
    }
    if ((found === '}' && open.length === 0) || (found === '${' && !scope)) continue;
    write(text.slice(done, match.index));

    if (found === '}') open.pop();
    else if (found !== '${') write(ESCAPES[found[1]!]!);
    else {
      const [name, operator] = readReference(text, token.lastIndex, scope!);
      token.lastIndex += name.length + operator.length;
      const message = (): string => /^[^}]*/.exec(text.slice(token.lastIndex))![0];
      const value = open.at(-1) ? '' : substitute(name, operator, message, scope!);
      substituted = true;
      write(value ?? '');
      if (operator !== '}' && open.push(value !== undefined) > MAX_DEPTH) {
        throw new Unreadable(TOO_DEEP);
      }
    }
    done = token.lastIndex;
  }
  if (open.length > 0) malformed(scope!);
  write(text.slice(done));
  return result;
}

/** The names that a value may refer to. `${A-B}` may mean `A-B`, or `A` with a fallback. */
export function referencesIn(text: string): string[] {
  return Array.from(text.matchAll(/\$\{((\w[\w.]*)(?:-[\w.]+)*)/g)).flatMap((match) =>
    match.slice(1),
  );
}

function readReference(text: string, from: number, scope: Scope): [name: string, operator: string] {
  const read = (pattern: RegExp): [string, string] | undefined => {
    pattern.lastIndex = from;
    return pattern.exec(text)?.slice(1) as [string, string] | undefined;
  };
  const whole = read(/([\w.-]+)(\}|:[-?+])/y);
  // A name may have hyphens, so `${A-B}` is the shell's fallback only where no A-B is set.
  const isName = whole && (whole[1] !== '}' || !whole[0].includes('-') || scope.has(whole[0]));
  return (isName ? whole : read(/([\w.]+)([-?+])/y)) ?? malformed(scope);
}

/** The text of a reference, or `undefined` if the word after its operator takes its place. */
function substitute(
  name: string,
  operator: string,
  message: () => string,
  scope: Scope,
): string | undefined {
  const value = scope.get(name);
  if (operator === '}') return value ?? scope.refuse(name, scope.has(name));
  // As in the shell, a colon makes an empty value count as unset.
  const isSet = Boolean(value) || (operator[0] !== ':' && scope.has(name));
  if (operator.endsWith('+')) return isSet ? undefined : '';
  if (isSet) return value ?? '';
  return operator.endsWith('?') ? scope.refuse(name, scope.has(name), message()) : undefined;
}

function malformed({ howToKeep }: Scope): never {
  throw new Unreadable(
    'has a ${ that starts no ${NAME} or ${NAME:-fallback}',
    `To keep it as text, ${howToKeep}.`,
  );
}
