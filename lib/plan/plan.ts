import type { ConfigClass, EnvOptions, NestedOptions } from '../declare/options.js';
import type { EnvIssue } from '../issue.js';
import type { CheckContext, EnvType, TypeLike } from '../types/env-type.js';
import type { Root } from './root.js';

/** The options that decide which variables a class has, and of what types. */
export interface PlanOptions {
  /** Goes before the name of each variable that is not `absolute`: with `SHOP`, `port` reads `SHOP_PORT`. */
  prefix?: string;
  /** Makes a name from a field's name, in place of SCREAMING_SNAKE_CASE. */
  naming?: (field: string) => string;
  /** What separates the items of a list or a map that names no `sep`. The default is a comma. */
  separator?: string;
  /** The type to infer for a class: `[[Date, t.custom(...)]]`. */
  typeHandlers?: readonly (readonly [abstract new (...args: never[]) => unknown, TypeLike])[];
}

interface Planned {
  /** The property of the parent that holds it. */
  readonly field: string;
  readonly path: string;
  /** Mistakes in the declaration. A field that has any is not loaded. */
  readonly defects: readonly EnvIssue[];
}

export interface Rule {
  /** The rule as docs show it: `min=1s`. */
  readonly label: string;
  /** Throws a `Rejection`. */
  check(value: unknown, context: CheckContext): void;
}

export interface VariablePlan extends Planned {
  readonly kind: 'variable';
  /** The full name. */
  readonly key: string;
  /** The full name, then its aliases. */
  readonly names: readonly string[];
  /** For each of `names`, the `NAME_FILE` that it also reads; empty if it reads none. */
  readonly fileNames: readonly string[];
  /** What its author may have meant: `DB_HOST`, where `@Env('DB_HOST')` reads `DATABASE_DB_HOST`. */
  readonly bareKey: string | undefined;
  /** The key that its root class stands under in a configuration file, or `''`. */
  readonly section: string;
  readonly type: EnvType<unknown>;
  readonly separator: string;
  readonly options: EnvOptions;
  /** A secret by its declaration, its name or its group, wherever the value comes from. */
  readonly sensitive: boolean;
  /** Why it would be a secret even in a group that is not `sensitive`. */
  readonly secretBy: 'declaration' | 'name' | undefined;
  /** The default for docs to show. A load asks the initializer anew. */
  readonly default: unknown;
  /** An initializer, if there is one, is the default. */
  readonly takesInitial: boolean;
  /** The parent class that has the initializer, where a subclass has lost it. */
  readonly initialFrom: ConfigClass | undefined;
  /** A function in `default` or `devDefault` computes the default, and is not the value. */
  readonly computes: boolean;
  /** It is annotated as a function, so a function that is its value is surely meant. */
  readonly holdsFunction: boolean;
  readonly rules: readonly Rule[];
  /** A `devDefault` that its type refuses. */
  readonly devDefects: readonly EnvIssue[];
}

export interface GroupPlan extends Planned {
  readonly kind: 'group';
  readonly target: ConfigClass;
  readonly prefix: string;
  readonly section: string;
  readonly options: NestedOptions;
  /** Of an item: its list, and its number or name there. */
  readonly itemOf?: { readonly list: ListPlan; readonly index: string };
  readonly fields: readonly FieldPlan[];
  /** The groups and lists among them whose initializer has values, which a load does not use. */
  readonly overwritten: readonly FieldPlan[];
  /** Some field of its own has a computed default or a condition. */
  readonly hasDerived: boolean;
  /** For each field that is a variable, its place among the group's variables. */
  readonly positions: ReadonlyMap<string, number>;
}

/** The plan of a class that is loaded by itself, with what every load would otherwise work out. */
export interface RootPlan extends GroupPlan {
  readonly root: Root;
  /** Itself and every plan below it, with one item for each list. */
  readonly all: readonly FieldPlan[];
  /** Every mistake in the declarations of the class and of those in it. */
  readonly allDefects: readonly EnvIssue[];
  readonly allDevDefects: readonly EnvIssue[];
  /** The variables by each of their names, unless it has a list, whose items the sources decide. */
  readonly byName: ReadonlyMap<string, VariablePlan> | undefined;
}

/** A list of groups, or a map of them, which is a list whose items have names. */
export interface ListPlan extends Planned {
  readonly kind: 'list';
  /** What stands before an item's number or name. */
  readonly prefix: string;
  readonly minLength: number;
  /** Of a map: the variable that lists the names. */
  readonly names: VariablePlan | undefined;
  /** With no index, the item that stands for any where the list is described, and not loaded. */
  item(index?: number | string): GroupPlan;
}

export type FieldPlan = VariablePlan | GroupPlan | ListPlan;

/** What the variables of `list.item()` have in place of a number, or of a name. */
export const ANY_INDEX = '<n>';
export const ANY_NAME = '<NAME>';

/** A plan and every plan below it, in order. `itemsOf` says which items a list has. */
export function flatten(
  plan: FieldPlan,
  itemsOf: (list: ListPlan) => readonly GroupPlan[] = (list) => [list.item()],
  into: FieldPlan[] = [],
): FieldPlan[] {
  into.push(plan);
  if (plan.kind === 'variable') return into;
  if (plan.kind === 'list' && plan.names) into.push(plan.names);
  for (const child of plan.kind === 'group' ? plan.fields : itemsOf(plan)) {
    flatten(child, itemsOf, into);
  }
  return into;
}

/** The variables of a group and of those in it. Lists have no items unless `itemsOf` gives some. */
export function variablesOf(
  plan: GroupPlan,
  itemsOf: (list: ListPlan) => readonly GroupPlan[] = () => [],
): VariablePlan[] {
  return flatten(plan, itemsOf).filter(isVariable);
}

export function isVariable(plan: FieldPlan): plan is VariablePlan {
  return plan.kind === 'variable';
}

/** Where a configuration file has a field: `database.host`, `upstreams[0].port`. */
export function keyInFile({ section, path }: VariablePlan): string {
  return (section && `${section}.`) + path.slice(path.indexOf('.') + 1);
}

/** Whether a field has a computed default or a condition, and so may read other fields. */
export function isDerived(plan: FieldPlan): boolean {
  if (plan.kind === 'variable') return plan.computes || typeof plan.options.required === 'function';
  return plan.kind === 'group' && Boolean(plan.options.when);
}

/** The variables among `plans`, by each of their names. Of two with one name, a secret one is kept. */
export function indexByName(plans: readonly FieldPlan[]): Map<string, VariablePlan> {
  const index = new Map<string, VariablePlan>();
  for (const plan of plans) {
    if (!isVariable(plan)) continue;
    for (const name of plan.names) if (plan.sensitive || !index.has(name)) index.set(name, plan);
  }
  return index;
}
