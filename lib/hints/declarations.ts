// Mistakes in the classes themselves, which need no value to be seen.
import { loadedStorage } from '../class-transformer.cjs';
import { prefixOf } from '../declare/declarations.js';
import { getOrMake } from '../objects.js';
import { isVariable, variablesOf, type GroupPlan, type RootPlan } from '../plan/plan.js';
import type { LoadRecord } from '../record/record.js';
import type { Warning } from '../report/warning.js';

/** What class-validator keeps on the global object, once some class has used its decorators. */
interface ValidatorStorage {
  getTargetValidationMetadatas?(...filters: unknown[]): { propertyName: string }[];
}

const VALIDATOR_STORAGE = 'classValidatorMetadataStorage';
const PLAIN_TO_CLASS = 0;

/** Asking for class-transformer's storage walks `require.cache`, so it is done once for a plan. */
const cache = new WeakMap<RootPlan, readonly Warning[]>();

export function declarationWarnings({ resolver, options }: LoadRecord): Warning[] {
  const { plans } = resolver.catalog;
  const own = plans.flatMap((plan) =>
    getOrMake(cache, plan, () => [...ignoredInitializers(plan), ...ignoredTransforms(plan)]),
  );
  return [...own, ...nestedRoots(plans), ...(options.validator ? [] : ignoredValidators(plans))];
}

function ignoredInitializers(plan: RootPlan): Warning[] {
  return groupsOf([plan])
    .flatMap(({ overwritten }) => overwritten)
    .map(({ path }) => {
      const text = `${path} has an initializer, which a load does not use. Give the defaults to the fields of the nested class, or of a subclass of it.`;
      return { code: 'declaration', name: path, text };
    });
}

function ignoredTransforms(plan: RootPlan): Warning[] {
  const storage = loadedStorage();
  if (!storage) return [];
  return groupsOf([plan]).flatMap(({ target, fields }) =>
    fields.flatMap(({ field, path }) => {
      if (storage.findTransformMetadatas(target, field, PLAIN_TO_CLASS).length === 0) return [];
      const text = `${path} has @Transform, which a load does not run. Use type: t.custom(name, parse), or toPlainOnly: true if it is for output.`;
      return { code: 'declaration', text } as const;
    }),
  );
}

function ignoredValidators(plans: readonly RootPlan[]): Warning[] {
  const storage: ValidatorStorage | undefined = Reflect.get(globalThis, VALIDATOR_STORAGE);
  if (!storage?.getTargetValidationMetadatas) return [];
  const [first, ...others] = groupsOf(plans).flatMap(({ target, fields }) => {
    // A class may hand itself to class-validator.
    if (/\bthis\s*[,)]/.test(String(target.prototype.validateEnv))) return [];
    const decorators = storage.getTargetValidationMetadatas!(target, '', true, false);
    const decorated = new Set(decorators.map(({ propertyName }) => propertyName));
    return fields.filter((plan) => isVariable(plan) && decorated.has(plan.field));
  });
  if (!first) return [];
  const have = others.length > 0 ? `and ${others.length} more fields have` : 'has';
  const text = `${first.path} ${have} decorators of class-validator, which nothing runs. Pass the option validator: validateSync.`;
  return [{ code: 'declaration', text }];
}

/** A class that is given to `forRoot`, and is also nested in another under a prefix of that one's. */
function nestedRoots(plans: readonly RootPlan[]): Warning[] {
  if (plans.length < 2) return [];
  const nested = new Map(
    groupsOf(plans).flatMap((group) => (group.field ? [[group.target, group]] : [])),
  );
  const keysOf = (plan: GroupPlan): string[] => variablesOf(plan).map(({ key }) => key);
  return plans.flatMap((root) => {
    const group = root.root === root.target ? nested.get(root.target) : undefined;
    const isMeant = prefixOf(root.target) !== undefined && group?.options.prefix !== undefined;
    if (!group || group.prefix === root.prefix || isMeant) return [];
    const [rootKeys, groupKeys] = [keysOf(root), keysOf(group)];
    const own = rootKeys.filter((key, index) => key !== groupKeys[index]);
    const theirs = groupKeys.filter((key, index) => key !== rootKeys[index]);
    if (own.length === 0) return [];
    const text = `${root.path} is registered by itself, where it reads ${own.slice(0, 3).join(', ')}, while ${group.path} reads ${theirs.slice(0, 3).join(', ')}. Take it out of forRoot or forFeature, as a nested class is injectable, or give it @EnvPrefix('${group.prefix}').`;
    return [{ code: 'declaration' as const, text, explains: own }];
  });
}

function groupsOf(plans: readonly RootPlan[]): GroupPlan[] {
  return plans.flatMap(({ all }) =>
    all.filter((plan): plan is GroupPlan => plan.kind === 'group' && plan.defects.length === 0),
  );
}
