export { Env, EnvPrefix, Nested, NestedList, NestedMap } from './declare/decorators.js';
export type {
  ComputedDefault,
  ConfigClass,
  EnvOptions,
  NestedListOptions,
  NestedMapOptions,
  NestedOptions,
} from './declare/options.js';
export type { EnvIssue, EnvIssueCode } from './issue.js';
export { checkConfig, type CheckedVariable, type CheckResult } from './load/check-config.js';
export { loadConfig, loadConfigAsync } from './load/load-config.js';
export type { LoadOptions } from './record/options.js';
export { describeConfig, type VariableDescription } from './outputs/describe.js';
export { EnvConfigError } from './report/error.js';
export type { WarningCode, WarningLevel, WarningLevels } from './report/warning.js';
export { dump, mask, type ConfigDump, type ExplainedVariable } from './outputs/dump.js';
export { dataRedactor, redactor } from './outputs/redactor.js';
export { reveal, revealVariables, type Revealed } from './outputs/reveal.js';
export type { EnvSource, SourceContext } from './sources/remote.js';
export type { ConfigFile } from './sources/sources.js';
export type { Cidr } from './types/cidr.js';
export type { Complex } from './types/complex.js';
export type { CheckContext, EnvType, ParseContext } from './types/env-type.js';
export { Secret } from './types/secret.js';
export * as t from './types/t.js';

// An editor shows no comment of an `export * as`, but it does show one of the module.
/** The types that a field's `type` option takes: `t.port()`, `t.duration()`, `t.list(t.url())` and more. */
declare module './types/t.js' {}
