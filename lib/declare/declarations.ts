import { ownOrMake } from '../objects.js';
import type { ConfigClass, EnvOptions, NestedListOptions, NestedOptions } from './options.js';

// Declarations live on the class under registered symbols, where the CommonJS and the ESM build
// both find them.
const FIELDS = Symbol.for('nestjs-envconfig.fields');
const PREFIX = Symbol.for('nestjs-envconfig.prefix');

export type Decorated =
  | { readonly kind: 'variable'; readonly name?: string; readonly options: EnvOptions }
  | { readonly kind: 'group'; readonly target: ConfigClass; readonly options: NestedOptions }
  | {
      readonly kind: 'list';
      readonly target: ConfigClass;
      readonly options: NestedListOptions;
      readonly isMap?: true;
    };

export type Declaration = Decorated & {
  readonly field: string;
  /** The class in whose body the decorator stands. */
  readonly owner: ConfigClass;
  /** The decorator stands where it cannot work. */
  readonly defect?: string;
};

interface Annotated {
  [FIELDS]?: ReadonlyMap<string, Declaration>;
  [PREFIX]?: string;
}

/** The decorated fields of a class, the inherited ones first. */
export function declarationsOf(target: unknown): Declaration[] {
  return [...((target as Annotated | undefined)?.[FIELDS]?.values() ?? [])];
}

export function prefixOf(target: unknown): string | undefined {
  return (target as Annotated | undefined)?.[PREFIX];
}

export function declarePrefix(target: object, prefix: string): void {
  Object.defineProperty(target, PREFIX, { value: prefix, configurable: true });
}

export function declareField(decorated: Decorated, holder: unknown, key: PropertyKey): void {
  if (typeof key === 'object') {
    throw new TypeError('nestjs-envconfig needs "experimentalDecorators": true in tsconfig.json.');
  }
  const isStatic = typeof holder === 'function';
  const owner = (isStatic ? holder : (holder as object).constructor) as ConfigClass & Annotated;
  const fields = ownOrMake(owner, FIELDS, () => new Map(owner[FIELDS]));
  const field = String(key);
  const earlier = fields.get(field);

  let defect: string | undefined;
  if (isStatic || typeof key === 'symbol') {
    defect = 'only a plain instance field can be decorated';
  } else if (earlier?.owner === owner) {
    defect = 'the field has two decorators; keep one, and give other names as aliases';
  }
  fields.set(field, { field, owner, defect, ...keepSensitive(decorated, earlier) });
}

/** An override replaces the parent's options, but it must not unmask a secret by saying nothing. */
function keepSensitive(decorated: Decorated, earlier: Declaration | undefined): Decorated {
  const inherited = earlier?.kind === decorated.kind && (earlier.options as EnvOptions).sensitive;
  if (!inherited) return decorated;
  return { ...decorated, options: { sensitive: true, ...decorated.options } } as Decorated;
}
