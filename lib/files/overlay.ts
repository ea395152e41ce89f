import { NOT_UTF8 } from '../disk/decode.js';
import { issue, type EnvIssue } from '../issue.js';
import { MAX_PROBLEMS } from '../limits.js';
import { MEMBER_NAME } from '../plan/names.js';
import type { FieldPlan, GroupPlan, ListPlan, RootPlan, VariablePlan } from '../plan/plan.js';
import type { Entry, Layer, NullKey, Shape, Wanted } from '../sources/layer.js';
import { FALSE_WORDS, TRUE_WORDS } from '../types/boolean.js';
import { aliasedSecrets } from './aliases.js';
import { HeapWatch } from './heap.js';
import { Keys, mentions } from './keys.js';
import { itemAt, misfitIn, textOf } from './node-text.js';
import {
  childrenOf,
  someIn,
  type Mapping,
  type Node,
  type Placed,
  type Problem,
  type Scalar,
  type Tree,
} from './tree.js';

export interface OpenedFile {
  readonly path: string;
  readonly format: Shape['format'];
  readonly content: string;
  /** Some bytes were not UTF-8. */
  readonly damaged: boolean;
  readonly tree: Tree;
}

/** What a field takes later in the load. It adds up in a long list of groups. */
const FIELD_BYTES = 1024;

const NAMES = {
  scalar: 'one value',
  sequence: 'a sequence',
  mapping: 'a mapping',
  null: 'nothing',
  broken: '',
};

/** Walks a file and the plans together, and gives what the file has for each variable. */
export function layOver(
  file: OpenedFile,
  plans: readonly RootPlan[],
  taken: Set<FieldPlan>,
): Layer {
  const walk = new Walk(file, taken);
  for (const plan of plans) walk.root(plan);
  return walk.layer();
}

function isFlag(node: Node): node is Scalar {
  return (
    node.kind === 'scalar' && [...TRUE_WORDS, ...FALSE_WORDS].includes(node.text.toLowerCase())
  );
}

class Walk {
  readonly #entries = new Map<Wanted, Entry>();
  readonly #nodes = new Map<Wanted, Node>();
  readonly #indices = new Map<ListPlan, string[]>();
  readonly #bare = new Set<GroupPlan>();
  readonly #off = new Map<GroupPlan, string>();
  readonly #nulls: NullKey[] = [];
  readonly #issues: EnvIssue[] = [];
  readonly #heap = new HeapWatch();
  readonly #keys = new Keys((problem) => this.#report(problem));

  constructor(
    private readonly file: OpenedFile,
    private readonly taken: Set<FieldPlan>,
  ) {
    for (const problem of file.tree.problems) this.#report(problem);
  }

  root(plan: RootPlan): void {
    const { root } = this.file.tree;
    if (!plan.section) return this.#fields(plan, root, '', true);
    const member = root && this.#keys.read(root, '', [{ field: plan.section }])(plan.section);
    this.#field(plan, member, plan.section, true);
  }

  layer(): Layer {
    const { path, tree } = this.file;
    for (const variable of aliasedSecrets(tree, this.#nodes, (member) =>
      this.#keys.isRead(member),
    )) {
      this.#entries.set(variable, { ...this.#entries.get(variable)!, secret: true });
    }
    const unread = tree.isWhole ? this.#keys.unread(tree.aliased, (line) => this.#at(line)) : [];
    return {
      kind: 'config',
      path,
      get: () => undefined,
      names: () => [],
      templates: () => [this.file.content],
      shape: {
        format: this.file.format,
        entries: this.#entries,
        indices: this.#indices,
        bare: this.#bare,
        off: this.#off,
        issues: this.#issues,
        warnings: this.#keys.warnings((line) => this.#at(line)),
        unread,
        nulls: this.#nulls,
      },
    };
  }

  /** `counts` is false inside what an earlier file has taken, which is only checked here. */
  #fields(plan: GroupPlan, mapping: Mapping | undefined, parent: string, counts: boolean): void {
    this.#heap.step(plan.fields.length * FIELD_BYTES);
    const memberFor = mapping && this.#keys.read(mapping, parent, plan.fields);
    for (const field of plan.fields) {
      const member = memberFor?.(field.field);
      if (!member && mapping?.isDamaged && this.file.tree.isWhole) this.#uncheck(field);
      else this.#field(field, member, parent + field.field, counts);
    }
  }

  #field(plan: FieldPlan, placed: Placed | undefined, key: string, isInUse: boolean): void {
    const counts = isInUse && !(plan.kind === 'group' && this.taken.has(plan));
    if (!placed || placed.node.kind === 'null') {
      if (placed && counts) this.#noteNull(plan, placed, key);
      if (!this.file.tree.isWhole && counts) {
        this.#uncheckIfMentioned(plan, key.slice(key.lastIndexOf('.') + 1));
      }
      return;
    }
    const { node } = placed;
    if (node.kind === 'broken') this.#uncheck(plan);
    else if (plan.kind === 'variable') this.#variable(plan, placed, key, counts);
    else if (plan.kind === 'group' && node.kind === 'mapping') {
      if (counts && node.members.length === 0) this.#bare.add(plan);
      this.#fields(plan, node, `${key}.`, counts);
    } else if (plan.kind === 'group' && plan.options.required === false && isFlag(node)) {
      if (counts) this.#switch(plan, TRUE_WORDS.includes(node.text.toLowerCase()), placed);
    } else if (plan.kind === 'list' && plan.names && node.kind === 'mapping') {
      this.#members(plan, node, `${key}.`, counts);
    } else if (plan.kind === 'list' && !plan.names && node.kind === 'sequence') {
      const isFirst = counts && !this.taken.has(plan);
      if (isFirst) this.#take(plan, node.items.length);
      node.items.forEach((item, index) => {
        if (item.node.kind === 'null') {
          this.#misfit(plan.item(index), item, `${key}[${index}]`, 'a mapping');
        } else this.#field(plan.item(index), item, `${key}[${index}]`, isFirst);
      });
    } else {
      this.#misfit(
        plan,
        placed,
        key,
        plan.kind === 'list'
          ? `a ${plan.names ? 'mapping' : 'sequence'} of groups`
          : 'the mapping of a group',
      );
    }
  }

  /** Like the fields of a group, the members of a map merge from file to file. */
  #members(map: ListPlan, mapping: Mapping, parent: string, counts: boolean): void {
    // Any other key, such as `_disabled`, is left unread, and is reported as that.
    const names = mapping.members.flatMap(({ key }) => (MEMBER_NAME.test(key) ? key : []));
    const memberFor = this.#keys.read(
      mapping,
      parent,
      names.map((field) => ({ field })),
    );
    // Of two spellings of one name, the second has been reported.
    const own = names.filter((name) => memberFor(name)?.key === name);
    if (counts) this.#indices.set(map, own);
    for (const name of own) this.#field(map.item(name), memberFor(name), parent + name, counts);
  }

  #variable(variable: VariablePlan, placed: Placed, key: string, counts: boolean): void {
    const { node, line } = placed;
    const { type } = variable;
    const isDamaged = (inner: Node): boolean =>
      inner.kind === 'broken' || (inner.kind === 'mapping' && inner.isDamaged === true);
    if (someIn(node, isDamaged)) return this.#uncheck(variable);
    const misfit = misfitIn(placed, type);
    if (misfit) return this.#misfit(variable, misfit, key, `a value of the type ${type.name}`);
    if (!counts) return;
    this.#noteNull(variable, placed, key, true);

    const source = this.#at(line);
    const text = textOf(node, type, String);
    const expands = someIn(node, (inner) => inner.kind === 'scalar' && inner.expands);
    const isAsWritten = node.kind === 'scalar' && text === node.text;
    this.#nodes.set(variable, node);
    this.#entries.set(variable, {
      text,
      source,
      form:
        isAsWritten && (expands || (node.isPlain && text.includes('$'))) ? 'template' : undefined,
      build: expands && !isAsWritten ? (expand) => textOf(node, type, expand) : undefined,
      sourceOf:
        node.kind === 'scalar'
          ? undefined
          : (places) => this.#at(itemAt(placed, places, type).line),
      problem: this.file.damaged && text.includes('\ufffd') ? NOT_UTF8 : undefined,
    });
  }

  /** Inside a value, a `null` is data, but a comment or an anchor may still be a text that was lost. */
  #noteNull(plan: FieldPlan, { node, line }: Placed, key: string, isInside = false): void {
    for (const child of childrenOf(node)) this.#noteNull(plan, child, key, true);
    if (node.kind !== 'null' || !node.written || this.file.tree.aliased?.has(node)) return;
    if (node.written === 'null' ? isInside : plan.kind !== 'variable') return;
    this.#nulls.push({ plan, key, source: this.#at(line), written: node.written });
  }

  #misfit(plan: FieldPlan, { node, line }: Placed, key: string, belongs: string): void {
    const hint =
      plan.kind === 'variable'
        ? 'Check the indentation, and put a value that starts with { or [ in quotes.'
        : isFlag(node)
          ? 'Only a group with required: false is switched by true or false.'
          : undefined;
    const message = `${key} has ${NAMES[node.kind]} where ${belongs} belongs`;
    const about = {
      path: plan.path,
      key: plan.kind === 'variable' ? plan.key : '',
      source: this.#at(line),
      hint,
    };
    this.#issues.push(issue('source', message, about));
    this.#uncheck(plan);
  }

  /** What a reported problem hides is not missing as well. */
  #uncheck(plan: FieldPlan): void {
    if (plan.kind === 'variable') {
      this.#entries.set(plan, { text: '?', source: this.file.path, form: 'unchecked' });
    } else if (plan.kind === 'group') for (const field of plan.fields) this.#uncheck(field);
    else if (plan.names) this.#uncheck(plan.names);
    else if (!this.taken.has(plan)) {
      this.#take(plan, plan.minLength);
      for (let index = 0; index < plan.minLength; index++) this.#uncheck(plan.item(index));
    }
  }

  /** In a file that could not be read whole, a field may be set if its name is anywhere in the text. */
  #uncheckIfMentioned(plan: FieldPlan, name: string): void {
    if (!mentions(this.file.content, name)) return;
    if (plan.kind !== 'group') return this.#uncheck(plan);
    for (const field of plan.fields) this.#uncheckIfMentioned(field, field.field);
  }

  #switch(group: GroupPlan, isOn: boolean, { line }: Placed): void {
    if (isOn) return void this.#bare.add(group);
    this.taken.add(group);
    this.#off.set(group, this.#at(line));
  }

  #take(list: ListPlan, length: number): void {
    this.taken.add(list);
    this.#indices.set(
      list,
      Array.from({ length }, (_, index) => String(index)),
    );
  }

  #report({ message, line, hint }: Problem): void {
    const { length } = this.#issues;
    if (length < MAX_PROBLEMS) {
      this.#issues.push(issue('source', message, { source: this.#at(line), hint }));
    } else if (length === MAX_PROBLEMS) {
      this.#issues.push(issue('source', 'more lines cannot be read', { source: this.file.path }));
    }
  }

  #at(line: number | undefined): string {
    return line === undefined ? this.file.path : `${this.file.path}:${line}`;
  }
}
