import { issue, type EnvIssue } from '../issue.js';
import type { FieldPlan, GroupPlan, ListPlan, VariablePlan } from '../plan/plan.js';
import type { Warning } from '../report/warning.js';

/** One variable as one source has it. */
export interface Entry {
  readonly text: string;
  /** Where it stands: `environment`, `.env:4`, ... */
  readonly source: string;
  readonly secret?: boolean;
  /**
   * What the text is, if not the value itself. `path` names a secret's file, and `directory` stands
   * where that should be. The others may hold references: a `.env` value with no quotes or in double
   * quotes, and the `template` of a configuration file. `unchecked` has been reported already.
   */
  readonly form?: 'path' | 'directory' | 'unquoted' | 'double-quoted' | 'template' | 'unchecked';
  /** Makes the text of a sequence or a mapping, whose scalars are expanded one by one. */
  readonly build?: (expand: (template: string) => string) => string;
  /** Where an item of a sequence or a mapping stands, by its place in each, the outermost first. */
  readonly sourceOf?: (places: readonly number[]) => string;
  /** The source gave bytes, which are no text in base64. This is theirs, for a field of bytes. */
  readonly base64?: string;
  /** Another key of the same store that would serve the variable, with another value. */
  readonly rival?: string;
  /** Why the value cannot be used. It matters only if the variable is read. */
  readonly problem?: string;
}

/** What is looked for: a declared variable, or a name that a value refers to. */
export type Wanted = Pick<VariablePlan, 'names' | 'fileNames' | 'sensitive' | 'options'> &
  Partial<Pick<VariablePlan, 'type' | 'separator'>>;

/** One source of variables. To add a source, make one of these. */
export interface Layer {
  /** `file` is a `.env` file, and `config` a YAML or JSON file. */
  readonly kind: 'environment' | 'store' | 'file' | 'config';
  readonly path?: string;
  /** The name of one of the `sources`. */
  readonly store?: string;
  /** All its names are meant for this app, so `strict` minds each one that no class reads. */
  readonly dedicated?: boolean;
  /** It answers for a name, but cannot tell which names it has. */
  readonly unlisted?: boolean;
  get(name: string): Entry | undefined;
  names(): Iterable<string>;
  /** Of a store, whose keys have many spellings: the names of those that serve none of `read`. */
  unread?(read: Iterable<string>): Set<string>;
  /** Whether it has the last word on a name, so that no weaker source is asked. */
  decides?(name: string): boolean;
  /** Its texts that may hold references. */
  templates?(): Iterable<string>;
  /** What a source that has the shape of the classes holds, in place of names. */
  readonly shape?: Shape;
}

/** A configuration file, laid over the plans. */
export interface Shape {
  /** Hints on quoting depend on it. `other` is read by a parser of the user's. */
  readonly format: 'yaml' | 'json' | 'other';
  readonly entries: ReadonlyMap<Wanted, Entry>;
  /** The names in each map, and the numbers in each list that this file is the first to give. */
  readonly indices: ReadonlyMap<ListPlan, readonly string[]>;
  /** The groups that stand there as `{}` or `true`. */
  readonly bare: ReadonlySet<GroupPlan>;
  /** The groups that stand there as `false`, and where. */
  readonly off: ReadonlyMap<GroupPlan, string>;
  readonly issues: readonly EnvIssue[];
  readonly warnings: readonly Warning[];
  /** At most one more than `MAX_UNREAD_KEYS`, which tells that there are too many to list. */
  readonly unread: readonly UnreadKey[];
  readonly nulls: readonly NullKey[];
}

/** A key of a configuration file that has something after it, which reads as nothing. */
export interface NullKey {
  readonly plan: FieldPlan;
  readonly key: string;
  readonly source: string;
  readonly written: 'null' | 'comment' | 'anchor';
}

/** A key of a configuration file that no field reads. */
export interface UnreadKey {
  /** The keys above it, as in `database.`. */
  readonly parent: string;
  readonly key: string;
  readonly source: string;
  /** The keys that would be read in its place, each with the variable that it serves. */
  readonly expected: ReadonlyMap<string, string | undefined>;
  /** It holds an anchor that is in use, which is reason enough for it unless it is misspelt. */
  readonly isAnchor: boolean;
}

/** A variable is set, but no value can be had from it. `problem` completes its name. */
export class Unreadable {
  constructor(
    readonly problem: string,
    readonly hint?: string,
    /** The variable and the place where the trouble is, once they are known. */
    readonly at?: { readonly name: string; readonly source: string },
  ) {}
}

/** What went wrong, or may surprise, while the sources were opened. */
export class SourceLog {
  readonly issues: EnvIssue[] = [];
  readonly warnings: Warning[] = [];
  /** Files and directories that were looked for and are not there. */
  readonly notFound: string[] = [];
  /** The configuration files that were named. */
  readonly files: string[] = [];
  /** The paths of files that have references, as they were written. */
  readonly pathTemplates: string[] = [];
  /** The errors of stores. They are worded once the load knows the secrets that they may quote. */
  readonly errors: { readonly source: string; readonly error: unknown }[] = [];
  /** Variables on lines that could not be read. They are not "missing" as well. */
  readonly unchecked = new Set<string>();
  /** A whole source is absent, so nothing can be called missing. */
  incomplete = false;

  fail(source: string, message: string, hint?: string): void {
    this.issues.push(issue('source', message, { source, hint }));
    this.incomplete = true;
  }
}
