// Which nested classes can be injected. This reads the declarations, and not a plan: providers must be
// listed when `forRoot` is called, and a plan would run the classes' initializers then.
import { declarationsOf } from '../declare/declarations.js';
import type { ConfigClass, NestedOptions } from '../declare/options.js';

/** Where a nested class is found: the class that holds it, and the field. */
interface Holder {
  readonly parent: ConfigClass;
  readonly field: string;
  /** It, or a group around it, is optional or has a `when`. */
  readonly mayBeOff: boolean;
}

export interface NestedClasses {
  /** Those that are injectable, as they stand in one place, and in no list. */
  readonly groups: ReadonlyMap<ConfigClass, Holder>;
  /** The others, with their places: `App.primary`, `App.upstreams[]`. */
  readonly repeated: ReadonlyMap<ConfigClass, readonly string[]>;
}

export function nestedClassesOf(classes: readonly ConfigClass[]): NestedClasses {
  const groups = new Map<ConfigClass, Holder>();
  const repeated = new Map<ConfigClass, string[]>();
  const visit = (above: readonly ConfigClass[], path: string, parentMayBeOff: boolean): void => {
    const parent = above.at(-1)!;
    for (const declaration of declarationsOf(parent)) {
      if (declaration.kind === 'variable' || typeof declaration.target !== 'function') continue;
      const { target, field, kind } = declaration;
      const { required, when } = declaration.options as NestedOptions;
      const mayBeOff = parentMayBeOff || required === false || when !== undefined;
      const place = `${path}.${field}${kind === 'group' ? '' : '[]'}`;
      groups.set(target, { parent, field, mayBeOff });
      repeated.set(target, [...(repeated.get(target) ?? []), place]);
      if (!above.includes(target)) visit([...above, target], place, mayBeOff);
    }
  };
  for (const root of classes) visit([root], root?.name, false);

  // So far each class is in both maps. One that is also registered by itself belongs in neither.
  for (const [target, [first, second]] of repeated) {
    const isSingle = !second && !first!.includes('[]');
    if (!isSingle || classes.includes(target)) groups.delete(target);
    if (isSingle || classes.includes(target)) repeated.delete(target);
  }
  return { groups, repeated };
}

/** Why a class that stands in several places is not injectable. */
export function ambiguity({ name }: ConfigClass, places: readonly string[]): string {
  return `${name} is ambiguous, as it is nested at ${places.join(' and ')}. Take the class that holds it, and read its field.`;
}
