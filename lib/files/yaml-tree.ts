import type { Alias, ParsedNode, Scalar, YAMLMap } from 'yaml';
import type { Yaml } from '../yaml.cjs';
import { MAX_DEPTH, MAX_EXPANDED_LENGTH } from '../limits.js';
import { BLANK, BROKEN, childrenOf, NULL, Refusal, repeatedKey, tooDeep, treeOf } from './tree.js';
import type { Mapping, Member, Node, Problem, Tree } from './tree.js';
import { parseYaml } from './yaml-syntax.js';

const KNOWN_TAG =
  /^(?:!|tag:yaml\.org,2002:(?:str|int|float|bool|null|map|seq|binary|timestamp|merge))$/;
/** What a node weighs besides its text, so that empty ones cannot multiply either. */
const NODE_WEIGHT = 8;

const COMMENT: Node = { kind: 'null', written: 'comment' };

/** Reads YAML. An alias shares its anchor's node, and copies nothing. */
export function yamlTree(yaml: Yaml, text: string): Tree {
  const { contents, problems: syntaxProblems, badLines, lineAt } = parseYaml(yaml, text);
  const lineOf = ({ range }: ParsedNode): number => lineAt(range[0]);
  const problems: Problem[] = [];
  const anchors = new Map<string, Node>();
  const aliased = new Set<Node>();
  /** What the aliases have added to the file so far, in characters. */
  let repeated = 0;

  function readNode(given: ParsedNode | null, depth: number): Node {
    if (!given) return BLANK;
    if (depth > MAX_DEPTH) throw tooDeep(lineOf(given));
    if (!yaml.isMap(given) && isOnBadLine(given)) return BROKEN;
    if (yaml.isAlias(given)) return readAlias(given, depth);
    const node = readContent(given, depth);
    if (given.anchor) anchors.set(given.anchor, node);
    return node;
  }

  function readContent(given: Exclude<ParsedNode, Alias.Parsed>, depth: number): Node {
    if (given.tag && !KNOWN_TAG.test(given.tag)) {
      const hint = 'If the ! is a part of the value, put it in quotes.';
      return refuse(given, 'a value has a tag that is not known', hint);
    }
    if (yaml.isScalar(given)) return scalarOf(given, text);
    if (yaml.isMap(given)) return readMapping(given as YAMLMap.Parsed, depth);
    const items = given.items.map((item) => ({
      node: readNode(item, depth + 1),
      line: lineOf(item),
    }));
    return { kind: 'sequence', items };
  }

  function readAlias(alias: Alias.Parsed, depth: number): Node {
    const node = anchors.get(alias.source);
    if (!node) {
      if (badLines.size > 0) return BROKEN;
      const hint = 'If the * is a part of the value, put it in quotes.';
      return refuse(alias, 'an alias has no finished anchor before it', hint);
    }
    weigh(node, depth, lineOf(alias));
    aliased.add(node);
    return node;
  }

  /** Counts what the alias at `line` repeats. The limits on that also bound this walk. */
  function weigh(node: Node, depth: number, line: number): void {
    if (depth > MAX_DEPTH) throw tooDeep(line);
    repeated += NODE_WEIGHT + (node.kind === 'scalar' ? node.text.length : 0);
    if (repeated > MAX_EXPANDED_LENGTH) {
      const message = 'the aliases of the file multiply it past the limit of 1 MiB';
      throw new Refusal({ line, message });
    }
    for (const child of childrenOf(node)) {
      repeated += child.key?.length ?? 0;
      weigh(child.node, depth + 1, line);
    }
  }

  function readMapping(map: YAMLMap.Parsed, depth: number): Mapping {
    const members = new Map<string, Member>();
    const bases: Mapping[] = [];
    let isDamaged = isOnBadLine(map);
    for (const { key, value } of map.items) {
      const line = lineOf(key ?? map);
      if (isOnBadLine(key ?? map)) continue;
      const read = readNode(value, depth + 1);
      const node = read === BLANK && key && hasWordComment(key, text) ? COMMENT : read;

      if (!yaml.isScalar(key)) {
        const hint = 'If a value starts with { or [, put it in quotes.';
        refuse(key ?? map, 'a key is not a word', hint);
        isDamaged = true;
      } else if (key.source === '<<' && key.type === 'PLAIN') {
        for (const { node: base } of node.kind === 'sequence' ? node.items : [{ node }]) {
          if (base.kind === 'mapping') bases.push(base);
          else if (base !== BROKEN) refuse(key, '<< takes a mapping, or a sequence of them');
          isDamaged ||= base.kind !== 'mapping';
        }
      } else if (members.has(key.source)) {
        problems.push(repeatedKey(line, members.get(key.source)!));
      } else members.set(key.source, { key: key.source, node, line });
    }

    const ownCount = members.size;
    for (const member of bases.flatMap((base) => base.members)) {
      if (!members.has(member.key)) members.set(member.key, member);
    }
    return { kind: 'mapping', members: [...members.values()], ownCount, isDamaged };
  }

  function refuse(at: ParsedNode, message: string, hint?: string): Node {
    problems.push({ line: lineOf(at), message, hint });
    return BROKEN;
  }

  function isOnBadLine(node: ParsedNode): boolean {
    if (badLines.size === 0) return false;
    const last = lineAt(Math.max(node.range[0], node.range[1] - 1));
    for (let line = lineOf(node); line <= last; line++) if (badLines.has(line)) return true;
    return false;
  }

  const tree = treeOf(readNode(contents, 0), contents ? lineOf(contents) : 1, problems);
  return {
    root: tree.root,
    problems: [...syntaxProblems, ...tree.problems].sort((a, b) => a.line! - b.line!),
    isWhole: tree.isWhole && syntaxProblems.length === 0,
    aliased,
  };
}

function scalarOf({ source: text, type, tag, range, anchor }: Scalar.Parsed, file: string): Node {
  const isPlain = tag ? /:(?:int|float|bool|null)$/.test(tag) : type === 'PLAIN';
  // A node of its own, so that an alias of this null is not one of every other.
  if (isPlain && /^(?:~|null|Null|NULL)$/.test(text)) return { ...NULL };
  if (isPlain && text === '') return anchor ? { kind: 'null', written: 'anchor' } : BLANK;
  // As in JSON, "\u0024{" keeps a reference as text.
  const written = file.slice(range[0], range[1]);
  const expands = type !== 'QUOTE_SINGLE' && text.includes('${') && written.includes('${');
  return { kind: 'scalar', text, isPlain, expands };
}

/** `password: #kite42`. A real comment has a space after its `#`, or more than one word. */
function hasWordComment(key: ParsedNode, file: string): boolean {
  const comment = /[ \t]*:[ \t]+#[^\s#]\S*[ \t]*(?:[#\n]|$)/y;
  comment.lastIndex = key.range[1];
  return comment.test(file);
}
