/**
 * Lays out a large connected graph after Hu, "Efficient and High Quality Force-Directed Graph Drawing": edges pull,
 * all vertices push, and each layout starts from that of a coarser graph. The JavaScript libraries have one level only,
 * which leaves a large graph folded, and Graphviz as WebAssembly takes a third longer than Graphviz itself.
 */
import { setImmediate } from 'node:timers/promises';
import { Random } from '../random/random';
import { Repulsion } from './repulsion';
import { blankPositions, Incidence, type Positions, type Topology } from './topology';

export interface Springs extends Topology {
  /** By edge. */
  readonly strengths: Float64Array;
  /** By vertex: how many of the graph's own it stands for. */
  readonly masses: Float64Array;
}

const COARSEST = 4;
/** Moves of single vertices for each level, within limits on the number of steps. */
const [MOVES, FEWEST_STEPS, MOST_STEPS] = [300_000, 16, 150];
/** A vertex's first and last step, in mean edge lengths. */
const [HOT, COLD] = [0.9, 0.04];
/** The work pauses this often, so that its process can answer other questions. */
const BUSY_MILLISECONDS = 30;

export async function relaxSprings(graph: Springs, random = new Random(1)): Promise<Positions> {
  const at = blankPositions(graph.size);
  const coarse = graph.size > COARSEST ? coarsen(graph, random) : undefined;
  const start = coarse && (await relaxSprings(coarse.graph, random));
  for (let vertex = 0; vertex < graph.size; vertex++) {
    // Those that were one vertex begin in the room that their mass needs.
    const group = coarse?.groupOf[vertex] ?? 0;
    const room = Math.sqrt(coarse?.graph.masses[group] ?? 1);
    at.xs[vertex] = (start?.xs[group] ?? 0) + room * (random.fraction() - 0.5);
    at.ys[vertex] = (start?.ys[group] ?? 0) + room * (random.fraction() - 0.5);
  }
  if (graph.size > 1) await settle(graph, at);
  return at;
}

/** Pairs each vertex with its best free neighbour. One that has none left joins a neighbour's pair, so stars shrink too. */
function coarsen(graph: Springs, random: Random): { graph: Springs; groupOf: Int32Array } {
  const { size, strengths, masses } = graph;
  const incidence = new Incidence(graph);
  const groupOf = new Int32Array(size).fill(-1);
  const groupMasses: number[] = [];
  const bestNeighbour = (vertex: number, massOf: (other: number) => number): number => {
    let [best, most] = [-1, 0];
    for (const edge of incidence.at(vertex)) {
      const other = incidence.across(edge, vertex);
      const appeal = strengths[edge] / massOf(other);
      if (appeal > most) [best, most] = [other, appeal];
    }
    return best;
  };
  const order = random.permutation(size);
  for (const vertex of order) {
    const mate = groupOf[vertex] < 0 ? bestNeighbour(vertex, (v) => (groupOf[v] < 0 ? masses[v] : Infinity)) : -1;
    if (mate >= 0) groupOf[vertex] = groupOf[mate] = groupMasses.push(masses[vertex] + masses[mate]) - 1;
  }
  for (const vertex of order) {
    if (groupOf[vertex] >= 0) continue;
    groupOf[vertex] = groupOf[bestNeighbour(vertex, (v) => groupMasses[groupOf[v]])];
    groupMasses[groupOf[vertex]] += masses[vertex];
  }
  return { groupOf, graph: contract(graph, groupOf, Float64Array.from(groupMasses)) };
}

function contract(graph: Springs, groupOf: Int32Array, masses: Float64Array): Springs {
  const size = masses.length;
  const ends = (column: Int32Array): Int32Array => column.map((vertex) => groupOf[vertex]);
  const incidence = new Incidence({ size, sources: ends(graph.sources), targets: ends(graph.targets) });
  const [sources, targets, strengths]: number[][] = [[], [], []];
  const lastEdgeTo = new Int32Array(size).fill(-1);
  for (let group = 0; group < size; group++) {
    for (const edge of incidence.at(group)) {
      const other = incidence.across(edge, group);
      if (other <= group) continue;
      if (lastEdgeTo[other] < 0 || sources[lastEdgeTo[other]] !== group) {
        lastEdgeTo[other] = sources.push(group) - 1;
        targets.push(other);
        strengths.push(0);
      }
      strengths[lastEdgeTo[other]] += graph.strengths[edge];
    }
  }
  return {
    size,
    masses,
    sources: Int32Array.from(sources),
    targets: Int32Array.from(targets),
    strengths: Float64Array.from(strengths),
  };
}

async function settle(graph: Springs, at: Positions): Promise<void> {
  const repulsion = new Repulsion(at, graph.masses);
  const forces = blankPositions(graph.size);
  // Coarsening a random graph leaves most of its edges, so they count too.
  const work = Math.max(graph.size, graph.sources.length / 4);
  const steps = Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, Math.round(MOVES / work)));
  const length = balance(graph, at);
  for (let step = 0, paused = performance.now(); step < steps; step++) {
    repulsion.push(forces);
    pull(graph, at, forces);
    move(at, forces, length * HOT * (COLD / HOT) ** (step / (steps - 1)));
    if (performance.now() - paused < BUSY_MILLISECONDS) continue;
    await setImmediate();
    paused = performance.now();
  }
}

/** Scales the layout to the size at which pull and push are in balance overall, and returns the mean edge length. */
function balance({ sources, targets, strengths, masses }: Springs, { xs, ys }: Positions): number {
  let [lengths, cubes, mass, squares] = [0, 0, 0, 0];
  sources.forEach((u, edge) => {
    const length = Math.hypot(xs[u] - xs[targets[edge]], ys[u] - ys[targets[edge]]);
    lengths += length;
    cubes += strengths[edge] * length ** 3;
  });
  for (const each of masses) [mass, squares] = [mass + each, squares + each * each];
  const scale = Math.cbrt((mass * mass - squares) / 2 / cubes);
  for (const axis of [xs, ys]) axis.forEach((value, vertex) => (axis[vertex] = value * scale));
  return (scale * lengths) / sources.length;
}

/** An edge pulls with the square of its length. */
function pull({ sources, targets, strengths, masses }: Springs, { xs, ys }: Positions, forces: Positions): void {
  for (let edge = 0; edge < sources.length; edge++) {
    const u = sources[edge];
    const v = targets[edge];
    const dx = xs[v] - xs[u];
    const dy = ys[v] - ys[u];
    const strength = strengths[edge] * Math.sqrt(dx * dx + dy * dy);
    forces.xs[u] += (dx * strength) / masses[u];
    forces.ys[u] += (dy * strength) / masses[u];
    forces.xs[v] -= (dx * strength) / masses[v];
    forces.ys[v] -= (dy * strength) / masses[v];
  }
}

/** Only the direction of a force counts, so no vertex is flung far. */
function move({ xs, ys }: Positions, forces: Positions, distance: number): void {
  for (let vertex = 0; vertex < xs.length; vertex++) {
    const force = Math.sqrt(forces.xs[vertex] ** 2 + forces.ys[vertex] ** 2) || 1;
    xs[vertex] += (distance * forces.xs[vertex]) / force;
    ys[vertex] += (distance * forces.ys[vertex]) / force;
  }
}
