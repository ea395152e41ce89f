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

/**
 * A probable mistake. If a variable that it explains ends up missing, it becomes that hint.
 * So one mistake makes one line.
 */
export interface Warning {
  readonly code: WarningCode;
  readonly text: string;
  /** The variable that it is about. */
  readonly variable?: { readonly key: string; readonly path: string };
  /** The names of the variables whose absence it explains, or `all`. */
  readonly explains?: readonly string[] | 'all';
  /** The evidence is enough for a hint, and too thin for a warning. */
  readonly hintOnly?: boolean;
}
