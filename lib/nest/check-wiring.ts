import type { ModulesContainer } from '@nestjs/core';
import { issue, type EnvIssue } from '../issue.js';
import { EnvConfigError } from '../report/error.js';
import { failStart, logError } from './logging.js';
import {
  chainFrom,
  injectionsIn,
  listedConfigs,
  overriddenGroups,
  registrationIn,
  registrationsIn,
  type Registered,
} from './nest-internals.js';
import { ambiguity } from './nested-classes.js';
import { LAYOUT, OPTIONS } from './registration.js';

/** Stops the start of an app that wires the module so that no load can even begin. */
export function checkWiring(modules: ModulesContainer): void {
  const registrations = registrationsIn(modules);
  const found =
    checkRoots(registrations) ??
    registrations.map(checkAwaited).find(Boolean) ??
    checkAmbiguous(registrations, modules);
  if (found) failStart(new EnvConfigError([found]), modules);
}

/** Config classes that Nest would construct itself, with no values. These join the load's report. */
export function listedIssues(modules: ModulesContainer): EnvIssue[] {
  return listedConfigs(modules).map(({ module, name }) => {
    const message = `it is in the providers of ${module}, so Nest builds a second one there, with no values`;
    const hint = `Take it out of providers, and give it to EnvConfigModule.forRoot, or import EnvConfigModule.forFeature([${name}]) in ${module}.`;
    return issue('definition', message, { path: name, hint });
  });
}

function checkRoots(registrations: readonly Registered[]): EnvIssue | undefined {
  const names = ({ classes }: Registered): string =>
    classes.map((target) => target?.name).join(', ');
  const foreign = registrations.find(({ layout }) => layout !== LAYOUT);
  if (foreign) {
    const message = `[${names(foreign)}] is registered by another version of nestjs-envconfig`;
    return mistake(message, 'Install one version: npm ls nestjs-envconfig shows who has which.');
  }
  const [first, second] = registrations;
  if (first && !first.rootState) {
    const hint = 'Import EnvConfigModule.forRoot([]) in the root module.';
    return mistake(`forFeature([${names(first)}]) has no root`, hint);
  }
  if (first && second?.rootState) {
    const message = `forRoot is called twice, with [${names(first)}] and with [${names(second)}]`;
    return mistake(message, 'Call it once, and use forFeature in other modules.');
  }
  return undefined;
}

/** The load waits for the options and for overridden groups, so they must not wait for the load. */
function checkAwaited(registration: Registered): EnvIssue | undefined {
  for (const token of [OPTIONS, ...overriddenGroups(registration)] as const) {
    const who = token === OPTIONS ? 'the factory of forRootAsync' : `the override of ${token.name}`;
    const cycle = chainFrom(registration, token, 'load');
    if (cycle) {
      const message = `${who} injects ${cycle.join(', which injects ')}, which is not loaded before it`;
      return mistake(message, 'Read what it needs with loadConfig(), from a class of its own.');
    }
    const scoped = chainFrom(registration, token, 'request')?.at(-1);
    const hint = 'A configuration is loaded once, before any request.';
    if (scoped) return mistake(`${who} needs ${scoped}, which is request-scoped`, hint);
  }
  return undefined;
}

/** An injection by a class that stands for more than one instance. */
function checkAmbiguous(
  registrations: readonly Registered[],
  modules: ModulesContainer,
): EnvIssue | undefined {
  if (!registrations.some(({ repeated, prefix }) => repeated.size > 0 || prefix !== undefined)) {
    return undefined;
  }
  for (const { by, target, isOptional, from, imported } of injectionsIn(modules)) {
    const places = registrations.map(({ repeated }) => repeated.get(target)).find(Boolean);
    // Nest is about to fail with "can't resolve dependencies", so this only logs the reason. A provider
    // of ours that threw it would hide one that the app has for the class.
    if (places && from.length === 0 && !isOptional) {
      logError(`${by} cannot be built: ${ambiguity(target, places)}`);
    }

    const prefixes = new Set(imported.flatMap((module) => registrationIn(module)?.prefix ?? []));
    const taken = registrationIn(from[0]);
    if (!taken || prefixes.add(taken.prefix ?? 'no prefix').size < 2) continue;
    const message = `${by} injects ${target.name}, which its module imports under ${[...prefixes].join(' and ')}`;
    return mistake(message, 'Give each prefix a module of its own.');
  }
  return undefined;
}

function mistake(message: string, hint: string): EnvIssue {
  return issue('definition', message, { path: 'EnvConfigModule', hint });
}
