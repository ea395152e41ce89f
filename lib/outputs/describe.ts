import type { ConfigClass } from '../declare/options.js';
import { toArray } from '../objects.js';
import { planClass } from '../plan/plan-class.js';
import { tryParse } from '../plan/plan-variable.js';
import type { FieldPlan, GroupPlan, PlanOptions, VariablePlan } from '../plan/plan.js';
import type { Root } from '../plan/root.js';
import { MASK } from '../printable.js';
import { maskText } from '../secrets/mask-text.js';
import { secretsIn } from '../secrets/mask-value.js';
import { EnvConfigError } from '../report/error.js';
import { leafOf } from '../types/env-type.js';
import { valueText } from './dump.js';

export interface VariableDescription {
  /** The full name. In a list of groups, `<n>` stands for the number, and in a map `<NAME>` for the name. */
  readonly key: string;
  readonly path: string;
  readonly type: string;
  /** The schemes that a URL may have, where they are limited. */
  readonly protocols?: readonly string[];
  /** `conditional`: only when a condition holds, or when its group is in use. */
  readonly required: boolean | 'conditional';
  readonly sensitive: boolean;
  /** The default as the variable's text, with any secret masked, or `(computed)`. */
  readonly default?: string;
  readonly devDefault?: string;
  /** The rules, as in `min=1s`. */
  readonly rules: readonly string[];
  readonly aliases: readonly string[];
  readonly deprecatedAliases: readonly string[];
  readonly description?: string;
  readonly example?: string;
}

/** A description, and the plan behind it. */
export interface Described {
  readonly variable: VariablePlan;
  readonly about: VariableDescription;
  /** The groups that hold the variable, from its class inwards. */
  readonly groups: readonly GroupPlan[];
  /** The innermost of them that is off until one of its variables is set. */
  readonly optIn: GroupPlan | undefined;
}

/** What stands for a default that is a function of the config. */
export const COMPUTED = '(computed)';

/** The variables of the classes, as data. It reads no source. A bad declaration throws. */
export function describeConfig(
  classes: ConfigClass | readonly ConfigClass[],
  options: PlanOptions = {},
): VariableDescription[] {
  return describeVariables(toArray(classes), options).map(({ about }) => about);
}

/** A list is described by the items that it must have, and one more: `<n>`, or in an example a real one. */
export function describeVariables(
  classes: readonly Root[],
  options: PlanOptions,
  isExample = false,
): Described[] {
  const plans = [...new Set(classes)].map((target) => planClass(target, options));
  const defects = plans.flatMap((plan) => [...plan.allDefects, ...plan.allDevDefects]);
  if (defects.length > 0) throw new EnvConfigError(defects);

  const visit = (plan: FieldPlan, groups: GroupPlan[], optIn?: GroupPlan): Described[] => {
    if (plan.kind === 'variable') {
      const isAlwaysOn = !optIn && !groups.some((group) => group.options.when);
      return [{ variable: plan, about: describe(plan, isAlwaysOn), groups, optIn }];
    }
    if (plan.kind === 'group') {
      const inner = plan.options.required === false ? plan : optIn;
      return plan.fields.flatMap((field) => visit(field, [...groups, plan], inner));
    }
    const { names, minLength } = plan;
    // A map with a least number of members needs their names, and a list needs that many items.
    const needed = names
      ? [{ ...names, options: { ...names.options, required: minLength > 0 } }]
      : Array.from({ length: minLength }, (_, index) => plan.item(index));
    const exampleKey = names ? 'example' : minLength;
    const next = plan.item(isExample ? exampleKey : undefined);
    return [...needed.flatMap((item) => visit(item, groups, optIn)), ...visit(next, groups, next)];
  };
  return plans.flatMap((plan) => visit(plan, []));
}

/** The type as docs show it: `url (https or wss)`. */
export function typeText({ type, protocols }: VariableDescription): string {
  return protocols ? `${type} (${protocols.join(' or ')})` : type;
}

function describe(variable: VariablePlan, isAlwaysOn: boolean): VariableDescription {
  const { key, path, type, sensitive, rules, options } = variable;
  const { required = true, aliases = [], deprecatedAliases = [], description, example } = options;
  const needed = variable.default === undefined && required !== false;
  const optional = {
    protocols: leafOf(type).protocols,
    default: defaultText(variable, variable.default),
    devDefault: defaultText(variable, options.devDefault),
    description,
    example,
  };
  return {
    key,
    path,
    type: type.name,
    required: needed && (required === true && isAlwaysOn ? true : 'conditional'),
    sensitive,
    rules: rules.map(({ label }) => label),
    aliases,
    deprecatedAliases,
    ...Object.fromEntries(Object.entries(optional).filter(([, text]) => text !== undefined)),
  };
}

function defaultText(variable: VariablePlan, given: unknown): string | undefined {
  const { type, sensitive, separator } = variable;
  if (given === undefined || given === null) return undefined;
  if (given === '') return '';
  if (variable.computes && typeof given === 'function') return COMPUTED;
  if (sensitive) return MASK;
  const value = typeof given === 'string' ? tryParse(variable, given) : given;
  if (secretsIn(value, type, false).length > 0) return valueText(value, type, false);
  return maskText(typeof given === 'string' ? given : type.format(given, separator));
}
