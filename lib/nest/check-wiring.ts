import { Scope } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import { issue, type EnvIssue } from '../issue.js';
import { EnvConfigError } from '../report/error.js';
import { failStart } from './fail-start.js';
import {
  findChain,
  overriddenGroups,
  registrationsIn,
  type Registered,
  type Wrapper,
} from './nest-internals.js';
import { OPTIONS, STORE } from './registration.js';

/** Stops the start of an app that wires the module in a way that cannot work. */
export function checkWiring(modules: ModulesContainer): void {
  const registrations = registrationsIn(modules);
  const found = checkRoots(registrations) ?? checkAwaited(registrations);
  if (found) failStart(new EnvConfigError([found]), modules);
}

function checkRoots([first, second]: readonly Registered[]): EnvIssue | undefined {
  const names = ({ classes }: Registered): string =>
    classes.map((target) => target?.name).join(', ');
  if (first?.role === 'feature') {
    const hint = 'Import EnvConfigModule.forRoot([]) in the root module.';
    return mistake(`forFeature([${names(first)}]) has no root`, hint);
  }
  if (first && second && second.role !== 'feature') {
    const message = `forRoot is called twice, with [${names(first)}] and with [${names(second)}]`;
    return mistake(message, 'Call it once, and use forFeature in other modules.');
  }
  return undefined;
}

/** The load waits for the options and for overridden groups, so they must not wait for the load. */
function checkAwaited(registrations: readonly Registered[]): EnvIssue | undefined {
  const options = registrations[0]!.module.providers.get(OPTIONS);
  return [
    options && checkProvider('the factory of forRootAsync', options),
    ...registrations
      .flatMap(overriddenGroups)
      .map((override) => checkProvider(`the override of ${override.name}`, override)),
  ].find(Boolean);
}

function checkProvider(who: string, provider: Wrapper): EnvIssue | undefined {
  const cycle = findChain(provider, ({ inject }) => inject?.includes(STORE) === true);
  if (cycle) {
    const message = `${who} injects ${cycle.join(', which injects ')}, which is not loaded before it`;
    return mistake(message, 'Read what it needs with loadConfig(), from a class of its own.');
  }
  const scoped = findChain(provider, ({ scope }) => scope === Scope.REQUEST)?.at(-1);
  const hint = 'A configuration is loaded once, before any request.';
  return scoped ? mistake(`${who} needs ${scoped}, which is request-scoped`, hint) : undefined;
}

function mistake(message: string, hint: string): EnvIssue {
  return issue('definition', message, { path: 'EnvConfigModule', hint });
}
