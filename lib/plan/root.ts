import type { ConfigClass } from '../declare/options.js';
import { getOrMake, isObject, ownOrMake } from '../objects.js';

const PREFIXED = Symbol.for('nestjs-envconfig.prefixed');
const ROOTS = Symbol.for('nestjs-envconfig.roots');

/** A class under the prefix that `forFeature` gave it. */
interface Prefixed {
  readonly [PREFIXED]: true;
  readonly target: ConfigClass;
  readonly prefix: string;
}

/** What is loaded by itself, and not as a group of another class. */
export type Root = ConfigClass | Prefixed;

/** One class under one prefix always gives the same root, so that roots can be compared. */
export function toRoot(target: ConfigClass, prefix: string | undefined): Root {
  if (prefix === undefined || typeof target !== 'function') return target;
  // They are kept on the class, as a library may use the CommonJS build in an app that uses the other.
  const byPrefix = ownOrMake(target, ROOTS, () => new Map<string, Prefixed>());
  return getOrMake(byPrefix, prefix, () => ({ [PREFIXED]: true, target, prefix }));
}

export function partsOfRoot(root: Root): { target: ConfigClass; prefix?: string } {
  return isObject(root) && PREFIXED in root ? root : { target: root };
}

/** As reports and dumps show it: `AppConfig`, `StorageConfig(BACKUP_)`. */
export function nameOfRoot(root: Root): string {
  const { target, prefix } = partsOfRoot(root);
  if (typeof target !== 'function') return '';
  return (target.name || '(anonymous)') + (prefix === undefined ? '' : `(${prefix})`);
}
