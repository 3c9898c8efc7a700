/** Draws each biconnected component as a ring: the largest in the middle, and the others outwards from their cut vertices. */
import { byComponent } from './components';
import { blankPositions, type Part, type Positions, type Topology } from './topology';

const TURN = 2 * Math.PI;

interface Ring {
  /** In order around the ring. */
  readonly members: number[];
  /** The cut vertex that it hangs from, which is not among its members. */
  readonly stem?: number;
  /** How many rings lie between it and the middle. */
  readonly depth: number;
  /** The room that it needs across, with all that hangs from it. */
  width: number;
}

/** The order around a ring is that of the `usual` layout, which keeps most edges short. */
export function ringsOfBlocks(
  graph: Topology,
  blockOf: (edge: number) => number,
  usual: Positions,
): Promise<Positions> {
  return byComponent(graph, (component) => {
    const [xs, ys] = [usual.xs, usual.ys].map((axis) =>
      Float64Array.from(component.vertices, (vertex) => axis[vertex]),
    );
    return place(
      component.size,
      ringsOf(component, (edge) => blockOf(component.edges[edge]), { xs, ys }),
    );
  });
}

/** Each after the one that it hangs from. */
function ringsOf({ size, sources, targets }: Part, blockOf: (edge: number) => number, usual: Positions): Ring[] {
  const blocks = new Map<number, Set<number>>();
  sources.forEach((u, edge) =>
    blocks.set(blockOf(edge), (blocks.get(blockOf(edge)) ?? new Set()).add(u).add(targets[edge])),
  );
  const blocksAt = Array.from({ length: size }, (): Set<number>[] => []);
  for (const block of blocks.values()) for (const vertex of block) blocksAt[vertex].push(block);

  const largest = [...blocks.values()].reduce((a, b) => (b.size > a.size ? b : a));
  const rings: Ring[] = [{ members: inOrder([...largest], usual), depth: 0, width: 0 }];
  const reached = new Set([largest]);
  for (const { members, depth } of rings) {
    for (const stem of members) {
      for (const block of blocksAt[stem].filter((each) => !reached.has(each))) {
        reached.add(block);
        const around = inOrder([...block], usual);
        const at = around.indexOf(stem);
        rings.push({ members: [...around.slice(at + 1), ...around.slice(0, at)], stem, depth: depth + 1, width: 0 });
      }
    }
  }
  return rings;
}

function inOrder(vertices: number[], { xs, ys }: Positions): number[] {
  const [x, y] = [xs, ys].map((axis) => vertices.reduce((sum, vertex) => sum + axis[vertex], 0) / vertices.length);
  const angle = (vertex: number): number => Math.atan2(ys[vertex] - y, xs[vertex] - x);
  return vertices.sort((a, b) => angle(a) - angle(b));
}

/** A bridge has no ring to speak of. */
const radiusOf = ({ members }: Ring): number =>
  members.length === 1 ? 0 : 0.5 / Math.sin(Math.PI / (members.length + 1));

/** Each vertex gets a wedge as seen from the middle, and what hangs from it stays within that, so no two rings overlap. */
function place(size: number, rings: readonly Ring[]): Positions {
  const hanging = new Float64Array(size);
  const widthAt = (vertex: number): number => Math.max(1, hanging[vertex]);
  for (const ring of rings.toReversed()) {
    const beyond = ring.members.reduce((sum, vertex) => sum + hanging[vertex], 0);
    if (ring.stem === undefined) ring.width = ring.members.reduce((sum, vertex) => sum + widthAt(vertex), 0);
    else hanging[ring.stem] += ring.width = Math.max(2 * radiusOf(ring) + 1, beyond);
  }

  const at = blankPositions(size);
  const middle = Math.max(0.6, rings[0].width / TURN);
  // Beside a huge ring, steps of one unit would be too small to see.
  const step = Math.max(1, middle / (4 + 2 * rings[rings.length - 1].depth));
  /** By vertex: where the free part of its wedge begins, the angle for each unit of width, and how far out it is clear. */
  const [free, share, reach] = [0, 1, 2].map(() => new Float64Array(size));
  let begins = 0;
  for (const vertex of rings[0].members) {
    const wedge = (TURN * widthAt(vertex)) / rings[0].width;
    [at.xs[vertex], at.ys[vertex]] = polar(middle, begins + wedge / 2);
    [free[vertex], share[vertex], reach[vertex]] = [begins, wedge / widthAt(vertex), middle];
    begins += wedge;
  }
  for (const ring of rings) {
    const { members, stem, width } = ring;
    if (stem === undefined) continue;
    const [radius, wedge] = [radiusOf(ring), width * share[stem]];
    const [direction, distance] = [free[stem] + wedge / 2, reach[stem] + step + radius / 2];
    const [x, y] = polar(distance, direction);
    const beyond = members.reduce((sum, vertex) => sum + hanging[vertex], 0);
    let next = free[stem];
    members.forEach((vertex, i) => {
      const [dx, dy] = polar(radius, direction + Math.PI + (TURN * (i + 1)) / (members.length + 1));
      [at.xs[vertex], at.ys[vertex]] = [x + dx, y + dy];
      [free[vertex], share[vertex], reach[vertex]] = [next, wedge / (beyond || 1), distance + radius];
      next += hanging[vertex] * share[vertex];
    });
    free[stem] += wedge;
  }
  return at;
}

const polar = (radius: number, angle: number): [number, number] => [radius * Math.cos(angle), radius * Math.sin(angle)];
