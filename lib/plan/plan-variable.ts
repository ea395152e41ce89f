import type { Declaration } from '../declare/declarations.js';
import type { EnvOptions } from '../declare/options.js';
import { issue, type EnvIssue } from '../issue.js';
import { abandonIfPromise } from '../objects.js';
import { isSecretName } from '../secrets/secret-name.js';
import { rejectionIssue } from '../report/rejection-issue.js';
import type { EnvType, TypeContext } from '../types/env-type.js';
import { isRejection } from '../types/rejection.js';
import { toType } from '../types/to-type.js';
import { inferType } from './infer-type.js';
import { screamingSnakeCase } from './names.js';
import type { PlanOptions, Rule, VariablePlan } from './plan.js';
import { planRules } from './rules.js';

/** What a field takes from the groups around it. */
export interface Place {
  readonly path: string;
  readonly prefix: string;
  readonly sensitive: boolean | undefined;
  readonly options: PlanOptions;
}

/** What a field holds right after `new`. */
export interface Initial {
  readonly value: unknown;
  /** A subclass gave the field an initializer, which wins over the parent's `default`. */
  readonly overrides: boolean;
}

const NEEDS_A_LOAD = Symbol('needs a load');

export function planVariable(
  declaration: Declaration & { kind: 'variable' },
  initial: Initial,
  place: Place,
): VariablePlan {
  const { field, name, options } = declaration;
  const { naming = screamingSnakeCase, separator = ',' } = place.options;
  const key = (options.absolute ? '' : place.prefix) + (name ?? naming(field));
  const names = [key, ...(options.aliases ?? []), ...(options.deprecatedAliases ?? [])];
  const isDerived = name === undefined && naming === screamingSnakeCase;
  const initialized =
    initial.value !== undefined && (options.default === undefined || initial.overrides);

  const sample =
    initial.value ?? [options.default, options.devDefault].find((value) => isSample(value));
  const type: EnvType<unknown> =
    'type' in options ? toType(options.type!) : inferType(declaration, sample, place.options);

  const rules: Rule[] = [];
  const defects: EnvIssue[] = [];
  const variable: VariablePlan = {
    kind: 'variable',
    field,
    path: `${place.path}.${field}`,
    key,
    names,
    type,
    separator,
    options,
    sensitive:
      place.sensitive ||
      (options.sensitive ??
        place.sensitive ??
        looksSecret(isDerived ? names : [...names, field], type)),
    default: initialized ? initial.value : options.default,
    initialized,
    rules,
    defects,
  };

  const mistake = declaration.defect ?? type.defect ?? checkOptions(name, options);
  const { path } = variable;
  if (mistake) return { ...variable, defects: [issue('definition', mistake, { path, key })] };
  try {
    rules.push(...planRules(options, type, (text) => parseNow(variable, text)));
  } catch (error) {
    if (!isRejection(error)) throw error;
    defects.push(rejectionIssue(error, { variable, secret: variable.sensitive }));
  }
  defects.push(...checkDefault(variable, 'default', variable.default));
  defects.push(...checkDefault(variable, 'devDefault', options.devDefault));
  return variable;
}

/** Parses text from a declaration. It gives `undefined` where that takes a file or a promise. */
export function parseNow({ type, key, separator }: VariablePlan, text: string): unknown {
  const settle: TypeContext['settle'] = (_owner, _text, work) => {
    const result = work();
    if (!abandonIfPromise(result)) return result;
    throw NEEDS_A_LOAD;
  };
  try {
    return type.readsFile ? undefined : type.parse(text, { key, separator, settle });
  } catch (error) {
    if (error === NEEDS_A_LOAD) return undefined;
    throw error;
  }
}

/** A text default is parsed, so it says nothing of the type. */
function isSample(value: unknown): boolean {
  return value !== undefined && value !== null && typeof value !== 'string';
}

/** A flag, a duration or a choice of known words is no credential, whatever its name. */
function looksSecret(names: readonly string[], type: EnvType<unknown>): boolean {
  const plain = type.choices || ['boolean', 'duration', 'byteSize', 'port'].includes(type.name);
  return !plain && names.some(isSecretName);
}

function checkOptions(name: string | undefined, options: EnvOptions): string | undefined {
  if (name === '') return "the name is empty; leave it out to derive it from the field's";
  for (const list of ['aliases', 'deprecatedAliases'] as const) {
    if (!Array.isArray(options[list] ?? [])) return `${list} takes an array of names`;
  }
  return undefined;
}

/** A default that cannot work is a mistake now, not on the day that the variable is left unset. */
function checkDefault(variable: VariablePlan, label: string, given: unknown): EnvIssue[] {
  const isNumber = variable.type.kind === 'number' && Number.isFinite(given);
  const text = isNumber ? variable.type.format(given) : given;
  if (typeof text !== 'string') return [];
  try {
    parseNow(variable, text);
    return [];
  } catch (error) {
    if (!isRejection(error)) throw error;
    const found = rejectionIssue(error, { variable, secret: variable.sensitive, text });
    const hint = text === '' ? 'For a field that may stay unset, use required: false.' : found.hint;
    return [issue('definition', `${label} ${found.message}`, { ...found, hint })];
  }
}
