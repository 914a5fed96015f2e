import type { ESTree } from 'vite';

type Node = ESTree.Node;

/** Visits a node and all that it holds, parents first. The root counts as its own parent. */
export function walk(node: Node, visit: (node: Node, parent: Node) => void, parent: Node = node): void {
  visit(node, parent);
  for (const value of Object.values(node)) {
    if (Array.isArray(value)) for (const child of value) child && walk(child, visit, node);
    else if (typeof value?.type === 'string') walk(value, visit, node);
  }
}
