import { MAX_UNREAD_KEYS } from '../limits.js';
import type { UnreadKey } from '../sources/layer.js';
import { membersOf, someIn, type Mapping, type Member, type Node, type Problem } from './tree.js';

/** What a key is read for: a field, or the section of a root class. `key` is a variable's name. */
interface Expected {
  readonly field: string;
  readonly key?: string;
}

interface Visit {
  readonly parent: string;
  readonly bySpelling: Map<string, Member>;
  readonly expected: (readonly Expected[])[];
}

/** `maxPool`, `max-pool` and `max_pool` are one key. */
export function spellingOf(key: string): string {
  return key.replace(/[-_]/g, '').toLowerCase();
}

/** Whether a text has a field's key as a word, in any spelling. It makes no copy of a large text. */
export function mentions(text: string, field: string): boolean {
  const letters = ['', ...field.replace(/[\W_]/g, ''), ''].join('[-_]*');
  return new RegExp(`(?<![\\w-])${letters}(?![\\w-])`, 'i').test(text);
}

/** Matches the keys of a file's mappings to fields, and knows which no field has read. */
export class Keys {
  readonly #visits = new Map<Mapping, Visit>();
  readonly #read = new Set<Member>();

  constructor(private readonly report: (problem: Problem) => void) {}

  /** Gives the lookup of a mapping's members by field. Any number of classes may read one mapping. */
  read(
    mapping: Mapping,
    parent: string,
    expected: readonly Expected[],
  ): (field: string) => Member | undefined {
    if (!this.#visits.has(mapping)) {
      this.#visits.set(mapping, { parent, bySpelling: this.#index(mapping), expected: [] });
    }
    const visit = this.#visits.get(mapping)!;
    visit.expected.push(expected);
    return (field) => {
      const member = visit.bySpelling.get(spellingOf(field));
      if (member) this.#read.add(member);
      return member;
    };
  }

  isRead(member: Member): boolean {
    return this.#read.has(member);
  }

  /** `$schema` is the editor's, and a top-level `x-` key is the usual place for anchors. */
  unread(aliased: ReadonlySet<Node> | undefined, at: (line?: number) => string): UnreadKey[] {
    const unread: UnreadKey[] = [];
    for (const [mapping, visit] of this.#visits) {
      let expected: UnreadKey['expected'] | undefined;
      for (const member of membersOf(mapping)) {
        const { key, node, line } = member;
        const isAside = key === '$schema' || (visit.parent === '' && key.startsWith('x-'));
        if (this.#read.has(member) || isAside) continue;
        this.#read.add(member);
        const isAnchor =
          aliased !== undefined &&
          aliased.size > 0 &&
          someIn(node, (inner) => inner.kind !== 'null' && aliased.has(inner));
        if (unread.length === MAX_UNREAD_KEYS) return unread;
        expected ??= new Map(visit.expected.flat().map((plan) => [plan.field, plan.key]));
        unread.push({ parent: visit.parent, key, source: at(line), expected, isAnchor });
      }
    }
    return unread;
  }

  #index(mapping: Mapping): Map<string, Member> {
    const index = new Map<string, Member>();
    membersOf(mapping).forEach((member, position) => {
      const earlier = index.get(spellingOf(member.key));
      if (!earlier) return void index.set(spellingOf(member.key), member);
      this.#read.add(member);
      // A mapping's own key replaces a merged one.
      if (position >= mapping.members.length) return;
      const after = earlier.line === undefined ? '' : `, after line ${earlier.line}`;
      this.report({
        line: member.line,
        message: `a key is repeated in another spelling${after}`,
        hint: 'Keep one of the two.',
      });
    });
    return index;
  }
}
