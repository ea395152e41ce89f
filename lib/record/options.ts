import type { PlanOptions } from '../plan/plan.js';
import type { WarningLevels } from '../report/warning.js';
import type { SourceOptions } from '../sources/sources.js';

/** What class-validator's `validateSync` gives for one property. */
export interface ValidatorFinding {
  readonly property?: string;
  readonly constraints?: Readonly<Record<string, string>>;
  readonly children?: readonly ValidatorFinding[];
}

export interface LoadOptions extends PlanOptions, SourceOptions {
  /** class-validator's `validateSync`, or the like. It is run on each class, nested ones too. */
  validator?: (config: object) => readonly ValidatorFinding[];
  /** Makes an issue of each name in a file, or under `prefix`, that no class reads. */
  strict?: boolean;
  /** Sets warnings to `off`, `warn` or `fail`, by code or by name: `{ unresolved: 'fail', PGID: 'off' }`. */
  warnings?: WarningLevels;
  /** Makes an issue of each warning that `warnings` does not name. It suits CI. */
  failOnWarning?: boolean;
  /** Copies `.env` values into `process.env` where unset, for libraries that read it. */
  populateProcessEnv?: boolean;
  /** Gets each warning. The default is Nest's Logger, or `process.emitWarning` without Nest. */
  onWarning?: (warning: string) => void;
}

/** One object of options may serve both the module and `loadConfig`, so the module's own are here too. */
export const LOAD_OPTIONS = {
  prefix: true,
  naming: true,
  separator: true,
  typeHandlers: true,
  env: true,
  sources: true,
  sourceTimeout: true,
  secretsDir: true,
  envFilePath: true,
  files: true,
  validator: true,
  expandVariables: true,
  strict: true,
  warnings: true,
  failOnWarning: true,
  populateProcessEnv: true,
  onWarning: true,
  isGlobal: true,
  log: true,
} satisfies Record<keyof LoadOptions | 'isGlobal' | 'log', true>;
