import type { CheckContext, TypeLike, Verdict } from '../types/env-type.js';

/** A class with `@Env` fields. */
export type ConfigClass<T extends object = object> = new () => T;

/** Gives a default from the other fields, or `undefined` for none. */
export type ComputedDefault<Config, Value> = (config: Config) => string | Value | undefined;

/** The options of `@Env`, on a field of `Config` whose values are `Value`. */
export interface EnvOptions<Config = unknown, Value = unknown> {
  /** How to read the text. Without it, the field's own type decides. */
  type?: TypeLike;
  /** Text is parsed as the variable's would be, and a function computes it from the config. */
  default?: string | Value | ComputedDefault<Config, Value>;
  /** A default only while `NODE_ENV` is `development` or `test`. */
  devDefault?: string | Value | ComputedDefault<Config, Value>;
  /** `false` leaves an unset field `undefined`. A function gets the config, and says whether it is required. */
  required?: boolean | ((config: Config) => boolean);
  /** `true` masks the value everywhere; `false` overrides the guess from the name. */
  sensitive?: boolean;
  /** Keep an empty value, which otherwise counts as unset. */
  allowEmpty?: boolean;
  /** The text is meant as it is: no warning about its content. */
  verbatim?: boolean;
  /** Ignore all prefixes. */
  absolute?: boolean;
  /** Other full names, tried in order. */
  aliases?: readonly string[];
  /** Other full names that work, with a warning that names the new one. */
  deprecatedAliases?: readonly string[];
  /** The least value allowed: a number, or text in the field's type, as in `'1s'`. */
  min?: number | bigint | string;
  /** The greatest value allowed: a number, or text in the field's type, as in `'10mb'`. */
  max?: number | bigint | string;
  /** The exact length of text, a list, a map or bytes. */
  length?: number;
  /** The least length of text, a list, a map or bytes. */
  minLength?: number;
  /** The greatest length of text, a list, a map or bytes. */
  maxLength?: number;
  /** What text must match. */
  pattern?: RegExp;
  /** A check of your own. What it returns or throws is the problem. It gets one `context`. */
  // A rest parameter, so that a check may count on its context and a caller may leave it out.
  validate?: (value: Value, ...context: CheckContext[]) => Verdict;
  /** What the variable is for, in reports and generated docs. */
  description?: string;
  /** A sample value, in reports and generated docs. It is never masked. */
  example?: string;
}

/** The options of `@Nested`, on a field of `Parent`. */
export interface NestedOptions<Parent = unknown> {
  /** The default is the class's `@EnvPrefix`, or else the field's name. `''` adds none. */
  prefix?: string;
  /** `false` leaves the group `undefined` while none of its variables is set. */
  required?: boolean;
  /** The group is loaded only when this is true. It gets the config that holds the group. */
  when?: (parent: Parent) => boolean;
  /** `true` masks every value of the group; `false` overrides the guess from their names. */
  sensitive?: boolean;
}

/** The options of `@NestedList`. */
export interface NestedListOptions {
  /** What stands before the number. The default is as for `@Nested`. */
  prefix?: string;
  /** The least number of items. */
  minLength?: number;
}

/** The options of `@NestedMap`. */
export interface NestedMapOptions {
  /** What stands before a member's name. The default is as for `@Nested`. */
  prefix?: string;
  /** The least number of members. */
  minLength?: number;
}
