import { isSecretName } from '../secrets/secret-name.js';
import type { Wanted } from '../sources/layer.js';
import { childrenOf, type Node, type Placed, type Tree } from './tree.js';

/**
 * The variables that would show a secret which an alias has brought under a plain name, as `note`
 * would in `{ password: &shared kite42, note: *shared }`.
 */
export function aliasedSecrets(
  { root, aliased }: Tree,
  nodes: ReadonlyMap<Wanted, Node>,
  isField: (member: Placed) => boolean,
): Wanted[] {
  if (!root || !aliased?.size) return [];
  const secrets = new Set<Node>();
  const addAll = (node: Node): void => {
    if (node.kind === 'scalar') secrets.add(node);
    for (const child of childrenOf(node)) addAll(child.node);
  };
  const hasSecretKey = ({ key }: Placed): boolean => key !== undefined && isSecretName(key);
  const values = new Set(nodes.values());

  // A field says for itself whether it is a secret, and `auth:` may be a mere section.
  const visit = (node: Node, isInValue: boolean): void => {
    for (const child of childrenOf(node)) {
      const isData = isInValue || (child.node.kind !== 'mapping' && !isField(child));
      if (isData && hasSecretKey(child)) addAll(child.node);
      else visit(child.node, isInValue || values.has(child.node));
    }
  };
  visit(root, false);
  for (const [{ sensitive }, node] of nodes) if (sensitive) addAll(node);

  const shows = (node: Node): boolean =>
    secrets.has(node) ||
    childrenOf(node).some((child) => !hasSecretKey(child) && shows(child.node));
  return [...nodes].filter(([, node]) => shows(node)).map(([variable]) => variable);
}
