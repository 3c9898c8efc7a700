import { UserError } from '../base/errors';
import type { Size } from '../base/graph';
import type { ServerGraph } from '../graphs/edge-table';
import type { GraphClass } from '../graphs/graph-class';
import type { Machine } from '../primitives/session';

export const MODES = ['auto', 'always', 'never'] as const;
export type Mode = (typeof MODES)[number];

export type Settings = Readonly<Record<string, number>>;

/** What a user may choose about the public side of a run. */
export interface PublicOptions {
  block?: number;
  memory?: number;
  padVertices?: number;
  padEdges?: number;
  graphClass?: GraphClass;
  shortcuts?: Mode;
  trim?: Mode;
  settings?: Settings;
  /** Whether to go on in rounds until nothing changes, which reveals about how many that takes. */
  untilFinished?: boolean;
}

/** All that Bob may know. Two runs of one oblivious algorithm with equal parameters have identical traces. */
export interface Parameters extends Machine, Size {
  readonly class: GraphClass;
  readonly trim: ServerGraph['trim'];
  /** The number of pairs, for an algorithm that takes any. */
  readonly queries?: number;
  readonly settings?: Settings;
  readonly untilFinished?: true;
  readonly directed?: true;
  /** Of a stored graph: how many attributes the run has opened. */
  readonly attributes?: number;
  /** Of a stored graph: what its names are padded to, its B if the run has another, and what is fetched, in words. */
  readonly nameBytes?: number;
  readonly storedBlock?: number;
  readonly download?: string;
}

/** Shortcuts hide the rounds that people came to see, so `auto` keeps them for graphs too large to follow. */
const SHORTCUTS_ABOVE = 10_000;
const MAX_BOUND = 50_000_000;
export const MAX_MEMORY = 2 ** 25;

/** The public bounds on a graph of this size. */
export function boundsOn(size: Size, { padVertices, padEdges }: PublicOptions, most = MAX_BOUND): Size {
  if (size.vertices === 0) throw new UserError('The graph has no vertices.');
  return {
    vertices: bound('vertices', most, size.vertices, padVertices),
    edges: bound('edges', most, size.edges, padEdges),
  };
}

export function parametersWithin(
  { vertices, edges }: Size,
  options: PublicOptions,
  largestTable?: (vertices: number) => number,
): Parameters {
  const { shortcuts = 'auto', trim = 'auto', graphClass = 'any' } = options;
  const useShortcuts = shortcuts === 'always' || (shortcuts === 'auto' && Math.max(edges, vertices) > SHORTCUTS_ABOVE);
  return {
    vertices,
    edges,
    ...resolveMachine(Math.max(2 * edges, vertices, largestTable?.(vertices) ?? 0), options),
    class: graphClass,
    shortcuts: useShortcuts,
    trim,
    ...(Object.keys(options.settings ?? {}).length > 0 && { settings: options.settings }),
    ...(options.untilFinished && { untilFinished: true }),
  };
}

/** From texts such as `rounds=20`. */
export function parseSettings(texts: readonly string[]): Settings {
  return Object.fromEntries(
    texts.map((text) => {
      const [, name, value] = /^\s*([^=\s]+)\s*=\s*(\S+)\s*$/.exec(text) ?? [];
      if (Number.isFinite(Number(value))) return [name, Number(value)];
      throw new UserError(`A setting must be a name and a number, as in rounds=20, not "${text}".`);
    }),
  );
}

function bound(what: string, most: number, size: number, padding = size): number {
  if (!Number.isInteger(padding) || padding > most) {
    throw new UserError(`The bound on ${what} must be a whole number up to ${most}, not ${padding}.`);
  }
  if (padding < size) throw new UserError(`Cannot pad to ${padding} ${what}: the graph has ${size}.`);
  return padding;
}

/**
 * M near 4·N^(2/3) and B near 4·N^(1/3) keep a sort of N rows at three passes. Large graphs get twice that M, which
 * halves the scans that shortcuts make.
 */
function resolveMachine(rows: number, chosen: PublicOptions): { block: number; memory: number } {
  for (const [name, value] of [
    ['block size B', chosen.block],
    ['memory M', chosen.memory],
  ] as const) {
    if (value !== undefined && !(Number.isInteger(value) && value >= 1 && value <= MAX_MEMORY)) {
      throw new UserError(`The ${name} must be a whole number from 1 to ${MAX_MEMORY}, not ${value}.`);
    }
  }
  const side = Math.cbrt(rows);
  const memory =
    chosen.memory ??
    Math.max(
      16,
      8 * (chosen.block ?? 1),
      2 ** Math.round(Math.log2((rows > 2 * SHORTCUTS_ABOVE ? 8 : 4) * side * side)),
    );
  const block =
    chosen.block ?? 2 ** Math.max(0, Math.min(Math.round(Math.log2(4 * side)), Math.floor(Math.log2(memory / 8))));
  if (memory < Math.max(16, 8 * block)) {
    throw new UserError(`The memory M must be at least 16 and at least 8·B = ${8 * block}, not ${memory}.`);
  }
  return { block, memory };
}
