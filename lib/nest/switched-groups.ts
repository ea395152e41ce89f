// A group that may be off is the last resort for its class. Nest takes the first provider that it finds,
// so where that is the group's, it gives the value of a stronger one, if there is one.
import type { ModulesContainer } from '@nestjs/core';
import type { ConfigClass } from '../declare/options.js';
import type { Need } from '../hints/needs.js';
import {
  canStandIn,
  injectionsIn,
  overrideOf,
  registrationIn,
  registrationsIn,
  resolveIn,
  type Injection,
  type NestModule,
  type Registered,
} from './nest-internals.js';
import { rootOf, type Registration } from './registration.js';

export class SwitchedGroups {
  #injections?: { readonly size: number; readonly all: readonly Injection[] };

  constructor(private readonly modules: ModulesContainer) {}

  /** The value of the provider that wins over the group of the registration with these `factories`. */
  strongerValue(
    factories: Registration['factories'],
    target: ConfigClass,
  ): Promise<unknown> | undefined {
    const ours = registrationsIn(this.modules).find((one) => one.factories === factories);
    const module = ours && this.#strongerThan(ours, target);
    return module && resolveIn(module, target);
  }

  /**
   * The module with a stronger provider of a group's class: the app's own, then the class as it was
   * registered by itself, then a group that is always on.
   */
  #strongerThan(ours: Registered, target: ConfigClass): NestModule | undefined {
    // Under a prefix, a class and its groups are the importing module's own.
    if (ours.prefix !== undefined) return undefined;
    const all = [...this.modules.values()];
    const users = this.#all().filter((one) => one.target === target && one.from[0] === ours.module);
    // A provider counts only if those who inject the group can see it. `app.get` sees them all.
    const inSight = users.length > 0 ? users.flatMap(({ from }) => from) : all;
    return [
      ...inSight.filter((module) => !registrationIn(module)),
      ...all.filter((module) => isRegisteredIn(registrationIn(module), target)),
      ...inSight.filter((module) => registrationIn(module)?.groups.get(target)?.mayBeOff === false),
    ].find((module) => canStandIn(module, target, ours));
  }

  /** The injections that get `undefined` if a group is off, and are not marked as optional. */
  needs(among?: 'middlewares'): Need[] {
    const switching = registrationsIn(this.modules).filter(({ groups }) =>
      [...groups.values()].some(({ mayBeOff }) => mayBeOff),
    );
    if (switching.length === 0) return [];
    const injections = among ? injectionsIn(this.modules, among) : this.#all();
    return injections.flatMap(({ by, target, isOptional, from }) => {
      const ours = switching.find(({ module }) => module === from[0]);
      if (isOptional || !ours?.groups.get(target)?.mayBeOff || this.#isReplaced(ours, target)) {
        return [];
      }
      return { by, target, root: rootOf(ours, target) };
    });
  }

  /** Whether a group, or a class around it, comes from a test or from a stronger provider. */
  #isReplaced(ours: Registered, target: ConfigClass): boolean {
    const holder = ours.groups.get(target);
    if (overrideOf(ours, target) || (holder?.mayBeOff && this.#strongerThan(ours, target))) {
      return true;
    }
    return holder !== undefined && this.#isReplaced(ours, holder.parent);
  }

  /** The app's injections. They are found again only when a lazily loaded module has joined it. */
  #all(): readonly Injection[] {
    const { size } = this.modules;
    if (this.#injections?.size !== size) {
      this.#injections = { size, all: injectionsIn(this.modules) };
    }
    return this.#injections.all;
  }
}

/** Under a prefix, a class is for the module that imports it, and for no other. */
function isRegisteredIn(registration: Registration | undefined, target: ConfigClass): boolean {
  return registration?.prefix === undefined && registration?.classes.includes(target) === true;
}
