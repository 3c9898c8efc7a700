/** Turns a picture into the columns that a page gets. */
import { shortened } from '../engine/base/wording';
import type { Painting, Reason } from '../engine/catalog/answer';
import type { EdgeStyle, VertexStyle } from '../engine/catalog/styles';
import type { Part, Positions } from '../engine/drawing/topology';
import { fitsCloseView, GROUP_COLOURS } from '../protocol/drawing';
import type { Drawing, DrawingKey, Lettering, Palette, Styles } from '../protocol/drawing';

/** Levels that lie closer than one such step of their scale share a colour, which keeps a palette small. */
const SCALE_STEPS = 32;

/** A drawing, and how it looks at each stage. Vertices and edges go by their ids. */
export interface Paintable {
  readonly drawing: Drawing;
  paintingAt(stage: number): Painting;
  wordsAt(stage: number): { title: string; reasons: Reason[] };
  nameOf(vertex: number): string;
  weightOf(edge: number): string;
}

export function drawingOf(
  key: DrawingKey,
  part: Part,
  at: Positions,
  rest: Pick<Drawing, 'elastic' | 'caveat'>,
): Drawing {
  const { vertices, edges, sources, targets } = part;
  // A file's coordinates may lie so far from the origin that single precision would blur them.
  const [xs, ys] = [at.xs, at.ys].map((axis) => new Float32Array(axis.map((value) => value - axis[0])));
  return { key, vertices, edges, sources, targets, xs, ys, ...rest };
}

export function stylesOf(paintable: Paintable, stage: number): Styles {
  const { drawing } = paintable;
  const painting = paintable.paintingAt(stage);
  const all = [drawing.vertices, drawing.edges] as const;
  return {
    stage,
    ...paintable.wordsAt(stage),
    vertices: paletteOf<VertexStyle>(drawing.vertices, painting.vertex, ({ shape, faint, level }) =>
      faint || level !== undefined ? `${shape} ${faint} ${Math.round(SCALE_STEPS * (level ?? -1))}` : shape,
    ),
    edges: paletteOf<EdgeStyle>(drawing.edges, painting.edge, ({ stroke, arrow }) => (arrow ? stroke + arrow : stroke)),
    lettering: fitsCloseView(drawing)
      ? letteringOf(paintable, stage, [...all[0].keys()], [...all[1].keys()])
      : undefined,
  };
}

export function letteringOf(paintable: Paintable, stage: number, vertices: number[], edges: number[]): Lettering {
  const { drawing } = paintable;
  const painting = paintable.paintingAt(stage);
  return {
    vertices: vertices.map((place) => {
      const id = drawing.vertices[place];
      const short = shortened(paintable.nameOf(id));
      return [short, painting.vertex(id).badge].filter(Boolean).join(' ');
    }),
    edges: edges.map((place) => painting.edge(drawing.edges[place]).badge ?? paintable.weightOf(drawing.edges[place])),
  };
}

function paletteOf<Style extends VertexStyle | EdgeStyle>(
  ids: Int32Array,
  styleOf: (id: number) => Style,
  formOf: (style: Style) => string | undefined,
): Palette<Style> {
  const styles: Style[] = [];
  const byColour = Array.from({ length: GROUP_COLOURS + 1 }, () => new Map<string | undefined, number>());
  const of = Uint8Array.from(ids, (id) => {
    const style = styleOf(id);
    const group = style.group === undefined ? undefined : style.group % GROUP_COLOURS;
    const [known, form] = [byColour[group ?? GROUP_COLOURS], formOf(style)];
    if (!known.has(form)) known.set(form, styles.push({ ...style, group, badge: undefined }) - 1);
    return known.get(form) ?? 0;
  });
  return { styles, of };
}
