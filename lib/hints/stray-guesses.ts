import { getOrMake } from '../objects.js';
import { ownerOfFileName } from '../plan/names.js';
import { keyInFile, variablesOf, type GroupPlan, type VariablePlan } from '../plan/plan.js';
import type { Reading } from '../record/reading.js';
import type { LoadRecord } from '../record/record.js';
import type { Warning } from '../report/warning.js';
import type { Catalog } from '../sources/catalog.js';
import type { Layer } from '../sources/layer.js';
import { FALSE_WORDS } from '../types/boolean.js';
import { unlistedVariable } from './members.js';
import { NearMisses } from './near-miss.js';
import { isTypo, mayBeTypo, squash } from './spelling.js';

/** A variable that a stray name may have been meant for, and how it fared without it. */
type Candidate = Pick<Reading, 'variable'> & Partial<Pick<Reading, 'found' | 'status'>>;

/** A setting of its own, which says where a file is kept: `LOG_FILE` does not hold the value of `LOG`. */
const FILE_SETTING =
  /(?:^|_)(?:LOG|PID|LOCK)_FILE$|^(?:LOGS|LOGGING|CONF|CONFIG|SETTINGS|ENV|DB|DATABASE|DATA|STATE|STORAGE|CACHE|BACKUP|INPUT|OUT|OUTPUT|REPORT|DEBUG|TRACE|AUDIT|ERROR)_FILE$/;

/** A catalog's names are the same from load to load, so the search among them is kept. */
const searches = new WeakMap<Catalog['byName'], NearMisses>();

/** Guesses what a name that no class reads was meant for. Each text follows "NAME is set (...). " */
export class StrayGuesses {
  /** The variables of the first item that each list lacks. The catalog does not have them. */
  readonly #absent: readonly VariablePlan[];
  readonly #groupsBySwitch = new Map<string, GroupPlan>();
  readonly #keysByBareKey = new Map<string, string>();
  #keysByPath?: Map<string, string>;
  #candidates?: Map<string, Candidate>;

  constructor(private readonly record: LoadRecord) {
    this.#absent = record.lists.flatMap((list) => record.resolver.catalog.lists.absent(list));
    for (const { plan } of record.off.filter(({ because }) => !because)) {
      const stem = plan.prefix.replace(/_+$/, '');
      const names = [stem, `${plan.prefix}ENABLED`, `${plan.prefix}ENABLE`];
      for (const name of names) this.#groupsBySwitch.set(name, plan);
    }
    record.readings.forEach(({ variable: { bareKey, key } }) => {
      if (bareKey) this.#keysByBareKey.set(bareKey, key);
    });
  }

  /** `rank` is the layer's place in the order of precedence. */
  about(name: string, layer: Layer, rank: number): Warning | undefined {
    return (
      this.#unreadFile(name, layer, rank) ??
      this.#groupSwitch(name, layer) ??
      this.#unprefixed(name, rank) ??
      this.#fieldPath(name, rank) ??
      this.#typo(name, rank) ??
      this.#unlisted(name)
    );
  }

  /** `DATABASE_URL_FILE`, for a field that reads no file. */
  #unreadFile(name: string, layer: Layer, rank: number): Warning | undefined {
    const owner = ownerOfFileName(name);
    const variable = owner && this.record.resolver.catalog.get(owner);
    if (!variable || variable.type.choices || variable.type.kind === 'boolean') return undefined;
    const offers = this.record.resolver.offers(variable);
    if (offers.some((offer) => offer.entry.text && offer.rank < rank)) return undefined;
    const path = layer.get(name)?.text ?? '';
    const isMount = /secret/i.test(path) || (/[/\\.]/.test(path) && !FILE_SETTING.test(name));
    const text = `It is not read: give ${variable.path} sensitive: true, or set ${variable.key} itself.`;
    return { code: 'unused', text, variable, explains: [variable.key], hintOnly: !isMount };
  }

  /** `DB_SSL=true`, beside an optional group of `DB_SSL_*`. */
  #groupSwitch(name: string, layer: Layer): Warning | undefined {
    const group = this.#groupsBySwitch.get(name);
    if (!group || FALSE_WORDS.includes(layer.get(name)?.text.trim().toLowerCase() ?? '')) {
      return undefined;
    }
    const example = variablesOf(group).find(({ key }) => key.startsWith(group.prefix))?.key;
    const text = `No field reads it, so ${group.path} stays off. Set ${example ?? 'one of its variables'}, or declare ${name} and give the group a when.`;
    return { code: 'unused', text };
  }

  /** `DB_HOST`, for an `@Env('DB_HOST')` that its group's prefix has made `DATABASE_DB_HOST`. */
  #unprefixed(name: string, rank: number): Warning | undefined {
    const guess = this.#didYouMean(this.#keysByBareKey.get(name), rank);
    if (!guess) return undefined;
    const text = `${guess.text} The group's prefix stands before the name in @Env: to read ${name}, give @Nested prefix: ''.`;
    // A single word, such as PORT, is likely someone else's.
    return { ...guess, text, hintOnly: !name.includes('_') };
  }

  /** `DATABASE__HOST`, as other libraries spell the path of a field whose variable is `DB_HOST`. */
  #fieldPath(name: string, rank: number): Warning | undefined {
    if (!name.includes('__', 1)) return undefined;
    this.#keysByPath ??= new Map(
      this.record.readings.map(({ variable }) => [squash(keyInFile(variable)), variable.key]),
    );
    return this.#didYouMean(this.#keysByPath.get(squash(name)), rank);
  }

  /** `DB_HOTS`. For a variable that is missing anyway, a name that is only close is worth a hint. */
  #typo(name: string, rank: number): Warning | undefined {
    const { byName } = this.record.resolver.catalog;
    const names = (): string[] => [...byName.values(), ...this.#absent].flatMap(namesOf);
    let hint: Warning | undefined;
    for (const meant of getOrMake(searches, byName, () => new NearMisses(names())).findAll(name)) {
      const guess = mayBeTypo(name, meant) && this.#didYouMean(meant, rank);
      if (!guess) continue;
      if (isTypo(name, meant)) return guess;
      if (this.#candidates!.get(meant)!.status === 'missing') hint ??= { ...guess, hintOnly: true };
    }
    return hint;
  }

  #unlisted(name: string): Warning | undefined {
    for (const list of this.record.lists) {
      const guess = unlistedVariable(name, list);
      if (guess) return guess;
    }
    return undefined;
  }

  /** There is a guess only if the layer of this rank would have won, had it set `meant`. */
  #didYouMean(meant: string | undefined, rank: number): Warning | undefined {
    const candidate = meant && (this.#candidates ??= this.#candidatesByName()).get(meant);
    if (!candidate || (candidate.found && candidate.found.offer.rank <= rank)) return undefined;
    const { variable } = candidate;
    return { code: 'typo', text: `Did you mean ${meant}?`, variable, explains: [variable.key] };
  }

  #candidatesByName(): Map<string, Candidate> {
    const { readings, off } = this.record;
    // The right name would switch an optional group on, but not a group whose `when` said no.
    const optional = off.flatMap(({ plan, because }) => (because ? [] : variablesOf(plan)));
    const candidates: Candidate[] = [
      ...[...this.#absent, ...optional].map((variable) => ({ variable })),
      ...readings.filter(
        ({ found, status }) => found || ['ok', 'unset', 'missing'].includes(status),
      ),
    ];
    return new Map(candidates.flatMap((one) => namesOf(one.variable).map((name) => [name, one])));
  }
}

/** The names that a typo may be aiming for. An alias is not among them. */
function namesOf({ key, fileNames }: VariablePlan): string[] {
  return fileNames[0] ? [key, fileNames[0]] : [key];
}
