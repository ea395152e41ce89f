import type { ModulesContainer } from '@nestjs/core';
import type { ConfigClass } from '../declare/options.js';
import { asPrefix } from '../plan/names.js';
import { nameOfRoot, partsOfRoot, type Root } from '../plan/root.js';
import { ambiguity } from './nested-classes.js';
import { overrideOf, registrationsIn, type Registered } from './nest-internals.js';
import { rootOf, rootsOf, type Registration } from './registration.js';

/** The configs of one app: what injecting each class gives, be it loaded, nested or overridden. */
export class Instances {
  readonly loaded = new Map<Root, object>();
  /** The registrations that have made themselves known, for a Nest whose modules cannot be searched. */
  readonly known: Registration[] = [];

  constructor(private readonly modules: ModulesContainer) {}

  /** It changes when a lazily loaded module adds a class. */
  get revision(): number {
    return this.known.length + this.loaded.size;
  }

  registrations(): Registered[] {
    const found = registrationsIn(this.modules);
    return found.length > 0 ? found : this.known;
  }

  /** One for each class that was given to `forRoot` or `forFeature`, and for each of its prefixes. */
  all(): { name: string; config: object | undefined }[] {
    const registrations = this.registrations();
    return rootsOf(registrations).map((root) => {
      const { target, prefix } = partsOfRoot(root);
      const own = registrations.find(
        (one) => one.prefix === prefix && one.classes.includes(target),
      )!;
      return { name: nameOfRoot(root), config: this.#providedBy(own, target) };
    });
  }

  /** It throws where there is none, or where the class alone does not say which. */
  get(target: ConfigClass, prefix: string | undefined): object {
    const all = this.registrations();
    const having = all.filter(({ factories }) => factories.has(target));
    const prefixes = [...new Set(having.map((one) => one.prefix))];
    const only = prefixes.length === 1 ? prefixes[0] : undefined;
    const wanted = prefix === undefined ? only : asPrefix(prefix);
    const candidates = having.filter((one) => one.prefix === wanted);
    const alwaysOn = candidates.find(({ groups }) => !groups.get(target)?.mayBeOff);
    for (const candidate of alwaysOn ? [alwaysOn] : candidates) {
      const config = this.#providedBy(candidate, target);
      if (config) return config;
    }

    const name = target?.name;
    const known = prefixes.filter((one) => one !== undefined);
    if (candidates.length === 0 && known.length > 0) {
      const problem = prefix === undefined ? 'is ambiguous, as it' : `has no prefix ${prefix}. It`;
      throw new Error(
        `${name} ${problem} is loaded under ${known.join(' and ')}. Say which, as in get(${name}, { prefix: '${known[0]}' }).`,
      );
    }
    const places = all.map(({ repeated }) => repeated.get(target)).find(Boolean);
    if (places && having.length === 0) throw new Error(ambiguity(target, places));
    throw new Error(
      `${name} is not loaded. Give it to EnvConfigModule.forRoot or forFeature, or nest it once in a class that is. A group that is off is not loaded either.`,
    );
  }

  #providedBy(registration: Registered, target: ConfigClass): object | undefined {
    const override = overrideOf(registration, target);
    if (override) return override.instance as object;
    const holder = registration.groups.get(target);
    if (!holder) return this.loaded.get(rootOf(registration, target));
    return Reflect.get(this.#providedBy(registration, holder.parent) ?? {}, holder.field);
  }
}
