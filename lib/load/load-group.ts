import { watchInitializers } from '../hints/initializers.js';
import {
  ANY_INDEX,
  variablesOf,
  type FieldPlan,
  type GroupPlan,
  type ListPlan,
  type VariablePlan,
} from '../plan/plan.js';
import { readingOf, unread, type Reading, type VariableStatus } from '../record/reading.js';
import { assertSynchronous } from '../types/rejection.js';
import { checkGroup } from './check-group.js';
import { checkList } from './check-list.js';
import { isSwitchedOn } from '../sources/switch.js';
import { Draft } from './draft.js';
import { loadVariable, takeComputed } from './load-variable.js';
import type { Pass } from './pass.js';
import { askUser } from './user-code.js';

/** The value of a field that holds groups. An unsound one is still there for conditions to read. */
interface Outcome {
  readonly value: unknown;
  readonly sound: boolean;
}

type Condition = (config: unknown) => boolean;

/** Loads one class: its variables and groups, then what depends on them, then its checks. */
export function loadGroup(plan: GroupPlan, pass: Pass): Outcome {
  if (plan.defects.length > 0) return { value: undefined, sound: false };
  const draft = new Draft(plan);
  const findStale = watchInitializers(plan, draft.instance);
  const firstReading = pass.readings.length;

  const gated: GroupPlan[] = [];
  for (const field of plan.fields) {
    if (field.kind === 'variable') addVariable(field, draft, pass);
    else if (field.kind === 'group' && field.options.when) {
      draft.set(field.field, undefined);
      gated.push(field);
    } else {
      place(
        draft,
        field,
        field.kind === 'list' ? loadList(field, pass) : loadNested(field, pass),
        pass,
      );
    }
  }
  // Computed defaults wait already, so they come first.
  for (const group of gated) draft.defer(group.field, () => addGated(group, draft, pass));
  draft.finishAll();

  for (const { status, variable } of draft.readings) {
    const { required } = variable.options;
    if (status !== 'unset' || typeof required !== 'function') continue;
    if (ask(required, draft, variable, pass)) demand(draft, variable, pass);
  }

  draft.seal();
  if (findStale && draft.sound) pass.slips.push(...findStale(draft));
  checkGroup(draft, firstReading, pass);
  return { value: draft.instance, sound: draft.sound };
}

function addVariable(variable: VariablePlan, draft: Draft, pass: Pass): void {
  const computed = loadVariable(variable, draft, pass);
  const reading = draft.readings.at(-1)!;
  if (!computed) return placeReading(draft, reading, pass);
  draft.set(variable.field, undefined);
  draft.defer(variable.field, () => {
    takeComputed(reading, computed, draft, pass);
    placeReading(draft, reading, pass);
  });
}

function placeReading(draft: Draft, { variable, value, status }: Reading, pass: Pass): void {
  draft.set(variable.field, value);
  if (status === 'ok') return;
  const { required = true } = variable.options;
  if (status !== 'unset') spoil(draft, variable, pass);
  else if (required && typeof required !== 'function') demand(draft, variable, pass);
}

function addGated(group: GroupPlan, draft: Draft, pass: Pass): void {
  const wanted = ask(group.options.when!, draft, group, pass);
  if (wanted) place(draft, group, loadNested(group, pass), pass);
  else skip(group, wanted === false ? 'skipped' : 'unchecked', pass);
}

/** Asks a condition. A computed default may have called for it before all its siblings are filled. */
function ask(
  condition: Condition,
  draft: Draft,
  field: FieldPlan,
  pass: Pass,
): boolean | undefined {
  const answer = askUser('its condition', field.path, pass, () => {
    const given = draft.readings.some(({ variable }) => variable.computes)
      ? draft.ask(condition)
      : condition(draft.instance);
    assertSynchronous(given);
    return Boolean(given);
  });
  if (answer === undefined) spoil(draft, field, pass);
  return answer;
}

function spoil(draft: Draft, field: FieldPlan, pass: Pass): void {
  draft.spoil(field.field, () => {
    pass.spoiledReads++;
    return pass.placeholder?.(field);
  });
}

function demand(draft: Draft, variable: VariablePlan, pass: Pass): void {
  const { incomplete } = pass.log;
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
  if (plan.options.required !== false || isSwitchedOn(plan, pass)) return loadGroup(plan, pass);
  for (const variable of skip(plan, 'skipped', pass)) pass.unset.push(variable);
  pass.off.push(plan);
  return { value: undefined, sound: true };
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
