import { MAX_UNREAD_KEYS } from '../limits.js';
import type { Warning } from '../report/warning.js';
import type { UnreadKey } from '../sources/layer.js';
import { repeatedKey, someIn } from './tree.js';
import type { Mapping, Member, Node, Placed, Problem, SourceAt } from './tree.js';

/** What a key is read for: a field, or the section of a root class. `key` is a variable's name. */
interface Expected {
  readonly field: string;
  readonly key?: string;
}

interface Visit {
  readonly parent: string;
  readonly index: Map<string, Member>;
  readonly expected: (readonly Expected[])[];
}

/** `maxPool`, `max-pool` and `max_pool` are one key. */
export function spellingOf(key: string): string {
  return key.replace(/[-_]/g, '').toLowerCase();
}

/** The `_` or `-` that a key starts with, by which `_id` is another key than `id`. */
function markOf(key: string): string {
  return /^[-_]*/.exec(key)![0];
}

function identityOf(key: string): string {
  return markOf(key) + spellingOf(key);
}

/** Whether a text has a field's key as a word, in any spelling. It makes no copy of a large text. */
export function mentions(text: string, field: string): boolean {
  const letters = ['', ...field.replace(/[\W_]/g, ''), ''].join('[-_]*');
  return new RegExp(`(?<![\\w-])${letters}(?![\\w-])`, 'i').test(text);
}

/** Matches the keys of a file's mappings to fields, and knows which no field has read. */
export class Keys {
  readonly #visits = new Map<Mapping, Visit>();
  readonly #read = new Set<Placed>();
  /** The keys such as `_debug` that serve a field with no such mark, each with that field. */
  readonly #marked = new Map<Member, { parent: string; field: string }>();

  constructor(private readonly report: (problem: Problem) => void) {}

  /** Gives the lookup of a mapping's members by field. Any number of classes may read one mapping. */
  read(
    mapping: Mapping,
    parent: string,
    expected: readonly Expected[],
  ): (field: string) => Member | undefined {
    if (!this.#visits.has(mapping)) {
      this.#visits.set(mapping, { parent, index: this.#index(mapping), expected: [] });
    }
    const { index, expected: all } = this.#visits.get(mapping)!;
    all.push(expected);
    return (field) => {
      const member = index.get(identityOf(field)) ?? index.get(spellingOf(field));
      if (!member) return undefined;
      if (markOf(member.key) !== markOf(field)) {
        // A class with both `id` and `_id` has a key for each.
        if (expected.some((other) => identityOf(other.field) === identityOf(member.key))) return;
        if (markOf(member.key)) this.#marked.set(member, { parent, field });
      }
      this.#read.add(member);
      return member;
    };
  }

  isRead(member: Placed): boolean {
    return this.#read.has(member);
  }

  /** `$schema` is the editor's, and a top-level `x-` key is the usual place for anchors. */
  unread(aliased: ReadonlySet<Node> | undefined, at: SourceAt): UnreadKey[] {
    const unread: UnreadKey[] = [];
    const isInUse = (node: Node): boolean => node.kind !== 'null' && aliased?.has(node) === true;
    for (const [mapping, { parent, expected: fields }] of this.#visits) {
      let expected: UnreadKey['expected'] | undefined;
      for (const member of mapping.members) {
        const { key, node, line } = member;
        const isAside = key === '$schema' || (parent === '' && key.startsWith('x-'));
        if (this.#read.has(member) || isAside) continue;
        this.#read.add(member);
        expected ??= new Map(fields.flat().map((plan) => [plan.field, plan.key]));
        unread.push({ parent, key, source: at(line), expected, isAnchor: someIn(node, isInUse) });
        if (unread.length > MAX_UNREAD_KEYS) return unread;
      }
    }
    return unread;
  }

  /** `_debug` is probably meant to be disabled. It only gets a warning, as a file may rely on it. */
  warnings(at: SourceAt): Warning[] {
    return Array.from(this.#marked, ([{ key, line }, { parent, field }]) => ({
      code: 'syntax',
      name: parent + key,
      text: `${parent}${key} (${at(line)}) is read as ${parent}${field}: a leading ${key[0]} does not disable a key. Write ${field}, or remove the key.`,
    }));
  }

  /** The members by `identityOf`. If there is no `debug`, that name finds `_debug` too. */
  #index({ members, ownCount = members.length }: Mapping): Map<string, Member> {
    const index = new Map<string, Member>();
    const own = new Set<string>();
    members.forEach((member, position) => {
      const earlier = index.get(identityOf(member.key));
      const isOwn = position < ownCount;
      if (isOwn) own.add(spellingOf(member.key));
      if (isOwn && earlier) this.report(repeatedKey(member.line, earlier, ' in another spelling'));
      // A mapping's own key replaces a merged one.
      if (earlier || (!isOwn && own.has(spellingOf(member.key)))) this.#read.add(member);
      else index.set(identityOf(member.key), member);
    });
    for (const member of index.values()) {
      if (!index.has(spellingOf(member.key))) index.set(spellingOf(member.key), member);
    }
    return index;
  }
}
