/** Chooses the steps of the spanning forest from public sizes, by the least estimated number of I/Os. */
import { groupCost } from '../primitives/group';
import { joinAndSortsCost, joinCost } from '../primitives/join';
import { privateTableRows } from '../primitives/private-table';
import type { Machine } from '../primitives/session';
import { sortCost, sortsCost, type SortSize } from '../primitives/sort-plan';
import type { Rows } from '../primitives/table';
import type { RoundName } from '../trace/round-names';
import { rootLabelsCost } from '../trees/pointer-forest';
import type { Bounds } from './boruvka';
import type { ServerGraph } from './edge-table';
import { maxEdges, tooDense } from './graph-class';
import { sweepsCost } from './sweeps';

/** `after` is absent from the last step, which leaves no edges to clean up. */
export type ForestStep = { readonly before: Bounds; readonly after?: Bounds } & (
  | { readonly kind: 'round' }
  /** With α = 2^rounds - 1, the greatest α that takes no more rounds. */
  | { readonly kind: 'phase'; readonly rounds: number }
  | { readonly kind: 'finish' }
);

interface Plan {
  readonly steps: readonly ForestStep[];
  readonly cost: number;
}

export function planForest(
  machine: Machine,
  start: Bounds,
  { graphClass, trim }: Pick<ServerGraph, 'graphClass' | 'trim'>,
): readonly ForestStep[] {
  const known = new Map<string, Plan>();

  function cheapest(before: Bounds): Plan {
    const key = `${before.nodes} ${before.edges} ${before.simple}`;
    const plan = known.get(key) ?? candidates(before).reduce((a, b) => (b.cost < a.cost ? b : a));
    known.set(key, plan);
    return plan;
  }

  function candidates(before: Bounds): Plan[] {
    const { nodes, edges } = before;
    const finish: Plan = { steps: [{ kind: 'finish', before }], cost: sweepsCost(machine, nodes, edges) };
    // No round costs less than a single sweep.
    if (machine.shortcuts && nodes <= privateTableRows(machine)) return [finish];
    const round = (): Plan[] => continued({ kind: 'round', before }, 1, roundCost(machine, before));
    const phase = (rounds: number): Plan[] =>
      continued({ kind: 'phase', before, rounds }, rounds, phaseCost(machine, before, rounds));
    // The trimmed arcs should be about as many as the edges, which makes α square from phase to phase.
    const deepest = Math.min(
      Math.ceil(Math.log2(Math.max(2, Math.floor(edges / nodes)) + 1)),
      Math.floor(Math.log2(nodes)),
    );
    if (trim === 'never' || graphClass !== 'any' || deepest < 2) return [...round(), finish];
    if (trim === 'always') return phase(deepest);
    return [round(), finish, ...Array.from({ length: deepest - 1 }, (_, i) => phase(i + 2))].flat();
  }

  /** The best plans that begin with a step, with and without shortening the edge table after it. */
  function continued(step: ForestStep, halvings: number, cost: number): Plan[] {
    const { before } = step;
    const nodes = Math.min(before.nodes >> halvings, before.edges);
    if (nodes < 2) return [{ steps: [step], cost }];
    const lengths = new Set([before.edges, Math.min(before.edges, maxEdges(graphClass, nodes))]);
    return [...lengths].map((edges) => {
      // Dropping parallel edges takes no more sorts than restoring the order, but sweeps need the order.
      const after = { nodes, edges, simple: edges < before.edges || !machine.shortcuts };
      const rest = cheapest(after);
      return {
        steps: [{ ...step, after }, ...rest.steps],
        cost: cost + cleanupCost(machine, before, after) + rest.cost,
      };
    });
  }

  return start.nodes < 2 || start.edges === 0 ? [] : cheapest(start).steps;
}

/** A plain round is a phase of one round that trims nothing. */
export interface Phase extends Pick<ForestStep, 'before' | 'after'> {
  readonly name: RoundName;
  /** The arcs that a node keeps when it is trimmed. */
  readonly alpha?: number;
  /** Each with its bound on the unfinished nodes. That of a plain round goes by the phase's name. */
  readonly rounds: readonly { readonly name?: RoundName; readonly nodes: number }[];
  /** The failure if more edges are left than the graph's class allows. */
  readonly overflow: string;
}

type Planned = Omit<ServerGraph, 'edges'> & { readonly edges: Rows<never> };

/** The plan for a graph: its phases, and the bounds on what they leave to sweeps, if they do. */
export function phasesOf(graph: Planned): { phases: Phase[]; swept?: Bounds } {
  const { session, length } = graph.edges;
  const phases: Phase[] = [];
  let [rounds, trimmed] = [0, 0];
  for (const step of planForest(session, { nodes: graph.vertices, edges: length }, graph)) {
    const { before, after } = step;
    if (step.kind === 'finish') return { phases, swept: before };
    const common = { before, after, overflow: tooDense(graph.graphClass) };
    if (step.kind === 'round') phases.push({ ...common, name: `round ${++rounds}`, rounds: [{ nodes: before.nodes }] });
    else {
      const halving = (_: unknown, i: number): Phase['rounds'][0] => ({
        name: `round ${++rounds}`,
        nodes: before.nodes >> i,
      });
      const inPhase = Array.from({ length: step.rounds }, halving);
      phases.push({ ...common, name: `phase ${++trimmed}`, alpha: 2 ** step.rounds - 1, rounds: inPhase });
    }
  }
  return { phases };
}

function roundCost(machine: Machine, { nodes, edges }: Bounds): number {
  const select = sortsCost(machine, [{ rows: 2 * edges }, { rows: 2 * edges, kept: nodes }]);
  return select + contractCost(machine, nodes);
}

function contractCost(machine: Machine, nodes: number): number {
  return groupCost(machine, nodes, nodes) + rootLabelsCost(machine, nodes);
}

function cleanupCost(machine: Machine, { nodes, edges }: Bounds, after: Bounds): number {
  if (!after.simple) return joinCost(machine, edges, nodes, 2);
  const shortening = after.edges < edges ? [{ rows: edges, kept: after.edges }] : [];
  return joinAndSortsCost(machine, edges, nodes, 2, [{ rows: edges }, ...shortening]);
}

function phaseCost(machine: Machine, bounds: Bounds, rounds: number): number {
  let cost = bounds.simple ? 0 : sortCost(machine, bounds.edges);
  let arcs = 2 * bounds.edges;
  for (let round = 0; round < rounds; round++) {
    const nodes = bounds.nodes >> round;
    const kept = Math.min(arcs, nodes * 2 ** rounds);
    const trim: SortSize[] = [{ rows: arcs }, ...(kept < arcs ? [{ rows: arcs, kept }] : [])];
    if (round === 0) cost += sortsCost(machine, trim);
    else {
      const before = bounds.nodes >> (round - 1);
      cost += joinAndSortsCost(machine, arcs, before, 2, [{ rows: arcs }, ...trim]) + joinCost(machine, before, nodes);
    }
    cost += sortCost(machine, kept, nodes) + contractCost(machine, nodes);
    arcs = kept;
  }
  return cost;
}
