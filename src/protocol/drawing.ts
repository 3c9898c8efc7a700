/** Pictures of graphs. They are columns of numbers, since one can have a hundred thousand vertices. */
import type { Reason } from '../engine/catalog/answer';
import type { EdgeStyle, VertexStyle } from '../engine/catalog/styles';

/** Groups take so many colours in turn. */
export const GROUP_COLOURS = 7;
/** A page shows so much in full, with every name and weight that has room. */
export const CLOSE_VIEW = { vertices: 500, edges: 1500 };

export interface Item {
  readonly kind: 'vertex' | 'edge';
  readonly id: number;
}

/** Which of a run's pictures is meant. */
export interface DrawingKey {
  /** Whether the whole graph shapes the picture, or the result alone. */
  readonly layout: 'graph' | 'result';
  /** In a graph that is too large to draw whole: the item to draw the neighbourhood of, in place of the summary. */
  readonly focus?: Item;
  /** Set for what Bob can work out. Its stages are times in the trace. */
  readonly bob?: boolean;
}

export interface Drawing {
  readonly key: DrawingKey;
  /** The ids of what is drawn. All other lists go by place in these two. */
  readonly vertices: Int32Array;
  readonly edges: Int32Array;
  readonly sources: Int32Array;
  readonly targets: Int32Array;
  readonly xs: Float32Array;
  readonly ys: Float32Array;
  /** Whether the picture may be stretched to fill its box, which would distort a file's own coordinates. */
  readonly elastic: boolean;
  /** Says what is left out, if anything is. */
  readonly caveat?: string;
}

/** The few styles that occur, and which of them each thing has. */
export interface Palette<Style> {
  readonly styles: readonly Style[];
  readonly of: Uint8Array;
}

/** A drawing at one stage. */
export interface Styles {
  readonly stage: number;
  readonly title: string;
  readonly reasons: readonly Reason[];
  readonly vertices: Palette<VertexStyle>;
  readonly edges: Palette<EdgeStyle>;
  /** For all of a small drawing. Of a larger one, the page asks for what is in view. */
  readonly lettering?: Lettering;
}

/** Names, weights and badges. */
export interface Lettering {
  readonly vertices: readonly string[];
  readonly edges: readonly string[];
}

export interface PaintedDrawing {
  readonly drawing: Drawing;
  readonly styles: Styles;
}

export function fitsCloseView({ vertices, edges }: Record<'vertices' | 'edges', ArrayLike<unknown>>): boolean {
  return vertices.length <= CLOSE_VIEW.vertices && edges.length <= CLOSE_VIEW.edges;
}
