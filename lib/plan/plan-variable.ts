import type { Declaration } from '../declare/declarations.js';
import type { ConfigClass, EnvOptions } from '../declare/options.js';
import { issue, type EnvIssue } from '../issue.js';
import { abandonIfPromise } from '../objects.js';
import { guessFromName } from '../secrets/secret-name.js';
import { rejectionIssue } from '../report/rejection-issue.js';
import { isPlainType, leafOf, type EnvType, type TypeContext } from '../types/env-type.js';
import { isRejection } from '../types/rejection.js';
import { toType } from '../types/to-type.js';
import { isComputed } from './computed.js';
import { inferType, recordedType } from './infer-type.js';
import { fileNameOf, screamingSnakeCase } from './names.js';
import type { PlanOptions, Rule, VariablePlan } from './plan.js';
import { hasRules, planRules } from './rules.js';

/** What a field takes from the groups around it. */
export interface Place {
  readonly path: string;
  readonly prefix: string;
  /** The part of `prefix` that was written, and not derived from the names of fields. */
  readonly statedPrefix: string;
  readonly section: string;
  readonly sensitive: boolean | undefined;
  /** A name of the operator's is in `prefix`, and must not unmask a field, as `public` would a key. */
  readonly isInMap?: boolean;
  readonly options: PlanOptions;
}

/** What a field holds right after `new`. */
export interface Initial {
  readonly value: unknown;
  /** The parent class that gave it, if the class itself did not. */
  readonly from: ConfigClass | undefined;
  /** A subclass gave the field an initializer, which wins over the parent's `default`. */
  readonly overrides: boolean;
}

const NONE: readonly string[] = [];
const NO_RULES: readonly Rule[] = [];
const NEEDS_A_LOAD = Symbol('needs a load');

export function planVariable(
  declaration: Declaration & { kind: 'variable' },
  initial: Initial,
  place: Place,
): VariablePlan {
  const { field, name, options } = declaration;
  const { naming = screamingSnakeCase, separator = ',' } = place.options;
  const ownName = name ?? naming(field);
  const key = options.absolute ? ownName : place.prefix + ownName;
  const names = [key].concat(options.aliases ?? NONE, options.deprecatedAliases ?? NONE);
  const isDerived = name === undefined && naming === screamingSnakeCase;
  const takesInitial = options.default === undefined || initial.overrides;

  const sample = initial.value ?? sampleOf(options.default) ?? sampleOf(options.devDefault);
  const type: EnvType<unknown> =
    'type' in options ? toType(options.type!) : inferType(declaration, sample, place.options);
  const secrecy = secrecyOf(
    isDerived && !place.isInMap ? names : [...names, field],
    type,
    options,
    place,
  );

  const defects: EnvIssue[] = [];
  const devDefects: EnvIssue[] = [];
  const variable = {
    kind: 'variable',
    field,
    path: `${place.path}.${field}`,
    key,
    names,
    fileNames: secrecy.readsFiles || place.sensitive ? names.map(fileNameOf) : NONE,
    bareKey: name === undefined || options.absolute ? undefined : bareKeyOf(name, place),
    section: place.section,
    type,
    separator,
    options,
    sensitive: secrecy.sensitive || place.sensitive === true,
    secretBy: secrecy.sensitive ? secrecy.by : undefined,
    default: takesInitial ? initial.value : options.default,
    takesInitial,
    initialFrom: initial.from,
    computes: isComputed(declaration, type),
    holdsFunction: type.open === true && recordedType(declaration) === Function,
    rules: NO_RULES,
    defects,
    devDefects,
  } satisfies VariablePlan;

  const mistake = declaration.defect ?? type.defect ?? checkOptions(name, options);
  const { path } = variable;
  if (mistake) return { ...variable, defects: [issue('definition', mistake, { path, key })] };
  try {
    if (hasRules(options)) {
      variable.rules = planRules(options, type, (text) => parseNow(variable, text));
    }
  } catch (error) {
    if (!isRejection(error)) throw error;
    defects.push(rejectionIssue(error, { variable, secret: variable.sensitive }));
  }
  checkDefault(variable, 'default', variable.default, defects);
  // A parser of the user's may need what only a developer's machine has.
  if (!leafOf(type).open) checkDefault(variable, 'devDefault', options.devDefault, devDefects);
  return variable;
}

/** Parses text from a declaration. It gives `undefined` where that takes a file or a promise. */
function parseNow({ type, key, separator, options }: VariablePlan, text: string): unknown {
  const settle: TypeContext['settle'] = (_owner, _text, work) => {
    const result = work();
    if (!abandonIfPromise(result)) return result;
    throw NEEDS_A_LOAD;
  };
  try {
    return type.readsFile
      ? undefined
      : type.parse(text, { key, separator, verbatim: options.verbatim, settle });
  } catch (error) {
    if (error === NEEDS_A_LOAD) return undefined;
    throw error;
  }
}

/** The same, and `undefined` for a text that the type refuses. */
export function tryParse(variable: VariablePlan, text: string): unknown {
  try {
    return parseNow(variable, text);
  } catch {
    return undefined;
  }
}

/** Text is parsed and a function is called, so they say nothing of the type. */
function sampleOf(value: unknown): unknown {
  return typeof value === 'string' || typeof value === 'function' ? undefined : value;
}

/** Whether a field is masked for reasons of its own, and whether it then also reads `NAME_FILE`. */
function secrecyOf(
  names: readonly string[],
  type: EnvType<unknown>,
  options: EnvOptions,
  place: Place,
): { sensitive: boolean; readsFiles: boolean; by?: VariablePlan['secretBy'] } {
  const stated =
    type.secret ||
    leafOf(type).secret ||
    (options.sensitive ?? (place.sensitive === false ? false : undefined));
  if (stated !== undefined) return { sensitive: stated, readsFiles: stated, by: 'declaration' };
  if (isPlainType(type)) return { sensitive: false, readsFiles: false };
  let sensitive = false;
  let readsFiles = false;
  for (const name of names) {
    const guess = guessFromName(name, type.kind === 'number');
    sensitive ||= guess.masks && !type.choices;
    readsFiles ||= guess.readsFile;
  }
  return { sensitive, readsFiles, by: 'name' };
}

/** `@Env('DB_HOST')` reads `DATABASE_DB_HOST` in a group `database`, and `DB_DB_HOST` under `DB_`. */
function bareKeyOf(name: string, { prefix, statedPrefix }: Place): string | undefined {
  if (prefix !== statedPrefix) return statedPrefix + name;
  const [first] = /^[^_]+_/.exec(name) ?? [];
  return first && `_${prefix}`.endsWith(`_${first}`)
    ? prefix.slice(0, -first.length) + name
    : undefined;
}

function checkOptions(name: string | undefined, options: EnvOptions): string | undefined {
  if (name === '') return "the name is empty; leave it out to derive it from the field's";
  if (!Array.isArray(options.aliases ?? NONE)) return 'aliases takes an array of names';
  if (!Array.isArray(options.deprecatedAliases ?? NONE)) {
    return 'deprecatedAliases takes an array of names';
  }
  return undefined;
}

/** A default that cannot work is a mistake now, not on the day that the variable is left unset. */
function checkDefault(
  variable: VariablePlan,
  label: string,
  given: unknown,
  into: EnvIssue[],
): void {
  const isNumber = variable.type.kind === 'number' && Number.isFinite(given);
  const text = isNumber ? variable.type.format(given) : given;
  if (typeof text !== 'string') return;
  try {
    parseNow(variable, text);
  } catch (error) {
    if (!isRejection(error)) throw error;
    const found = rejectionIssue(error, { variable, secret: variable.sensitive, text });
    const hint = text === '' ? 'For a field that may stay unset, use required: false.' : found.hint;
    into.push(issue('definition', `${label} ${found.message}`, { ...found, hint }));
  }
}
