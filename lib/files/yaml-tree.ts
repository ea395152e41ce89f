import type { ParsedNode, Scalar as YamlScalar, YAMLMap } from 'yaml';
import type { Yaml } from '../yaml.cjs';
import { MAX_DEPTH, MAX_EXPANDED_LENGTH } from '../limits.js';
import { BLANK, BROKEN, childrenOf, NULL, Refusal, repeatedKey, tooDeep, treeOf } from './tree.js';
import type { Mapping, Member, Node, Problem, Tree } from './tree.js';
import { parseYaml, type Parsed } from './yaml-syntax.js';

const KNOWN_TAG =
  /^(?:!|tag:yaml\.org,2002:(?:str|int|float|bool|null|map|seq|binary|timestamp|merge))$/;
/** What a node weighs besides its text, so that empty ones cannot multiply either. */
const NODE_WEIGHT = 8;

const COMMENT: Node = { kind: 'null', written: 'comment' };

/** Reads YAML. An alias shares its anchor's node, and copies nothing. */
export function yamlTree(yaml: Yaml, text: string): Tree {
  return new Converter(yaml, text, parseYaml(yaml, text)).tree();
}

class Converter {
  readonly #problems: Problem[] = [];
  readonly #anchors = new Map<string, Node>();
  readonly #aliased = new Set<Node>();
  /** What the aliases have added to the file so far, in characters. */
  #repeated = 0;

  constructor(
    private readonly yaml: Yaml,
    private readonly text: string,
    private readonly parsed: Parsed,
  ) {}

  tree(): Tree {
    const { contents, problems } = this.parsed;
    const node = this.#node(contents, 0);
    const tree = treeOf(node, contents ? this.#lineOf(contents) : 1, this.#problems);
    return {
      root: tree.root,
      problems: [...problems, ...tree.problems].sort((a, b) => a.line! - b.line!),
      isWhole: tree.isWhole && problems.length === 0,
      aliased: this.#aliased,
    };
  }

  #node(given: ParsedNode | null, depth: number): Node {
    if (!given) return BLANK;
    if (depth > MAX_DEPTH) throw tooDeep(this.#lineOf(given));
    if (!this.yaml.isMap(given) && this.#isOnBadLine(given)) return BROKEN;
    if (this.yaml.isAlias(given)) return this.#alias(given, depth);
    const node = this.#content(given, depth);
    if (given.anchor) this.#anchors.set(given.anchor, node);
    return node;
  }

  #content(given: Exclude<ParsedNode, { source: string; resolve: unknown }>, depth: number): Node {
    if (given.tag && !KNOWN_TAG.test(given.tag)) {
      const hint = 'If the ! is a part of the value, put it in quotes.';
      return this.#refuse(given, 'a value has a tag that is not known', hint);
    }
    if (this.yaml.isScalar(given)) return this.#scalar(given);
    if (this.yaml.isMap(given)) return this.#mapping(given as YAMLMap.Parsed, depth);
    const items = given.items.map((item) => ({
      node: this.#node(item, depth + 1),
      line: this.#lineOf(item),
    }));
    return { kind: 'sequence', items };
  }

  #scalar({ source: text, type, tag, range, anchor }: YamlScalar.Parsed): Node {
    const isPlain = tag ? /:(?:int|float|bool|null)$/.test(tag) : type === 'PLAIN';
    if (isPlain && /^(?:~|null|Null|NULL)$/.test(text)) return { ...NULL };
    if (isPlain && text === '') return anchor ? { kind: 'null', written: 'anchor' } : BLANK;
    // As in JSON, "\u0024{" keeps a reference as text.
    const expands =
      type !== 'QUOTE_SINGLE' &&
      text.includes('${') &&
      this.text.slice(range[0], range[1]).includes('${');
    return { kind: 'scalar', text, isPlain, expands };
  }

  #alias(alias: ParsedNode & { source: string }, depth: number): Node {
    const node = this.#anchors.get(alias.source);
    if (!node) {
      if (this.parsed.badLines.size > 0) return BROKEN;
      const hint = 'If the * is a part of the value, put it in quotes.';
      return this.#refuse(alias, 'an alias has no finished anchor before it', hint);
    }
    this.#weigh(node, depth, this.#lineOf(alias));
    this.#aliased.add(node);
    return node;
  }

  /** Counts what the alias at `line` repeats. The limits on that also bound this walk. */
  #weigh(node: Node, depth: number, line: number): void {
    if (depth > MAX_DEPTH) throw tooDeep(line);
    this.#repeated += NODE_WEIGHT + (node.kind === 'scalar' ? node.text.length : 0);
    if (this.#repeated > MAX_EXPANDED_LENGTH) {
      const message = 'the aliases of the file multiply it past the limit of 1 MiB';
      throw new Refusal({ line, message });
    }
    for (const child of childrenOf(node)) {
      this.#repeated += (child as Partial<Member>).key?.length ?? 0;
      this.#weigh(child.node, depth + 1, line);
    }
  }

  #mapping(map: YAMLMap.Parsed, depth: number): Mapping {
    const members = new Map<string, Member>();
    const bases: Mapping[] = [];
    let isDamaged = this.#isOnBadLine(map);
    for (const { key, value } of map.items) {
      const line = this.#lineOf(key ?? map);
      if (this.#isOnBadLine(key ?? map)) continue;
      const read = this.#node(value, depth + 1);
      const node = read === BLANK && key && this.#isWordComment(key) ? COMMENT : read;

      if (!this.yaml.isScalar(key)) {
        const hint = 'If a value starts with { or [, put it in quotes.';
        this.#refuse(key ?? map, 'a key is not a word', hint);
        isDamaged = true;
      } else if (key.source === '<<' && key.type === 'PLAIN') {
        for (const { node: base } of node.kind === 'sequence' ? node.items : [{ node }]) {
          if (base.kind === 'mapping') bases.push(base);
          else isDamaged = true;
          if (base.kind !== 'mapping' && base !== BROKEN) {
            this.#refuse(key, '<< takes a mapping, or a sequence of them');
          }
        }
      } else if (members.has(key.source)) {
        this.#problems.push(repeatedKey(line, members.get(key.source)!));
      } else members.set(key.source, { key: key.source, node, line });
    }

    const ownCount = members.size;
    for (const member of bases.flatMap((base) => base.members)) {
      if (!members.has(member.key)) members.set(member.key, member);
    }
    return { kind: 'mapping', members: [...members.values()], ownCount, isDamaged };
  }

  /** `password: #kite42`. A real comment has a space after its `#`, or more than one word. */
  #isWordComment({ range }: ParsedNode): boolean {
    const comment = /[ \t]*:[ \t]+#[^\s#]\S*[ \t]*(?:[#\n]|$)/y;
    comment.lastIndex = range[1];
    return comment.test(this.text);
  }

  #refuse(at: ParsedNode, message: string, hint?: string): Node {
    this.#problems.push({ line: this.#lineOf(at), message, hint });
    return BROKEN;
  }

  #lineOf({ range }: ParsedNode): number {
    return this.parsed.lineAt(range[0]);
  }

  #isOnBadLine(node: ParsedNode): boolean {
    const { badLines, lineAt } = this.parsed;
    if (badLines.size === 0) return false;
    const last = lineAt(Math.max(node.range[0], node.range[1] - 1));
    for (let line = this.#lineOf(node); line <= last; line++) if (badLines.has(line)) return true;
    return false;
  }
}
