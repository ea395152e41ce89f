import type { ConfigClass } from '../declare/options.js';
import type { EnvIssue } from '../issue.js';
import type { VariablePlan } from '../plan/plan.js';
import type { Reading } from '../record/reading.js';
import type { Resolver } from '../sources/resolver.js';
import type { Sources } from '../sources/sources.js';
import type { TypeContext } from '../types/env-type.js';
import type { Catalog } from '../sources/catalog.js';
import type { LoadOptions } from './options.js';

/** What one walk over the plans works with. */
export interface PassInput {
  readonly options: LoadOptions;
  readonly sources: Sources;
  readonly catalog: Catalog;
  readonly resolver: Resolver;
  /** Variables that are taken on trust, and not read. */
  readonly assumed: readonly string[];
  /** Ready instances to use in place of nested classes. */
  readonly replaced: ReadonlyMap<ConfigClass, unknown>;
  settle(key: string): TypeContext['settle'];
}

/** One walk over the plans, and what it collects. */
export interface Pass extends PassInput {
  /** A missing variable stands as its plan, until the typos are known that may explain it. */
  readonly findings: (EnvIssue | VariablePlan)[];
  readonly warnings: Set<string>;
  readonly readings: Reading[];
  /** Variables that no source sets, and that a stray name may have been meant for. */
  readonly unset: VariablePlan[];
  /** Counts reads of fields that failed. A condition that adds to it has no answer to trust. */
  spoiledReads: number;
}
