import type { Declaration } from '../declare/declarations.js';
import type { EnvOptions } from '../declare/options.js';
import { issue, type EnvIssue } from '../issue.js';
import { tryOr } from '../objects.js';
import { guessFromName } from '../secrets/secret-name.js';
import { rejectionIssue } from '../report/rejection-issue.js';
import { isPlainType, leafOf, type EnvType } from '../types/env-type.js';
import { isRejection, UNCHECKED } from '../types/rejection.js';
import { Settler } from '../types/settle.js';
import { toType } from '../types/to-type.js';
import { isComputed } from './computed.js';
import { inferType, recordedType } from './infer-type.js';
import type { Initial } from './initializers.js';
import { fileNameOf, screamingSnakeCase } from './names.js';
import type { PlanOptions, VariablePlan } from './plan.js';
import { hasRules, planRules } from './rules.js';

/** What a field takes from the groups around it. */
export interface Place {
  readonly path: string;
  readonly prefix: string;
  /** The part of `prefix` that was written, and not derived from the names of fields. */
  readonly statedPrefix: string;
  readonly section: string;
  readonly sensitive: boolean | undefined;
  /** `prefix` is from a map's member or from `forFeature`. `PUBLIC_` must not unmask a field `key`. */
  readonly hasForeignPrefix?: boolean;
  readonly options: PlanOptions;
}

const NONE: readonly never[] = [];

type Mutable<T> = { -readonly [K in keyof T]: T[K] };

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
  const keyHasField =
    name === undefined && naming === screamingSnakeCase && !place.hasForeignPrefix;
  const takesInitial = options.default === undefined || initial.overrides;

  const sample = initial.value ?? sampleOf(options.default) ?? sampleOf(options.devDefault);
  const type: EnvType<unknown> =
    'type' in options ? toType(options.type!) : inferType(declaration, sample, place.options);
  const clues = keyHasField ? names : [...names, field];
  const { secretBy, readsFiles } = secrecyOf(clues, type, options, place);

  const variable: Mutable<VariablePlan> = {
    kind: 'variable',
    field,
    path: `${place.path}.${field}`,
    key,
    names,
    fileNames: readsFiles || place.sensitive ? names.map(fileNameOf) : NONE,
    bareKey: name === undefined || options.absolute ? undefined : bareKeyOf(name, place),
    section: place.section,
    type,
    separator,
    options,
    sensitive: secretBy !== undefined || place.sensitive === true,
    secretBy,
    default: takesInitial ? initial.value : options.default,
    takesInitial,
    initialFrom: initial.from,
    computes: isComputed(declaration, type),
    holdsFunction: type.open === true && recordedType(declaration) === Function,
    rules: NONE,
    defects: NONE,
    devDefects: NONE,
  };

  const mistake = declaration.defect ?? type.defect ?? checkOptions(name, options);
  const { path } = variable;
  if (mistake) return { ...variable, defects: [issue('definition', mistake, { path, key })] };
  variable.defects = checkDefault(variable, 'default', variable.default);
  // A parser of the user's may need what only a developer's machine has.
  const devDefault = leafOf(type).open ? undefined : options.devDefault;
  variable.devDefects = checkDefault(variable, 'devDefault', devDefault);
  if (!hasRules(options)) return variable;
  try {
    variable.rules = planRules(options, type, (text) => parseNow(variable, text));
  } catch (error) {
    if (!isRejection(error)) throw error;
    const defect = rejectionIssue(error, { variable, secret: variable.sensitive });
    variable.defects = [defect, ...variable.defects];
  }
  return variable;
}

/** Parses text from a declaration. It gives `undefined` where that takes a file or a promise. */
function parseNow({ type, key, separator, options }: VariablePlan, text: string): unknown {
  if (type.readsFile) return undefined;
  const { settle } = new Settler(true);
  try {
    return type.parse(text, { key, separator, verbatim: options.verbatim, settle });
  } catch (error) {
    if (error === UNCHECKED) return undefined;
    throw error;
  }
}

/** Like `parseNow`, and it also gives `undefined` for a text that the type refuses. */
export function tryParse(variable: VariablePlan, text: string): unknown {
  return tryOr(() => parseNow(variable, text));
}

/** Text is parsed and a function is called, so they say nothing of the type. */
function sampleOf(value: unknown): unknown {
  return typeof value === 'string' || typeof value === 'function' ? undefined : value;
}

/** What masks a field, apart from its group, and whether it also reads `NAME_FILE`. */
function secrecyOf(
  names: readonly string[],
  type: EnvType<unknown>,
  options: EnvOptions,
  place: Place,
): { secretBy: VariablePlan['secretBy']; readsFiles: boolean } {
  const stated =
    type.secret ||
    leafOf(type).secret ||
    (options.sensitive ?? (place.sensitive === false ? false : undefined));
  if (stated) return { secretBy: 'declaration', readsFiles: true };
  if (stated !== undefined || isPlainType(type)) return { secretBy: undefined, readsFiles: false };
  let masks = false;
  let readsFiles = false;
  for (const name of names) {
    const guess = guessFromName(name, type.kind === 'number');
    masks ||= guess.masks;
    readsFiles ||= guess.readsFile;
  }
  return { secretBy: masks && !type.choices ? 'name' : undefined, readsFiles };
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
function checkDefault(variable: VariablePlan, label: string, given: unknown): readonly EnvIssue[] {
  const isNumber = variable.type.kind === 'number' && Number.isFinite(given);
  const text = isNumber ? variable.type.format(given) : given;
  if (typeof text !== 'string') return NONE;
  try {
    parseNow(variable, text);
    return NONE;
  } catch (error) {
    if (!isRejection(error)) throw error;
    const found = rejectionIssue(error, { variable, secret: variable.sensitive, text });
    const hint = text === '' ? 'For a field that may stay unset, use required: false.' : found.hint;
    return [issue('definition', `${label} ${found.message}`, { ...found, hint })];
  }
}
