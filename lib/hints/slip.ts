import type { VariablePlan } from '../plan/plan.js';

/**
 * A probable mistake. If a variable that it explains ends up missing, it is that hint, and
 * otherwise a warning. So one slip makes one line.
 */
export interface Slip {
  readonly text: string;
  /** The variable that it is about. */
  readonly variable?: Pick<VariablePlan, 'key' | 'path'>;
  /** The names of the variables whose absence it explains, or `all`. */
  readonly explains?: readonly string[] | 'all';
  /** The evidence is too thin for a warning. */
  readonly hintOnly?: boolean;
}
