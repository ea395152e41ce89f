import { isSecretName } from '../secrets/secret-name.js';
import type { Wanted } from '../sources/layer.js';
import { childrenOf, someIn, type Member, type Node, type Placed, type Tree } from './tree.js';

/** The variables to which an alias gives, under a plain name, a text that is masked where else it stands. */
export function aliasedSecrets(
  { root, aliased }: Tree,
  nodes: ReadonlyMap<Wanted, Node>,
  isField: (member: Member) => boolean,
): Wanted[] {
  if (!root || !aliased?.size) return [];
  const secrets = new Set<Node>();
  const addAll = (node: Node): unknown =>
    someIn(node, (inner) => inner.kind === 'scalar' && !secrets.add(inner));
  const hasSecretKey = (child: Placed): boolean =>
    'key' in child && isSecretName((child as Member).key);
  const values = new Set(nodes.values());

  // A field says for itself whether it is a secret, and `auth:` may be a mere section.
  const visit = (node: Node, isInValue: boolean): void => {
    for (const child of childrenOf(node)) {
      const isData = isInValue || (child.node.kind !== 'mapping' && !isField(child as Member));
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
