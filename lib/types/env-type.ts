/** What a parser of your own is told about the text it reads. */
export interface ParseContext {
  /** The full name of the variable. */
  readonly key: string;
}

/** What a check of your own is given. */
export interface CheckContext {
  /** Reports something that should not stop the start. Secrets in the message are masked. */
  warn(this: void, message: string): void;
}

/** What a check gives: nothing if all is well, or else the problem. */
export type Verdict = string | Error | readonly (string | Error)[] | null | undefined | void;

/** What the loader lends to a type. */
export interface TypeContext extends ParseContext, Partial<CheckContext> {
  /** The field's text is meant as it is. */
  readonly verbatim?: boolean;
  /** What separates items when a list or a map names no `sep`. */
  readonly separator: string;
  /** Runs work that may give a promise, once for each `owner` and `text`, and gives its result. */
  settle<T>(owner: object, text: string, work: () => T | PromiseLike<T>): T;
}

/**
 * What the values of a type are, which decides the rules that apply and how they are shown.
 * `data` is shown by its structure, `opaque` by the type's `format`.
 */
export type Kind =
  'text' | 'boolean' | 'number' | 'date' | 'bytes' | 'list' | 'map' | 'data' | 'opaque';

/** How to read one kind of value from text, and how to write it back. The `t` object makes them. */
export interface EnvType<T> {
  readonly name: string;
  readonly kind: Kind;
  /** The type of a list's items or a map's values. */
  readonly item?: EnvType<unknown>;
  /** What separates those items, if the type names it. */
  readonly sep?: string;
  /** What serves the type in a configuration file, besides a scalar. */
  readonly takes?: 'sequence' | 'mapping' | 'json';
  /** Every text that the type accepts, where they can be counted. */
  readonly choices?: readonly string[];
  /** The schemes that a URL may have, where they are limited. */
  readonly protocols?: readonly string[];
  /** The choices are read in any letter case. */
  readonly ignoreCase?: boolean;
  /** The values are integers, within these bounds if there are any. */
  readonly range?: readonly [min?: bigint | number, max?: bigint | number];
  /** The values come from the user's code or from JSON, and may be anything. */
  readonly open?: boolean;
  /** The function that `t.custom` was given. */
  readonly parser?: unknown;
  /** The values are parsed from JSON, here or in a file, and not by the user's code. */
  readonly fromJson?: boolean;
  /** The values are what a Standard Schema gives. */
  readonly fromSchema?: boolean;
  /** Each value is a `Secret` around what the rest of this describes. */
  readonly secret?: boolean;
  /** The text names a file, and the value is content that is never shown. */
  readonly readsFile?: boolean;
  /** A mistake in the arguments that made this type. */
  readonly defect?: string;
  parse(text: string, context: TypeContext): T;
  format(value: T, separator?: string): string;
}

/** The part of the Standard Schema interface (zod, valibot, ArkType, ...) that is used here. */
export interface StandardSchema<T = unknown> {
  readonly '~standard': {
    readonly vendor: string;
    readonly validate: (value: unknown) => SchemaResult<T> | Promise<SchemaResult<T>>;
    readonly types?: { readonly output: T } | undefined;
  };
}

export type SchemaResult<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] };

export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** A class that builds its own instances from text. */
export interface FromEnvClass<T = unknown> {
  readonly name: string;
  fromEnv(text: string, context: ParseContext): T | PromiseLike<T>;
}

/** Anything that the `type` option takes. */
export type TypeLike<T = unknown> = EnvType<T> | StandardSchema<T> | FromEnvClass<T>;

/** The values that a `TypeLike` gives. */
export type ValueOf<Type> = Type extends StandardSchema
  ? NonNullable<Type['~standard']['types']>['output']
  : Type extends FromEnvClass
    ? Awaited<ReturnType<Type['fromEnv']>>
    : Type extends EnvType<infer T>
      ? T
      : never;

/** The type of the innermost items of a list or a map, or else the type itself. */
export function leafOf(type: EnvType<unknown>): EnvType<unknown> {
  return type.item ? leafOf(type.item) : type;
}

/** Whether a schema or a function of the user's reads the text. */
export function hasOwnParser(type: EnvType<unknown>): boolean {
  const { open, fromJson } = leafOf(type);
  return open === true && !fromJson;
}

/** A flag, a duration, a size, a port or a choice of known words is no credential, whatever its name. */
export function isPlainType({ name, choices, open }: EnvType<unknown>): boolean {
  return (
    (choices !== undefined && !open) || ['boolean', 'duration', 'byteSize', 'port'].includes(name)
  );
}
