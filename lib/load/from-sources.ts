import type { ConfigClass } from '../declare/options.js';
import type { GroupPlan, ListPlan } from '../plan/plan.js';
import { taint, type Reading } from '../record/reading.js';
import { originOf, refersToSecret, undeclared, type Found } from '../sources/found.js';
import { Unreadable } from '../sources/layer.js';
import { nameSetBy } from '../sources/precedence.js';
import type { Resolver } from '../sources/resolver.js';
import { isSwitchedOn } from '../sources/switch.js';
import { isRejection } from '../types/rejection.js';
import { unwrap } from '../types/secret.js';
import { collectionOf, fail, readingsBehind, type Cell, type VariableCell } from './cell.js';
import { takeDefault } from './defaults.js';
import type { Evaluator, Supply } from './evaluator.js';
import { parseInto, remarkOn } from './parse.js';

/** The fields of a real load: a source's value or else the default, checked by the field's rules. */
export class FromSources implements Supply {
  constructor(
    private readonly resolver: Resolver,
    /** Ready instances to use in place of nested classes. */
    private readonly replaced?: ReadonlyMap<ConfigClass, unknown>,
  ) {}

  variable(cell: VariableCell, evaluator: Evaluator): unknown {
    const { resolver } = this;
    const { plan } = cell;
    const { rules, options } = plan;
    if (plan.defects.length > 0) fail(cell);
    try {
      cell.offers = resolver.offers(plan);
      const found = resolver.find(plan, cell.offers);
      if (found) {
        noteFound(cell, found, resolver);
        parseInto(cell, found.text, evaluator.canWait);
      } else if (resolver.log.unchecked.has(plan.key)) fail(cell);
      else takeDefault(cell, this.#takesDevDefault(cell), evaluator);

      if (rules.length > 0 && cell.value !== undefined && cell.value !== null) {
        for (const rule of rules) rule.check(unwrap(cell.value), { warn: remarkOn(cell) });
      }
    } catch (error) {
      if (!isRejection(error) && !(error instanceof Unreadable)) throw error;
      if (error instanceof Unreadable) cell.source = error.at?.source;
      fail(cell, { kind: 'refused', reading: cell, error });
    }
    // A `required` function is left to `askRequired`, which runs once every value is known.
    const { required = true } = options;
    if (!cell.source && required && typeof required !== 'function') this.failAsMissing(cell);
    return cell.value;
  }

  /** Fails a variable that must be set. If a whole source is absent, only that is reported. */
  failAsMissing(cell: VariableCell): never {
    if (this.resolver.log.incomplete) fail(cell);
    const because = typeof cell.plan.options.required === 'function' ? readingsBehind(cell) : [];
    for (let { owner } = cell.draft; owner; { owner } = owner.draft) {
      because.push(...readingsBehind(owner));
    }
    fail(cell, { kind: 'missing', reading: cell, because });
  }

  group(cell: Cell<GroupPlan>, evaluator: Evaluator): unknown {
    const { plan } = cell;
    const { when, required } = plan.options;
    if (when && !evaluator.ask(cell, 'when', when)) return undefined;
    if (this.replaced?.has(plan.target)) return this.replaced.get(plan.target);
    if (required === false && !isSwitchedOn(plan, this.resolver)) return undefined;
    if (plan.defects.length > 0) fail(cell);
    return evaluator.open(plan, cell).instance;
  }

  list(cell: Cell<ListPlan>, evaluator: Evaluator): unknown {
    const { plan: list, names } = cell;
    const { catalog, log } = this.resolver;
    if (list.item().defects.length > 0 || names?.state === 'failed') fail(cell);
    if (names?.found) cell.dependsOn = [names];
    const fault = catalog.lists.faultOf(list);
    // Two members that read one variable would each repeat its problems.
    if (fault !== 'clash') for (const item of catalog.lists.items(list)) evaluator.open(item, cell);
    if (fault) fail(cell, log.incomplete ? undefined : { kind: 'list', list, fault });
    return collectionOf(cell, catalog.lists.indices(list));
  }

  #takesDevDefault(cell: VariableCell): boolean {
    if (cell.plan.options.devDefault === undefined) return false;
    const mode = this.resolver.find(undeclared('NODE_ENV'))?.text.trim();
    if (mode !== 'development' && mode !== 'test') return false;
    return cell.plan.devDefects.length === 0 || fail(cell);
  }
}

/** Notes the winning value of a variable, and whether that makes it a secret. */
export function noteFound(reading: Reading, found: Found, resolver: Resolver): void {
  const { variable, offers } = reading;
  reading.found = found;
  const { offer } = found;
  // dotenv may have copied a secret into the environment.
  const below = resolver.findBelow(variable, offers, offer);
  reading.source = originOf(offer);
  const original = below?.text === found.text ? below : undefined;
  reading.secret ||= found.secret || original?.secret === true;
  const namesake = resolver.catalog.get(nameSetBy(offer));
  const isSecretElsewhere = namesake !== variable && namesake?.sensitive;
  if (isSecretElsewhere || refersToSecret(found) || (original && refersToSecret(original))) {
    taint(reading);
  }
}
