import { NOT_UTF8 } from '../disk/decode.js';
import { issue, type EnvIssue } from '../issue.js';
import { MAX_PROBLEMS } from '../limits.js';
import { MEMBER_NAME } from '../plan/names.js';
import type { FieldPlan, GroupPlan, ListPlan, RootPlan, VariablePlan } from '../plan/plan.js';
import type { Entry, Layer, NullKey, Shape, Wanted } from '../sources/layer.js';
import { booleanOf } from '../types/boolean.js';
import { aliasedSecrets } from './aliases.js';
import { HeapWatch } from './heap.js';
import { Keys, mentions } from './keys.js';
import { entryOf, misfitIn } from './node-text.js';
import { childrenOf, someIn } from './tree.js';
import type { Mapping, Node, Placed, Problem, SourceAt, Tree } from './tree.js';

interface OpenedFile {
  readonly path: string;
  readonly format: Shape['format'];
  readonly content: string;
  /** Some bytes were not UTF-8. */
  readonly damaged: boolean;
  readonly tree: Tree;
}

/** What a field takes later in the load. It adds up in a long list of groups. */
const FIELD_BYTES = 1024;

const KIND_WORDS = {
  scalar: 'one value',
  sequence: 'a sequence',
  mapping: 'a mapping',
  null: 'nothing',
  broken: '',
};

/**
 * Walks a file and the plans together, and gives what the file has for each variable.
 * `counts` is false inside what an earlier file has `taken`: that part is checked, but not used.
 */
export function layOver(
  { path, format, content, damaged, tree }: OpenedFile,
  plans: readonly RootPlan[],
  taken: Set<FieldPlan>,
): Layer {
  const at: SourceAt = (line) => (line === undefined ? path : `${path}:${line}`);
  const entries = new Map<Wanted, Entry>();
  const nodes = new Map<Wanted, Node>();
  const indices = new Map<ListPlan, string[]>();
  const bare = new Set<GroupPlan>();
  const off = new Map<GroupPlan, string>();
  const nulls: NullKey[] = [];
  const issues: EnvIssue[] = [];
  const heap = new HeapWatch();
  const keys = new Keys(report);

  function readRoot(plan: RootPlan): void {
    const { section } = plan;
    if (!section) return readFields(plan, tree.root, '', true);
    const member = tree.root && keys.read(tree.root, '', [{ field: section }])(section);
    readField(plan, member, section, true);
  }

  function readFields(
    group: GroupPlan,
    mapping: Mapping | undefined,
    parent: string,
    counts: boolean,
  ): void {
    heap.step(group.fields.length * FIELD_BYTES);
    const memberFor = mapping && keys.read(mapping, parent, group.fields);
    for (const plan of group.fields) {
      const member = memberFor?.(plan.field);
      if (!member && mapping?.isDamaged && tree.isWhole) uncheck(plan);
      else readField(plan, member, parent + plan.field, counts);
    }
  }

  function readField(
    plan: FieldPlan,
    placed: Placed | undefined,
    key: string,
    parentCounts: boolean,
  ): void {
    const counts = parentCounts && !(plan.kind === 'group' && taken.has(plan));
    if (!placed || placed.node.kind === 'null') {
      if (placed && counts) noteNulls(plan, placed, key);
      if (!tree.isWhole && counts) uncheckIfMentioned(plan, key.slice(key.lastIndexOf('.') + 1));
    } else if (placed.node.kind === 'broken') uncheck(plan);
    else if (plan.kind === 'variable') readVariable(plan, placed, key, counts);
    else if (plan.kind === 'group') readGroup(plan, placed, key, counts);
    else if (plan.names) readMap(plan, placed, key, counts);
    else readList(plan, placed, key, counts);
  }

  function readVariable(plan: VariablePlan, placed: Placed, key: string, counts: boolean): void {
    if (someIn(placed.node, isUnreadable)) return uncheck(plan);
    const misfit = misfitIn(placed, plan.type);
    if (misfit) return reportMisfit(plan, misfit, key, `a value of the type ${plan.type.name}`);
    if (!counts) return;
    noteNulls(plan, placed, key, true);
    const entry = entryOf(placed, plan.type, at);
    const hasBadBytes = damaged && entry.text.includes('\ufffd');
    entries.set(plan, hasBadBytes ? { ...entry, problem: NOT_UTF8 } : entry);
    nodes.set(plan, placed.node);
  }

  function readGroup(group: GroupPlan, placed: Placed, key: string, counts: boolean): void {
    const { node, line } = placed;
    if (node.kind === 'mapping') {
      if (counts && node.members.length === 0) bare.add(group);
      return readFields(group, node, `${key}.`, counts);
    }
    const isOn = group.options.required === false ? flagOf(node) : undefined;
    if (isOn === undefined) return reportMisfit(group, placed, key, 'the mapping of a group');
    if (!counts) return;
    if (isOn) return void bare.add(group);
    taken.add(group);
    off.set(group, at(line));
  }

  /** Like the fields of a group, the members of a map merge from file to file. */
  function readMap(map: ListPlan, placed: Placed, key: string, counts: boolean): void {
    const { node } = placed;
    if (node.kind !== 'mapping') return reportMisfit(map, placed, key, 'a mapping of groups');
    // Any other key, such as `_disabled`, is left unread, and is reported as that.
    const names = node.members.map((member) => member.key).filter((name) => MEMBER_NAME.test(name));
    const expected = names.map((field) => ({ field }));
    const memberFor = keys.read(node, `${key}.`, expected);
    // Of two spellings of one name, the second has been reported.
    const own = names.filter((name) => memberFor(name)?.key === name);
    if (counts) indices.set(map, own);
    for (const name of own) readField(map.item(name), memberFor(name), `${key}.${name}`, counts);
  }

  /** A list does not merge: it comes whole from the first file that has it. */
  function readList(list: ListPlan, placed: Placed, key: string, counts: boolean): void {
    const { node } = placed;
    if (node.kind !== 'sequence') return reportMisfit(list, placed, key, 'a sequence of groups');
    const isFirst = counts && take(list, node.items.length);
    node.items.forEach((item, index) => {
      const itemKey = `${key}[${index}]`;
      if (item.node.kind === 'null') reportMisfit(list.item(index), item, itemKey, 'a mapping');
      else readField(list.item(index), item, itemKey, isFirst);
    });
  }

  /** Makes a list this file's, unless an earlier file has it. It tells if it did. */
  function take(list: ListPlan, length: number): boolean {
    if (taken.has(list)) return false;
    const numbers = Array.from({ length }, (_, index) => String(index));
    taken.add(list);
    indices.set(list, numbers);
    return true;
  }

  /** Inside a value, a `null` is data, but a comment or an anchor may still be a text that was lost. */
  function noteNulls(plan: FieldPlan, { node, line }: Placed, key: string, isInside = false): void {
    for (const child of childrenOf(node)) noteNulls(plan, child, key, true);
    if (node.kind !== 'null' || !node.written || tree.aliased?.has(node)) return;
    if (node.written === 'null' ? isInside : plan.kind !== 'variable') return;
    nulls.push({ plan, key, source: at(line), written: node.written });
  }

  /** A field that a reported problem hides is not reported as missing too. */
  function uncheck(plan: FieldPlan): void {
    if (plan.kind === 'variable') entries.set(plan, { text: '?', source: path, form: 'unchecked' });
    else if (plan.kind === 'group') plan.fields.forEach(uncheck);
    else if (plan.names) uncheck(plan.names);
    else if (take(plan, plan.minLength)) {
      for (let index = 0; index < plan.minLength; index++) uncheck(plan.item(index));
    }
  }

  /** In a file that could not be read whole, a field may be set if its name is anywhere in the text. */
  function uncheckIfMentioned(plan: FieldPlan, name: string): void {
    if (!mentions(content, name)) return;
    if (plan.kind !== 'group') return uncheck(plan);
    for (const field of plan.fields) uncheckIfMentioned(field, field.field);
  }

  function reportMisfit(
    plan: FieldPlan,
    { node, line }: Placed,
    key: string,
    belongs: string,
  ): void {
    const message = `${key} has ${KIND_WORDS[node.kind]} where ${belongs} belongs`;
    const about = { path: plan.path, key: plan.kind === 'variable' ? plan.key : '' };
    issues.push(issue('source', message, { ...about, source: at(line), hint: hintOn(plan, node) }));
    uncheck(plan);
  }

  function report({ message, line, hint }: Problem): void {
    if (issues.length < MAX_PROBLEMS) {
      issues.push(issue('source', message, { source: at(line), hint }));
    } else if (issues.length === MAX_PROBLEMS) {
      issues.push(issue('source', 'more lines cannot be read', { source: path }));
    }
  }

  tree.problems.forEach(report);
  plans.forEach(readRoot);
  for (const variable of aliasedSecrets(tree, nodes, (member) => keys.isRead(member))) {
    entries.set(variable, { ...entries.get(variable)!, secret: true });
  }
  const warnings = keys.warnings(at);
  const unread = tree.isWhole ? keys.unread(tree.aliased, at) : [];
  return {
    kind: 'config',
    path,
    get: () => undefined,
    names: () => [],
    templates: () => [content],
    shape: { format, entries, indices, bare, off, issues, warnings, unread, nulls },
  };
}

function isUnreadable(node: Node): boolean {
  return node.kind === 'broken' || (node.kind === 'mapping' && node.isDamaged === true);
}

/** What a node says, if it is a word such as `true` or `off`. */
function flagOf(node: Node): boolean | undefined {
  return node.kind === 'scalar' ? booleanOf(node.text) : undefined;
}

function hintOn(plan: FieldPlan, misfit: Node): string | undefined {
  if (plan.kind === 'variable') {
    return 'Check the indentation, and put a value that starts with { or [ in quotes.';
  }
  if (flagOf(misfit) === undefined) return undefined;
  return 'Only a group with required: false is switched by true or false.';
}
