import { Env, EnvPrefix, Nested } from './declare/decorators.js';
import * as t from './types/t.js';

// Every type is given, so that these classes need no metadata from a compiler.
// A commit message may be any text, so none gets a warning.
const text = { type: t.string(), required: false, verbatim: true } as const;
const int = { type: t.int(), required: false } as const;
const flag = { type: t.boolean(), required: false } as const;
const list = { type: t.list(), required: false } as const;

/** What the repository is trusted to use. */
export class CiTrusted {
  @Env(flag) readonly network?: boolean;
  @Env(flag) readonly security?: boolean;
  @Env(flag) readonly volumes?: boolean;
}

export class CiRepo {
  /** `owner/name`. */
  @Env('CI_REPO', { ...text, absolute: true }) readonly fullName?: string;
  @Env(text) readonly owner?: string;
  @Env(text) readonly name?: string;
  @Env(text) readonly remoteId?: string;
  @Env(text) readonly url?: string;
  @Env(text) readonly cloneUrl?: string;
  @Env(text) readonly cloneSshUrl?: string;
  @Env(text) readonly defaultBranch?: string;
  @Env(flag) readonly private?: boolean;
  @Nested(CiTrusted) readonly trusted!: CiTrusted;
}

class AnyCommit {
  @Env(text) readonly sha?: string;
  @Env(text) readonly ref?: string;
  @Env(text) readonly branch?: string;
  @Env(text) readonly sourceBranch?: string;
  @Env(text) readonly targetBranch?: string;
  @Env(text) readonly message?: string;
  @Env(text) readonly author?: string;
  @Env(text) readonly authorEmail?: string;
}

export class CiCommit extends AnyCommit {
  @Env({ ...text, aliases: ['CI_COMMIT_REF_SPEC'] }) readonly refspec?: string;
  @Env(text) readonly tag?: string;
  @Env(flag) readonly prerelease?: boolean;
  @Env(int) readonly pullRequest?: number;
  @Env(text) readonly pullRequestLabels?: string;
}

export class CiPreviousCommit extends AnyCommit {
  @Env(text) readonly refspec?: string;
  @Env(text) readonly url?: string;
}

class AnyPipeline {
  @Env(int) readonly number?: number;
  @Env(int) readonly parent?: number;
  @Env(list) readonly event?: readonly string[];
  @Env(text) readonly url?: string;
  @Env(text) readonly forgeUrl?: string;
  @Env(text) readonly deployTarget?: string;
  @Env(text) readonly deployTask?: string;
  @Env(text) readonly author?: string;
  @Env(text) readonly avatar?: string;
  /** Seconds since 1970, as are `started` and `finished`. */
  @Env(int) readonly created?: number;
  @Env(int) readonly started?: number;
}

export class CiPipeline extends AnyPipeline {
  /** The files that changed. */
  @Env(list) readonly files?: readonly string[];
}

export class CiPreviousPipeline extends AnyPipeline {
  @Env(int) readonly finished?: number;
  @Env(text) readonly status?: string;
}

export class CiForge {
  @Env(text) readonly type?: string;
  @Env(text) readonly url?: string;
}

export class CiSystem {
  @Env(text) readonly name?: string;
  @Env(text) readonly host?: string;
  @Env(text) readonly url?: string;
  @Env(text) readonly version?: string;
}

export class CiWorkflow {
  @Env(text) readonly name?: string;
}

/**
 * The variables of a Woodpecker-style pipeline. All are optional, and every group is always there.
 *
 * @example
 * const { commit, pipeline } = loadConfig(CiEnvironment);
 */
@EnvPrefix('CI_')
export class CiEnvironment {
  /** `woodpecker` there, and `true` on most other systems. */
  @Env('CI', { ...text, absolute: true }) readonly ci?: string;
  @Env(text) readonly workspace?: string;
  @Nested(CiRepo) readonly repo!: CiRepo;
  @Nested(CiCommit) readonly commit!: CiCommit;
  @Nested(CiPipeline) readonly pipeline!: CiPipeline;
  @Nested(CiWorkflow) readonly workflow!: CiWorkflow;
  @Nested(CiPreviousCommit, { prefix: 'PREV_COMMIT_' }) readonly previousCommit!: CiPreviousCommit;
  @Nested(CiPreviousPipeline, { prefix: 'PREV_PIPELINE_' })
  readonly previousPipeline!: CiPreviousPipeline;
  @Nested(CiForge) readonly forge!: CiForge;
  @Nested(CiSystem) readonly system!: CiSystem;
}
