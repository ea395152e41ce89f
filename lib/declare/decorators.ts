// The compiler records a field's type only if this is loaded before the class is defined.
import 'reflect-metadata';
import type { CheckContext, TypeLike, Verdict } from '../types/env-type.js';
import { declareField, declarePrefix } from './declarations.js';
import type {
  ComputedValue,
  FixedDefault,
  FitsAnswer,
  FitsType,
  FitsUnset,
  FitsValue,
  MayGiveNone,
  ValueFor,
} from './fits.js';
import type {
  ConfigClass,
  EnvOptions,
  NestedListOptions,
  NestedMapOptions,
  NestedOptions,
} from './options.js';

// `Config` and `Key` are inferred from the place where the decorator stands. The other type
// parameters note what the options say, for the checks in fits.ts: `Answer` is `never` unless a
// condition was given, and `Computed` unless the default is a function.

// The examples in this file are inline code: in an example tag, TypeScript takes a decorator for a new tag.

/** A decorator that is made by a helper function stands at no field yet, and checks nothing. */
type FieldDecorator<Config, Key, Checks> = (
  target: string extends Key ? object : Config & Checks,
  key: Key,
) => void;

/** `NoInfer`, which TypeScript 5.1 lacks: a function that is a field's value says nothing of the class. */
type Settled<T> = [T][T extends unknown ? 0 : never];

interface GivenEnv<Config, Key, Type, Required, Answer, Default, Computed> extends Omit<
  EnvOptions<Config, ValueFor<Config, Key, Type>>,
  'type' | 'required' | 'default' | 'devDefault' | 'validate'
> {
  /** How to read the text. Without it, the field's own type decides. */
  type?: Type;
  /** `false` leaves an unset field `undefined`. A function gets the config, and requires it by any truthy value. */
  required?: Required | ((config: Config) => Answer);
  /** Text is parsed as the variable's would be, and a function computes it from the config. */
  default?:
    | (Default & FixedDefault<Config, Key, Type>)
    // Of a helper's union of text and values, `Default` is inferred as just one member.
    | FixedDefault<Config, Key, Type>
    | ((config: Settled<Config>) => Computed & ComputedValue<Config, Key, Type>);
  /** A default only while `NODE_ENV` is `development` or `test`. */
  devDefault?:
    | FixedDefault<Config, Key, Type>
    | ((config: Settled<Config>) => ComputedValue<Config, Key, Type>);
  /** A check of your own. What it returns or throws is the problem. */
  validate?: (value: ValueFor<Config, Key, Type>, context: CheckContext) => Verdict;
}

interface GivenNested<Config, Required, Answer> extends Omit<NestedOptions, 'required' | 'when'> {
  /** `false` leaves the group `undefined` while none of its variables is set. */
  required?: Required;
  /** The group is loaded only when this gives a truthy value. It gets the config that holds the group. */
  when?: (parent: Config) => Answer;
}

type EnvDecorator<Config, Key, Type, Required, Answer, Default, Computed> = FieldDecorator<
  Config,
  Key,
  FitsType<Config, Key, Type> &
    FitsAnswer<Key, Answer> &
    (MayGiveNone<Config, Key, Default, Computed> extends true
      ? FitsUnset<Config, Key, Required, Answer, 'mark it with ? or give it the default option'>
      : unknown)
>;

/**
 * Reads a field from a variable. The name defaults to the field's, in SCREAMING_SNAKE_CASE.
 *
 * - `@Env() host: string = 'localhost';`
 * - `@Env({ type: t.duration(), default: '30s' }) timeout!: number;`
 */
export function Env<
  Config,
  Key extends PropertyKey,
  Type extends TypeLike | undefined = undefined,
  Required extends boolean = true,
  Answer = never,
  Default = undefined,
  Computed = never,
>(
  options?: GivenEnv<Config, Key, Type, Required, Answer, Default, Computed>,
): EnvDecorator<Config, Key, Type, Required, Answer, Default, Computed>;
/**
 * Reads a field from the variable of this name, after the prefixes of its class and its groups.
 *
 * - `@Env('LISTEN_PORT', { type: t.port() }) port = 3000;`
 */
export function Env<
  Config,
  Key extends PropertyKey,
  Type extends TypeLike | undefined = undefined,
  Required extends boolean = true,
  Answer = never,
  Default = undefined,
  Computed = never,
>(
  name: string,
  options?: GivenEnv<Config, Key, Type, Required, Answer, Default, Computed>,
): EnvDecorator<Config, Key, Type, Required, Answer, Default, Computed>;
export function Env(first?: string | object, second?: object): PropertyDecorator {
  const name = typeof first === 'string' ? first : undefined;
  const options: EnvOptions = (typeof first === 'object' ? first : second) ?? {};
  return (target, key) => declareField({ kind: 'variable', name, options }, target, key);
}

/**
 * Reads a field as a group of variables, declared by another class. Prefixes add up.
 *
 * - `@Nested(DatabaseConfig, { prefix: 'DB_' }) database!: DatabaseConfig;`
 * - `@Nested(SmtpConfig, { when: (app) => app.mailDriver === 'smtp' }) smtp?: SmtpConfig;`
 */
export function Nested<
  Config,
  Key extends PropertyKey,
  Group extends object,
  Required extends boolean = true,
  Answer = never,
>(
  group: ConfigClass<Group>,
  options?: GivenNested<Config, Required, Answer>,
): FieldDecorator<
  Config,
  Key,
  FitsValue<Config, Key, Group, 'cannot hold the class given to @Nested'> &
    FitsAnswer<Key, Answer> &
    FitsUnset<Config, Key, Required, Answer, 'mark it with ?'>
> {
  const given = (options ?? {}) as NestedOptions;
  return (target, key) =>
    declareField({ kind: 'group', target: group, options: given }, target, key);
}

/**
 * Reads a field as numbered groups: `UPSTREAM_0_HOST`, `UPSTREAM_1_HOST`, ...
 *
 * - `@NestedList(Upstream, { prefix: 'UPSTREAM_', minLength: 1 }) upstreams!: Upstream[];`
 */
export function NestedList<Config, Key extends PropertyKey, Group extends object>(
  group: ConfigClass<Group>,
  options: NestedListOptions = {},
): FieldDecorator<
  Config,
  Key,
  FitsValue<Config, Key, Group[], 'cannot hold an array of the class given to @NestedList'>
> {
  return (target, key) => declareField({ kind: 'list', target: group, options }, target, key);
}

/**
 * Reads a field as named groups. The field's own variable lists the names: `AUTH_PROVIDERS=google,corp-sso`
 * goes with `AUTH_GOOGLE_CLIENT_ID` and `AUTH_CORP_SSO_CLIENT_ID`.
 *
 * - `@NestedMap(Provider, { prefix: 'AUTH_' }) authProviders!: Record<string, Provider>;`
 */
export function NestedMap<Config, Key extends PropertyKey, Group extends object>(
  group: ConfigClass<Group>,
  options: NestedMapOptions = {},
): FieldDecorator<
  Config,
  Key,
  FitsValue<
    Config,
    Key,
    Record<string, Group>,
    'cannot hold a record of the class given to @NestedMap'
  >
> {
  const decorated = { kind: 'list', target: group, options, isMap: true } as const;
  return (target, key) => declareField(decorated, target, key);
}

/**
 * Gives a class its prefix, as a root or when it is nested with no `prefix`.
 *
 * - `@EnvPrefix('DB_') class DatabaseConfig {}`
 */
export function EnvPrefix(prefix: string): (target: abstract new () => object) => void {
  return (target) => declarePrefix(target, prefix);
}
