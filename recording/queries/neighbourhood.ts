import type { FlowEdge, FlowGraph, FlowNode } from './flow-graph';

/** More than this is neither readable nor quick to lay out. */
export const MAX_NODES = 80;
const MAX_EDGES = 140;
const MAX_CENTRES = 20;

export interface Neighbourhood {
  /** In the graph's own order, so that a layout stays put as counts change. */
  nodes: FlowNode[];
  edges: FlowEdge[];
}

function neighbourhood(graph: FlowGraph, nodes: Set<FlowNode>, edges: Set<FlowEdge>): Neighbourhood {
  const ordered = [...graph.values()].filter((node) => nodes.has(node));
  return {
    nodes: ordered,
    edges: ordered.flatMap((node) => node.edges.filter((edge) => edge.from === node && edges.has(edge))),
  };
}

/** Every node that has an edge, or null where that is too much to draw. */
function wholeFlow(graph: FlowGraph): Neighbourhood | null {
  const nodes = new Set([...graph.values()].filter(({ edges }) => edges.length > 0));
  if (nodes.size > MAX_NODES) return null;
  const edges = new Set([...nodes].flatMap((node) => node.edges));
  return edges.size > MAX_EDGES ? null : neighbourhood(graph, nodes, edges);
}

/** What leads to the centres and what they lead to, up to `steps` edges away: cycles, then the busiest, first. */
function neighbourhoodOf(graph: FlowGraph, centres: FlowNode[], steps: number): Neighbourhood {
  const nodes = new Set(centres.slice(0, MAX_CENTRES));
  const edges = new Set<FlowEdge>();
  let [upstream, downstream] = [[...nodes], [...nodes]];
  const widen = (frontier: FlowNode[], near: 'from' | 'to', far: 'from' | 'to', room: number): FlowNode[] => {
    const reached: FlowNode[] = [];
    const candidates = frontier.flatMap((node) => node.edges.filter((edge) => edge[near] === node));
    for (const edge of candidates.toSorted(
      (a, b) => Number(b.cyclic) - Number(a.cyclic) || b.count - a.count,
    )) {
      const isNew = !nodes.has(edge[far]);
      if (edges.size >= MAX_EDGES || (isNew && reached.length >= room)) continue;
      edges.add(edge);
      nodes.add(edge[far]);
      if (isNew) reached.push(edge[far]);
    }
    return reached;
  };
  for (let step = 0; step < steps; step++) {
    // Each step and each side gets a share of the room, so that one crowd does not hide the rest.
    const share = (): number => (MAX_NODES - nodes.size) / (steps - step);
    upstream = widen(upstream, 'to', 'from', Math.floor(share() / 2));
    downstream = widen(downstream, 'from', 'to', Math.floor(share()));
  }
  for (const edge of [...nodes].flatMap((node) => node.edges)) {
    if (edges.size < MAX_EDGES && nodes.has(edge.from) && nodes.has(edge.to)) edges.add(edge);
  }
  return neighbourhood(graph, nodes, edges);
}

export interface FlowPicture {
  shown: Neighbourhood;
  /** Null where the whole graph is shown. */
  centres: FlowNode[] | null;
  /** The nodes with no edge, unless there is a search. */
  unconnected: FlowNode[];
}

/**
 * The whole graph while it is small. Otherwise, or with a search, the neighbourhood of `centre` (a node's key),
 * of the matches, or of the first type that an epic took.
 */
export function flowPicture(
  graph: FlowGraph,
  { centre, search, steps }: { centre: string | null; search: string; steps: number },
): FlowPicture {
  const all = [...graph.values()];
  const wanted = search.trim().toLowerCase();
  const unconnected = wanted ? [] : all.filter(({ edges }) => edges.length === 0);
  const whole = wanted ? null : wholeFlow(graph);
  if (whole) return { shown: whole, centres: null, unconnected };

  const chosen = graph.get(centre ?? '');
  let centres: FlowNode[];
  if (chosen) centres = [chosen];
  else if (wanted) centres = all.filter(({ label }) => label.toLowerCase().includes(wanted));
  else centres = [all.find(({ edges }) => edges.length > 0)!];
  return {
    shown: neighbourhoodOf(graph, centres, steps),
    centres,
    unconnected: unconnected.filter((node) => node !== chosen),
  };
}
