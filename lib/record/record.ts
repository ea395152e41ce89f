import type { FieldPlan, GroupPlan, ListPlan, VariablePlan } from '../plan/plan.js';
import type { ListFault } from '../sources/list-items.js';
import type { Unreadable } from '../sources/layer.js';
import type { Resolver } from '../sources/resolver.js';
import type { Rejection } from '../types/rejection.js';
import type { LoadOptions } from './options.js';
import type { Reading } from './reading.js';

/** The plain facts of one load, each list in the order of the report. Nothing here is worded yet. */
export interface LoadRecord {
  readonly options: LoadOptions;
  readonly resolver: Resolver;
  /** It is the load of `selectConfig`: features will follow, and may read the names that it does not. */
  readonly isPartial: boolean;
  /** That of `selectConfig`, which this load completes. Each list below starts with what that has. */
  readonly selected: LoadRecord | undefined;
  readonly readings: Reading[];
  readonly failures: Failure[];
  readonly remarks: Remark[];
  /** The instances in which every field has its value. */
  readonly configs: object[];
  readonly lists: ListPlan[];
  readonly off: OffGroup[];
}

/** Why a field has no value, or why a check refuses an instance. */
export type Failure =
  | {
      readonly kind: 'missing';
      readonly reading: Reading;
      /** What was read by the conditions that call for it. */
      readonly because: readonly Reading[];
    }
  | {
      readonly kind: 'refused';
      readonly reading: Reading;
      readonly error: Rejection | Unreadable;
      /** Others whose secrets the refusal may quote. */
      readonly quotes?: readonly Reading[];
    }
  | {
      readonly kind: 'threw';
      readonly path: string;
      readonly what: string;
      readonly error: unknown;
    }
  | { readonly kind: 'circle'; readonly fields: readonly FieldPlan[] }
  | { readonly kind: 'list'; readonly list: ListPlan; readonly fault: ListFault }
  | ({ readonly kind: 'check' } & Remark)
  /** `selectConfig` gave it a value that it would not have with all the classes known. */
  | { readonly kind: 'changedByFeature'; readonly variable: VariablePlan };

/** The words of a user's check, which may quote any secret of what it saw. */
export interface Remark {
  readonly path: string;
  readonly message: string;
  readonly quotes: readonly Reading[];
}

export interface OffGroup {
  readonly plan: GroupPlan;
  /** What its `when` read, if that said no. Otherwise it is optional, and nothing sets it. */
  readonly because?: readonly Reading[];
}
