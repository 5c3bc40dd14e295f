/**
 * Gives each node a representative that it shares with just the nodes that it can reach and be reached from.
 * This is Kosaraju's method on explicit stacks: the graph libraries recurse, and a page decides the depth.
 */
export function stronglyConnected<T>(successors: Map<T, Set<T>>): Map<T, T> {
  const predecessors = new Map<T, T[]>();
  const finished: T[] = [];
  const seen = new Set<T>();
  const stack: [T, Iterator<T>][] = [];
  const enter = (node: T): void => {
    if (seen.has(node)) return;
    seen.add(node);
    stack.push([node, (successors.get(node) ?? []).values()]);
  };
  for (const start of successors.keys()) {
    for (enter(start); stack.length > 0;) {
      const [node, rest] = stack.at(-1)!;
      const { done, value: next } = rest.next();
      if (done) {
        finished.push(stack.pop()![0]);
        continue;
      }
      if (!predecessors.get(next)?.push(node)) predecessors.set(next, [node]);
      enter(next);
    }
  }

  const representatives = new Map<T, T>();
  for (const start of finished.toReversed()) {
    if (representatives.has(start)) continue;
    const members = new Set([start]);
    for (const node of members) {
      representatives.set(node, start);
      for (const other of predecessors.get(node) ?? []) if (!representatives.has(other)) members.add(other);
    }
  }
  return representatives;
}
