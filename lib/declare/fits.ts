import type { ValueOf } from '../types/env-type.js';
import type { Secret } from '../types/secret.js';

// Each check is `unknown` when it passes. One that fails is an object type whose only key is the
// message, so the compiler says: Property '<message>' is missing in type 'AppConfig'.

/** The type of a field. A private field cannot be looked up, and so is not checked. */
type FieldOf<Config, Key> = Key extends keyof Config ? Config[Key] : unknown;

/** What the field holds, where that is known. */
type HeldBy<Config, Key, Type> =
  unknown extends FieldOf<Config, Key>
    ? [Type] extends [undefined]
      ? unknown
      : ValueOf<Type>
    : NonNullable<Widened<FieldOf<Config, Key>>>;

/** What `validate` gets: the field's value, or what is inside its `Secret`. */
export type ValueFor<Config, Key, Type> = Opened<HeldBy<Config, Key, Type>>;

type Opened<Value> = Value extends Secret<infer Inner> ? Inner : Value;

/** What `default` takes, other than a function of the config. */
export type FixedDefault<Config, Key, Type> =
  string | HeldBy<Config, Key, Type> | ValueFor<Config, Key, Type>;

/** What a computed default may give. */
export type ComputedValue<Config, Key, Type> = FixedDefault<Config, Key, Type> | undefined;

/** Whether a field may be left with no default. One that holds a function takes it as its value. */
export type MayGiveNone<Config, Key, Default, Computed> = [Computed] extends [never]
  ? [Default] extends [undefined]
    ? true
    : false
  : [FieldOf<Config, Key>] extends [(...args: never[]) => unknown]
    ? false
    : undefined extends Computed
      ? true
      : false;

/** The field must hold what its `type` gives, and one whose type cannot be inferred needs a `type`. */
export type FitsType<Config, Key, Type, Field = NonNullable<FieldOf<Config, Key>>> = [
  Type,
] extends [undefined]
  ? IsLiteralUnion<Field> extends true
    ? Mistake<Key, 'is a literal union or an enum, so it needs type: t.oneOf(...)'>
    : IsMixedUnion<Field> extends true
      ? Mistake<Key, 'is a union of literals and other types, so it needs a type option'>
      : [Field] extends [Secret<infer Inner>]
        ? string extends Inner
          ? unknown
          : Mistake<Key, 'is a Secret of other than text, so it needs type: t.secret(...)'>
        : unknown
  : FitsValue<Config, Key, ValueOf<Type>, 'cannot hold the values that its type option gives'>;

export type FitsValue<Config, Key, Value, Message extends string> =
  Holds<Widened<FieldOf<Config, Key>>, Value> extends true ? unknown : Mistake<Key, Message>;

/** A field that may stay unset must allow `undefined`. */
export type FitsUnset<Config, Key, Required, Answer, Fix extends string> = [
  Required,
  Answer,
] extends [true, never]
  ? unknown
  : undefined extends FieldOf<Config, Key>
    ? unknown
    : Mistake<Key, `may stay undefined, so ${Fix}`>;

/** A condition may give any value but a promise, which would always be truthy. */
export type FitsAnswer<Key, Answer> = 0 extends 1 & Answer
  ? unknown
  : [Extract<Answer, PromiseLike<unknown>>] extends [never]
    ? unknown
    : Mistake<Key, 'has a condition that is async'>;

type Mistake<Key, Message extends string> = {
  [Text in `${Key & string} ${Message}`]: never;
};

/** TypeScript lets any number into a numeric enum, so that case is told apart first. */
type Holds<Field, Value> = [number, IsLiteralUnion<NonNullable<Field>>] extends [Value, true]
  ? [Value] extends [number]
    ? `${number}` extends `${Value & number}`
      ? false
      : Assignable<Field, Value>
    : false
  : Assignable<Field, Value>;

type Assignable<Field, Value> = [Value] extends [Field] ? true : false;

/** `readonly port = 3000` has the type 3000, though its author means any number. */
type Widened<T> =
  true extends IsUnion<T>
    ? T
    : T extends string
      ? `${T}` extends T
        ? string
        : T
      : T extends number
        ? number
        : T extends boolean
          ? boolean
          : T extends bigint
            ? bigint
            : T;

type IsLiteralUnion<T> = [T] extends [string | number | bigint]
  ? string extends T
    ? false
    : true extends IsUnion<T>
      ? true
      : false
  : false;

/** `'lax' | 'strict' | false`: the initializer would pick one parser, which gives other values too. */
type IsMixedUnion<T> =
  true extends IsUnion<KindOf<T>>
    ? true extends
        | IsPartial<T, string>
        | IsPartial<T, number>
        | (string extends T ? IsPartial<T, boolean> : false)
      ? true
      : false
    : false;

type KindOf<T> = T extends string
  ? 'text'
  : T extends number
    ? 'number'
    : T extends boolean
      ? 'boolean'
      : 'other';

type IsPartial<T, Whole> = [Extract<T, Whole>] extends [never]
  ? false
  : [Whole] extends [T]
    ? false
    : true;

type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;
