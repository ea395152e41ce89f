import { declarationsOf, prefixOf, type Declaration } from '../declare/declarations.js';
import type { ConfigClass, NestedOptions } from '../declare/options.js';
import { issue } from '../issue.js';
import { getOrMake, isInstance, isObject } from '../objects.js';
import { scrub } from '../secrets/scrub.js';
import { list as listOf } from '../types/list.js';
import { reasonOf, reject } from '../types/rejection.js';
import { string } from '../types/string.js';
import { initialOf, NO_INITIAL, probeLineage, type Probes } from './initializers.js';
import { asPrefix, asName, MEMBER_NAME, screamingSnakeCase } from './names.js';
import { planVariable, type Place } from './plan-variable.js';
import {
  ANY_INDEX,
  ANY_NAME,
  flatten,
  indexByName,
  isDerived,
  isVariable,
  type FieldPlan,
  type GroupPlan,
  type ListPlan,
  type PlanOptions,
  type RootPlan,
  type VariablePlan,
} from './plan.js';
import { nameOfRoot, partsOfRoot, type Root } from './root.js';

const PLAN_OPTIONS = ['prefix', 'naming', 'separator', 'typeHandlers'] as const;

const IS_NO_FIELD =
  'the class has a getter or a method of this name; decorate a plain field, and derive from it';

const MEMBER_NAMES = listOf({
  ...string(),
  name: 'name',
  parse: (text: string) =>
    MEMBER_NAME.test(text)
      ? text
      : reject('is not a name', 'Write names of letters, digits and - _ . with commas between.'),
});

const cache = new WeakMap<Root, { options: PlanOptions; plan: RootPlan }>();

/** Describes a class and all that is nested in it. Everything else reads this, not the class. */
export function planClass(root: Root, given: PlanOptions): RootPlan {
  const cached = cache.get(root);
  if (cached && PLAN_OPTIONS.every((name) => cached.options[name] === given[name])) {
    return cached.plan;
  }
  // A copy, so that the cache holds none of the caller's sources.
  const options: PlanOptions = Object.fromEntries(PLAN_OPTIONS.map((name) => [name, given[name]]));
  const { target, prefix: stated = prefixOf(target) ?? '' } = partsOfRoot(root);
  const path = nameOfRoot(root);
  const ownPrefix = asPrefix(stated);
  const prefix = asPrefix(options.prefix ?? '') + ownPrefix;
  const section = ownPrefix
    .toLowerCase()
    .replace(/[^a-z\d]+(.?)/g, (_, next: string) => next.toUpperCase());
  const place = {
    path,
    prefix,
    statedPrefix: prefix,
    section,
    sensitive: undefined,
    hasForeignPrefix: root !== target,
    options,
  };
  const group = planGroup(target, { field: '' }, place, []);
  const all = flatten(group);
  const plan: RootPlan = {
    ...group,
    root,
    all,
    allDefects: all.flatMap(({ defects }) => defects),
    allDevDefects: all.flatMap((plan) => (isVariable(plan) ? plan.devDefects : [])),
    byName: all.some(({ kind }) => kind === 'list') ? undefined : indexByName(all),
  };
  // A mistake may be an initializer's value, which the next load may not have.
  if (plan.allDefects.length === 0) cache.set(root, { options, plan });
  return plan;
}

function planGroup(
  target: ConfigClass,
  { field, options = {}, defect }: { field: string; options?: NestedOptions; defect?: string },
  place: Place,
  parents: readonly ConfigClass[],
): GroupPlan {
  const { path, prefix, section } = place;
  const group = { kind: 'group', target, field, path, prefix, section, options } as const;
  const broken = (message: string): GroupPlan => ({
    ...group,
    fields: [],
    overwritten: [],
    hasDerived: false,
    positions: new Map(),
    defects: [issue('definition', message, { path })],
  });

  const mistake = defect ?? checkClass(target, parents);
  if (mistake) return broken(mistake);
  let probes: Probes;
  try {
    probes = probeLineage(target);
  } catch (error) {
    const reason = scrub(reasonOf(error), []);
    return broken(
      `new ${target.name}() threw (${reason}); use a getter or a computed default for a derived value`,
    );
  }
  const fields = declarationsOf(target).map((declared): FieldPlan => {
    const declaration = isOnPrototype(target, declared.field)
      ? { ...declared, defect: IS_NO_FIELD }
      : declared;
    return declaration.kind === 'variable'
      ? planVariable(declaration, initialOf(declaration, target, probes), place)
      : planNested(declaration, place, [...parents, target]);
  });
  const overwritten = fields.filter(
    (plan) => !isVariable(plan) && hasValues(Reflect.get(probes.get(target)!, plan.field)),
  );
  const positions = new Map(fields.filter(isVariable).map((plan, index) => [plan.field, index]));
  const hasDerived = fields.some(isDerived);
  return { ...group, fields, overwritten, hasDerived, positions, defects: [] };
}

function planNested(
  declaration: Declaration & { kind: 'group' | 'list' },
  outer: Place,
  parents: readonly ConfigClass[],
): GroupPlan | ListPlan {
  const { field, target, defect } = declaration;
  const { naming = screamingSnakeCase } = outer.options;
  const path = `${outer.path}.${field}`;
  const stated = declaration.options.prefix ?? prefixOf(target);
  const prefix = outer.prefix + asPrefix(stated ?? naming(field));
  const statedPrefix = outer.statedPrefix + asPrefix(stated ?? '');

  if (declaration.kind === 'group') {
    const sensitive = outer.sensitive || (declaration.options.sensitive ?? outer.sensitive);
    const place = { ...outer, path, prefix, statedPrefix, sensitive };
    return planGroup(target, declaration, place, parents);
  }
  const { options, isMap } = declaration;
  const planItem = (index: string): GroupPlan => {
    const own = `${prefix}${isMap ? asName(index) : index}_`;
    const at = isMap ? `${path}.${index}` : `${path}[${index}]`;
    const hasForeignPrefix = outer.hasForeignPrefix || isMap;
    const place = { ...outer, path: at, prefix: own, statedPrefix: own, hasForeignPrefix };
    return { ...planGroup(target, { field, defect }, place, parents), itemOf: { list, index } };
  };
  const items = new Map<string, GroupPlan>();
  const item: ListPlan['item'] = (index = isMap ? ANY_NAME : ANY_INDEX) =>
    getOrMake(items, String(index), () => planItem(String(index)));
  const names = isMap && planNames(declaration, prefix, outer);
  const { minLength = 0 } = options;
  const list: ListPlan = { kind: 'list', field, path, prefix, minLength, names, item, defects: [] };
  return list;
}

/** A map's own variable. The names show in every dump, so it is no secret whatever it is called. */
function planNames({ field, owner }: Declaration, prefix: string, place: Place): VariablePlan {
  const description = `The names of the groups ${prefix}${ANY_NAME}_*.`;
  const options = { type: MEMBER_NAMES, required: false, sensitive: false, description };
  const declaration = { kind: 'variable', field, owner, options } as const;
  return planVariable(declaration, NO_INITIAL, { ...place, sensitive: false });
}

function checkClass(target: ConfigClass, parents: readonly ConfigClass[]): string | undefined {
  if (target === undefined) {
    return 'a config class is undefined, as happens in a circular import; move it to a file that does not import its users';
  }
  if (typeof target !== 'function') {
    return 'a config class was expected, not an instance or a value';
  }
  if (parents.includes(target)) {
    const circle = [...parents.slice(parents.indexOf(target)), target].map(({ name }) => name);
    return `classes are nested in a circle (${circle.join(' > ')}); remove one @Nested`;
  }
  if (declarationsOf(target).length === 0) {
    return `${target.name} has no @Env field; decorate its fields with @Env() or @Nested()`;
  }
  return undefined;
}

/** `{ host: 'a' }` or `[{}]`, and not `{}`, `[]` or `new Redis()`, which has the class's own defaults. */
function hasValues(initial: unknown): boolean {
  return isObject(initial) && !isInstance(initial) && Object.keys(initial).length > 0;
}

function isOnPrototype(target: ConfigClass, field: string): boolean {
  return field in target.prototype && !(field in Object.prototype);
}
