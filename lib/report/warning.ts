import type { EnvIssue } from '../issue.js';

/** The kinds of cause. Users set each one's level by these words, so they never change. */
export const WARNING_CODES = [
  'unresolved',
  'encrypted',
  'placeholder',
  'syntax',
  'typo',
  'unused',
  'overruled',
  'deprecated',
  'declaration',
  'check',
] as const;

export type WarningCode = (typeof WARNING_CODES)[number];

/** The other kinds can be wrong about a sound deployment. These two hardly can. */
export function isNearCertain({ code }: { readonly code: WarningCode }): boolean {
  return code === 'unresolved' || code === 'encrypted';
}

/** `off` says nothing, `warn` logs the warning, and `fail` makes an issue of it. */
export type WarningLevel = 'off' | 'warn' | 'fail';

export const WARNING_LEVELS: readonly unknown[] = ['off', 'warn', 'fail'] satisfies WarningLevel[];

/** A level for each code, or for each name that a warning is about. A name is stronger than a code. */
export type WarningLevels = Readonly<Partial<Record<WarningCode | (string & {}), WarningLevel>>>;

/**
 * A probable mistake. If a variable that it explains ends up missing, it becomes that issue's hint.
 * So one mistake makes one line.
 */
export interface Warning {
  readonly code: WarningCode;
  readonly text: string;
  /** The name or the key that it is about, where that is not the variable's own. */
  readonly name?: string;
  /** The variable that it is about. */
  readonly variable?: { readonly key: string; readonly path: string };
  /** The names of the variables whose absence it explains, or `all`. */
  readonly explains?: readonly string[] | 'all';
  /** The evidence is enough for a hint, and too thin for a warning. */
  readonly hintOnly?: boolean;
  /** It is this issue, as under `strict`, unless its name is `off`. Its text is then only a hint. */
  readonly issue?: EnvIssue;
}
