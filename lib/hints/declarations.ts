// Mistakes in the classes themselves, which need no value to be seen.
import { loadedStorage } from '../class-transformer.cjs';
import { prefixOf } from '../declare/declarations.js';
import type { ConfigClass } from '../declare/options.js';
import { isVariable, variablesOf, type GroupPlan, type RootPlan } from '../plan/plan.js';
import type { Warning } from '../report/warning.js';
import { FIELD_OPTIONS, unknownOptions } from './options.js';

/** What class-validator keeps on the global object, once some class has used its decorators. */
interface ValidatorStorage {
  getTargetValidationMetadatas(
    target: ConfigClass,
    schema: string,
    always: boolean,
    strictGroups: boolean,
  ): { propertyName: string }[];
}

const PLAIN_TO_CLASS = 0;

const cache = new WeakMap<RootPlan, readonly Warning[]>();

export function declarationWarnings(plans: readonly RootPlan[], hasValidator: boolean): Warning[] {
  const warnings = plans.flatMap((plan) => {
    if (!cache.has(plan)) cache.set(plan, [...ignoredOptions(plan), ...ignoredTransforms(plan)]);
    return cache.get(plan)!;
  });
  return [...warnings, ...nestedRoots(plans), ...(hasValidator ? [] : ignoredValidators(plans))];
}

function ignoredOptions({ all }: RootPlan): Warning[] {
  return all.flatMap(({ kind, path, options }) =>
    unknownOptions(path, options, FIELD_OPTIONS[kind]),
  );
}

function ignoredTransforms(plan: RootPlan): Warning[] {
  const storage = loadedStorage();
  if (!storage) return [];
  return groupsOf([plan]).flatMap(({ target, fields }) =>
    fields
      .filter(
        ({ field }) => storage.findTransformMetadatas(target, field, PLAIN_TO_CLASS).length > 0,
      )
      .map(({ path }) => ({
        code: 'declaration' as const,
        text: `${path} has @Transform, which a load does not run. Use type: t.custom(name, parse), or toPlainOnly: true if it is for output.`,
      })),
  );
}

function ignoredValidators(plans: readonly RootPlan[]): Warning[] {
  const storage = Reflect.get(globalThis, 'classValidatorMetadataStorage') as
    ValidatorStorage | undefined;
  if (typeof storage?.getTargetValidationMetadatas !== 'function') return [];
  const paths = groupsOf(plans).flatMap(({ target, fields }) => {
    // A class may hand itself to class-validator.
    if (/\bthis\s*[,)]/.test(String(target.prototype.validateEnv))) return [];
    const decorated = storage.getTargetValidationMetadatas(target, '', true, false);
    return fields
      .filter(
        (plan) =>
          isVariable(plan) && decorated.some(({ propertyName }) => propertyName === plan.field),
      )
      .map(({ path }) => path);
  });
  if (paths.length === 0) return [];
  const others = paths.length > 1 ? ` and ${paths.length - 1} more fields have` : ' has';
  return [
    {
      code: 'declaration',
      text: `${paths[0]}${others} decorators of class-validator, which nothing runs. Pass the option validator: validateSync.`,
    },
  ];
}

/** A class that is given to `forRoot`, and is also nested in another under a prefix of that one's. */
function nestedRoots(plans: readonly RootPlan[]): Warning[] {
  if (plans.length < 2) return [];
  const nested = new Map(
    groupsOf(plans).flatMap((group) => (group.field ? [[group.target, group]] : [])),
  );
  return plans.flatMap((root) => {
    const group = nested.get(root.target);
    const isMeant = prefixOf(root.target) !== undefined && group?.options.prefix !== undefined;
    if (!group || group.prefix === root.prefix || isMeant) return [];
    const others = variablesOf(group);
    const pairs = variablesOf(root)
      .map(({ key }, index) => [key, others[index]?.key] as const)
      .filter(([own, other]) => own !== other);
    if (pairs.length === 0) return [];
    const list = (side: 0 | 1): string =>
      pairs
        .slice(0, 3)
        .map((pair) => pair[side])
        .join(', ');
    const text = `${root.path} is registered by itself, where it reads ${list(0)}, while ${group.path} reads ${list(1)}. Take it out of forRoot or forFeature, as a nested class is injectable, or give it @EnvPrefix('${group.prefix}').`;
    return [{ code: 'declaration' as const, text, explains: pairs.map(([own]) => own) }];
  });
}

function groupsOf(plans: readonly RootPlan[]): GroupPlan[] {
  return plans.flatMap(({ all }) =>
    all.filter((plan): plan is GroupPlan => plan.kind === 'group' && plan.defects.length === 0),
  );
}
