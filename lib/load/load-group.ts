import {
  ANY_INDEX,
  variablesOf,
  type FieldPlan,
  type GroupPlan,
  type ListPlan,
  type VariablePlan,
} from '../plan/plan.js';
import { readingOf, unread, type VariableStatus } from '../record/reading.js';
import { assertSynchronous } from '../types/rejection.js';
import { checkGroup, reportThrow } from './check-group.js';
import { checkList } from './check-list.js';
import { Draft } from './draft.js';
import { loadVariable } from './load-variable.js';
import type { Pass } from './pass.js';

/** The value of a field that holds groups. An unsound one is still there for conditions to read. */
interface Outcome {
  readonly value: unknown;
  readonly sound: boolean;
}

/** Loads one class: its variables and groups, then what depends on them, then its checks. */
export function loadGroup(plan: GroupPlan, pass: Pass): Outcome {
  if (plan.defects.length > 0) return { value: undefined, sound: false };
  const draft = new Draft(plan);
  const firstReading = pass.readings.length;

  const gated: GroupPlan[] = [];
  const undecided: VariablePlan[] = [];
  for (const field of plan.fields) {
    if (field.kind === 'variable') {
      const reading = loadVariable(field, draft.initial(field), pass);
      const { required = true } = field.options;
      draft.readings.push(reading);
      draft.set(field.field, reading.value);
      if (reading.status === 'ok') continue;
      if (reading.status !== 'unset') spoil(draft, field, pass);
      else if (typeof required === 'function') undecided.push(field);
      else if (required) demand(draft, field, pass);
    } else if (field.kind === 'group' && field.options.when) {
      draft.set(field.field, undefined);
      gated.push(field);
    } else {
      const outcome = field.kind === 'list' ? loadList(field, pass) : loadNested(field, pass);
      place(draft, field, outcome, pass);
    }
  }

  for (const group of gated) {
    const wanted = ask(group.options.when!, draft, group, pass);
    if (wanted) place(draft, group, loadNested(group, pass), pass);
    else skip(group, wanted === false ? 'skipped' : 'unchecked', pass);
  }
  for (const variable of undecided) {
    const wanted = ask(variable.options.required as Condition, draft, variable, pass);
    if (wanted) demand(draft, variable, pass);
  }

  draft.seal();
  checkGroup(draft, firstReading, pass);
  return { value: draft.instance, sound: draft.sound };
}

type Condition = (config: unknown) => boolean;

/** Asks a condition. It has no answer if it threw, or if it read a field that had failed. */
function ask(
  condition: Condition,
  draft: Draft,
  field: FieldPlan,
  pass: Pass,
): boolean | undefined {
  const before = pass.spoiledReads;
  try {
    const answer = condition(draft.instance);
    assertSynchronous(answer);
    if (pass.spoiledReads === before) return Boolean(answer);
  } catch (error) {
    if (pass.spoiledReads === before) reportThrow('its condition', error, field.path, pass);
  }
  spoil(draft, field, pass);
  return undefined;
}

function spoil(draft: Draft, { field }: FieldPlan, pass: Pass): void {
  draft.spoil(field, () => void pass.spoiledReads++);
}

function demand(draft: Draft, variable: VariablePlan, pass: Pass): void {
  const { incomplete } = pass.sources.log;
  readingOf(draft, variable.field)!.status = incomplete ? 'unchecked' : 'missing';
  if (!incomplete) pass.findings.push(variable);
  spoil(draft, variable, pass);
}

function place(draft: Draft, field: FieldPlan, { value, sound }: Outcome, pass: Pass): void {
  draft.set(field.field, value);
  draft.sound &&= sound;
  if (!sound && value === undefined) spoil(draft, field, pass);
}

function loadNested(plan: GroupPlan, pass: Pass): Outcome {
  if (pass.replaced.has(plan.target)) return { value: pass.replaced.get(plan.target), sound: true };
  if (plan.options.required !== false || isSet(plan, pass)) return loadGroup(plan, pass);
  for (const variable of skip(plan, 'skipped', pass)) pass.unset.push(variable);
  return { value: undefined, sound: true };
}

function isSet(plan: GroupPlan, { catalog, resolver }: Pass): boolean {
  const variables = variablesOf(plan, (list) => catalog.items(list));
  try {
    return variables.some((variable) => resolver.find(variable));
  } catch {
    // One is set, and loading the group says what is wrong with it.
    return true;
  }
}

function skip(plan: GroupPlan, status: VariableStatus, pass: Pass): VariablePlan[] {
  const variables = variablesOf(plan);
  for (const variable of variables) pass.readings.push(unread(variable, status));
  return variables;
}

function loadList(list: ListPlan, pass: Pass): Outcome {
  if (list.item(ANY_INDEX).defects.length > 0) return { value: undefined, sound: false };
  const items = pass.catalog.items(list).map((item) => loadGroup(item, pass));
  if (!checkList(list, pass)) return { value: undefined, sound: false };
  const value = Object.freeze(items.map((item) => item.value));
  return { value, sound: items.every((item) => item.sound) };
}
