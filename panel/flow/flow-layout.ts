import { Graph, layout } from '@dagrejs/dagre';
import { curveBasis, line } from 'd3-shape';
import type { Neighbourhood } from '../../recording/queries/neighbourhood';
import type { CssPixels, Size } from '../use-size';

export const NODE_HEIGHT: CssPixels = 22;
/** Labels are monospaced, so their width is known without measuring. The rest is for padding and the count. */
const CHARACTER_WIDTH: CssPixels = 6.7;
const NODE_EXTRAS: CssPixels = 58;
const MAX_CHARACTERS = 34;

interface Point {
  x: CssPixels;
  y: CssPixels;
}

export interface FlowLayout extends Size {
  /** By key. `x` and `y` are the centre. */
  nodes: Map<string, Point & { width: CssPixels }>;
  /** By key. `x` and `y` are where the count goes. */
  edges: Map<string, Point & { path: string }>;
}

const curve = line<Point>()
  .x(({ x }) => x)
  .y(({ y }) => y)
  .curve(curveBasis);

/** Changes only when a layout would, and not with the counts. */
export function shapeOf({ nodes, edges }: Neighbourhood): string {
  return JSON.stringify([nodes.map(({ key, label }) => key + label), edges.map(({ key }) => key)]);
}

export function layOut({ nodes, edges }: Neighbourhood): FlowLayout {
  // Dagre keeps nodes in plain objects, where a name from the page could meet `__proto__` or its own separators.
  const ids = new Map(nodes.map((node, index) => [node, `n${index}`]));
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', nodesep: 8, edgesep: 8, ranksep: 28, marginx: 10, marginy: 10 });
  for (const node of nodes) {
    const width = Math.min(node.label.length, MAX_CHARACTERS) * CHARACTER_WIDTH + NODE_EXTRAS;
    graph.setNode(ids.get(node)!, { width, height: NODE_HEIGHT });
  }
  for (const { from, to, kind } of edges) {
    graph.setEdge(ids.get(from)!, ids.get(to)!, { width: 26, height: 12, labelpos: 'c' }, kind);
  }
  layout(graph);

  const { width = 0, height = 0 } = nodes.length > 0 ? (graph.graph() as Partial<Size>) : {};
  const boxes = new Map(nodes.map((node) => [node.key, graph.node(ids.get(node)!) as Point & Size]));
  return {
    width,
    height,
    nodes: boxes,
    edges: new Map(
      edges.map(({ key, from, to, kind }) => {
        const { x, y, points } = graph.edge(ids.get(from)!, ids.get(to)!, kind) as Point & {
          points: Point[];
        };
        const bends = points.slice(1, -1);
        const way = [
          ...port(boxes.get(from.key)!, bends[0]!),
          ...bends,
          ...port(boxes.get(to.key)!, bends.at(-1)!).toReversed(),
        ];
        return [key, { x, y, path: curve(way) ?? '' }];
      }),
    ),
  };
}

/** Dagre aims at a node's centre, and so meets its long sides. This leaves level, from the end facing `next`. */
function port(node: Point & Size, next: Point): Point[] {
  const side = Math.sign(next.x - node.x);
  const x = node.x + (side * node.width) / 2;
  const y = node.y + Math.max(-6, Math.min(6, (next.y - node.y) / 3));
  return [
    { x, y },
    { x: x + side * 14, y },
  ];
}
