import type { Drawing, Looks } from '../../src/extension/protocol/exhibit';
import { marker } from '../base/markers';
import { polyline, type Figure, type Point, type Surface } from '../base/surface';
import { theme } from '../base/theme';
import { edgeInk, vertexInk } from './style';

/** A drawing, placed in a box of pixels and painted. */
export interface Scene {
  readonly drawing: Drawing;
  readonly looks: Looks;
  readonly width: number;
  readonly height: number;
  /** By vertex id. */
  readonly points: ReadonlyMap<number, Point>;
  /** 1 while there is room for everything at full size, and less as it gets crowded. */
  readonly scale: number;
  /** 1 while the edges are few, and less as they would add up to a fog. */
  readonly haze: number;
  /** Whether there is room for the vertices' names, and for the edges' weights, without zooming in. */
  readonly names: boolean;
  readonly weights: boolean;
  /** The vertices whose names stand above them, since below they would cover another. */
  readonly namedAbove: ReadonlySet<number>;
}

const MAX_STRETCH = 2.6;
const MAX_LABEL = 24;
/** In pixels: how far a name's middle is from its vertex's, and about the size of a letter. */
export const NAME_DISTANCE = 16;
const [LETTER_WIDTH, LETTER_HEIGHT] = [6.5, 12];

export function arrange(drawing: Drawing, looks: Looks, width: number, height: number): Scene {
  const { vertices, edges, elastic } = drawing;
  const spacing = Math.sqrt((width * height) / vertices.length);
  const names = spacing >= 42;
  const margins = names ? [Math.min(48, width / 7), NAME_DISTANCE + 0.7 * LETTER_HEIGHT] : [10, 10];
  const axes = (['x', 'y'] as const).map((axis, i) => {
    const values = vertices.map((vertex) => vertex[axis]);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    return { centre: (least + most) / 2, fit: ([width, height][i] - 2 * margins[i]) / (most - least) };
  });
  const uniform = Math.min(axes[0].fit, axes[1].fit);
  const [across, down] = axes.map(({ fit }) =>
    Number.isFinite(uniform) ? Math.min(fit, uniform * (elastic ? MAX_STRETCH : 1)) : 0,
  );
  const points = new Map<number, Point>(
    vertices.map(({ id, x, y }) => [
      id,
      [width / 2 + (x - axes[0].centre) * across, height / 2 + (y - axes[1].centre) * down],
    ]),
  );
  const roomPerEdge = (width * height) / edges.length;
  const [weights, haze] = [roomPerEdge >= 3000, Math.min(1, Math.sqrt(roomPerEdge / 700))];
  return {
    drawing,
    looks,
    width,
    height,
    points,
    scale: Math.max(0.35, Math.min(1, spacing / 55)),
    haze,
    names,
    weights,
    namedAbove: names ? namesAbove({ drawing, looks }, [...points.values()]) : new Set(),
  };
}

/** Gives each name in turn the side of its vertex on which it covers fewer vertices and earlier names. */
function namesAbove(scene: Pick<Scene, 'drawing' | 'looks'>, points: readonly Point[]): Set<number> {
  const taken = points.map(([x, y]) => ({ x, y, width: LETTER_HEIGHT }));
  const above = new Set<number>();
  points.forEach(([x, y], i) => {
    const width = vertexLabel(scene, i).length * LETTER_WIDTH;
    const covered = (middle: number): number =>
      taken.filter((box) => Math.abs(box.x - x) < (box.width + width) / 2 && Math.abs(box.y - middle) < LETTER_HEIGHT)
        .length;
    const isAbove = covered(y - NAME_DISTANCE) < covered(y + NAME_DISTANCE);
    if (isAbove) above.add(scene.drawing.vertices[i].id);
    taken.push({ x, y: isAbove ? y - NAME_DISTANCE : y + NAME_DISTANCE, width });
  });
  return above;
}

export function vertexLabel({ drawing, looks }: Pick<Scene, 'drawing' | 'looks'>, i: number): string {
  const { label } = drawing.vertices[i];
  return [label.length > MAX_LABEL ? `${label.slice(0, MAX_LABEL - 1)}…` : label, looks.vertices[i].badge]
    .filter(Boolean)
    .join(' ');
}

export function edgeLabel({ drawing, looks }: Scene, i: number): string {
  return looks.edges[i].badge ?? drawing.edges[i].weight;
}

/** The scene as a file shows it: whole, whatever the zoom on screen. */
export function sceneFigure(scene: Scene): Figure {
  const { drawing, looks, points, scale, width, height } = scene;
  const at = (vertex: number): Point => points.get(vertex) ?? [0, 0];
  const draw = (surface: Surface): void => {
    drawing.edges.forEach(({ from, to }, i) => {
      const look = looks.edges[i];
      const [tail, head] = look.arrow === 'backward' ? [at(to), at(from)] : [at(from), at(to)];
      surface.path(polyline([tail, head]) + (look.arrow ? arrowhead(tail, head, 7 * scale) : ''), edgeInk(look, scene));
      const [x, y] = [0, 1].map((axis) => (tail[axis] + head[axis]) / 2);
      if (scene.weights) surface.text(edgeLabel(scene, i), x, y - 6, { fill: theme().muted, align: 'middle', size: 9 });
    });
    drawing.vertices.forEach(({ id }, i) => {
      const { shape, radius, ...ink } = vertexInk(looks.vertices[i], scale);
      const [x, y] = at(id);
      surface.path(marker(shape, [x, y], radius), ink);
      const middle = scene.namedAbove.has(id) ? y - NAME_DISTANCE : y + NAME_DISTANCE;
      if (scene.names) surface.text(vertexLabel(scene, i), x, middle, { fill: theme().text, align: 'middle' });
    });
  };
  return { width, height, draw };
}

export function arrowhead(tail: Point, head: Point, size: number): string {
  const angle = Math.atan2(tail[1] - head[1], tail[0] - head[0]);
  const step = ([x, y]: Point, turn: number): Point => [
    x + size * Math.cos(angle + turn),
    y + size * Math.sin(angle + turn),
  ];
  const tip = step(head, 0);
  return polyline([step(tip, 0.45), tip, step(tip, -0.45)]);
}
