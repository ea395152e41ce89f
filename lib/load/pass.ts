import type { ConfigClass } from '../declare/options.js';
import type { Slip } from '../hints/slip.js';
import type { EnvIssue } from '../issue.js';
import type { FieldPlan, GroupPlan, VariablePlan } from '../plan/plan.js';
import type { Reading } from '../record/reading.js';
import type { IsName } from '../secrets/scrub.js';
import type { Catalog } from '../sources/catalog.js';
import type { Layer, SourceLog } from '../sources/layer.js';
import type { Resolver } from '../sources/resolver.js';
import type { Default } from './defaults.js';
import type { LoadOptions } from './options.js';
import type { Settler } from './settle.js';

/** What one walk over the plans works with. */
export interface PassInput {
  readonly options: LoadOptions;
  readonly layers: readonly Layer[];
  readonly log: SourceLog;
  readonly catalog: Catalog;
  readonly resolver: Resolver;
  readonly isName: IsName;
  /** Variables that are taken on trust, and not read. */
  readonly assumed: readonly string[];
  /** Ready instances to use in place of nested classes. */
  readonly replaced: ReadonlyMap<ConfigClass, unknown>;
  /** What a field that has failed holds, for code that must run on all the same. */
  readonly placeholder?: (field: FieldPlan) => unknown;
  /** Only a load that can wait has one, and it may take more passes. */
  readonly settler?: Settler;
  /** The defaults of the passes before, as an initializer may give another value each time. */
  readonly defaults?: Map<VariablePlan, Default>;
}

/** One walk over the plans, and what it collects. */
export interface Pass extends PassInput {
  /** A missing variable stands as its plan, until the slips are known that may explain it. */
  readonly findings: (EnvIssue | VariablePlan)[];
  readonly slips: Slip[];
  readonly readings: Reading[];
  /** Variables that no source sets, and that a stray name may have been meant for. */
  readonly unset: VariablePlan[];
  /** Optional groups of which no variable is set. */
  readonly off: GroupPlan[];
  /** Counts reads of fields that failed. Code that adds to it has no answer to trust. */
  spoiledReads: number;
}
