/** Names and weights. As on a map they keep their size and never touch, and zooming in makes room for those left out. */
import type { Item, Lettering } from '../../src/protocol/drawing';
import { contains, rectangle, TEXT_SIZE, textWidth, type Box, type Point, type Surface } from '../base/surface';
import { theme } from '../base/theme';
import { around, centreOf, grown, hull, overlap } from './boxes';
import { along } from './curves';
import { placeLabels } from './label-placement';
import { pointOf, styleAt, type Scene } from './scene';
import { vertexInk } from './style';

export interface Label {
  readonly item: Item;
  readonly text: string;
  readonly box: Box;
}

/** A label and its possible boxes, best first. */
type Candidate = Omit<Label, 'box'> & { readonly boxes: readonly Box[] };

const SIZES = { vertex: TEXT_SIZE, edge: 10 };
/** Around its vertex, best first: below, above, to the sides, and at the corners. */
// prettier-ignore
const SIDES: readonly Point[] = [[0, 1], [0, -1], [1, 0], [-1, 0], [1, 1], [-1, 1], [1, -1], [-1, -1]];
/** A label that is nearer than this to a vertex seems to belong to it. */
const CLEARANCE = 7;
const ALONG_EDGE = [0.5, 0.4, 0.6, 0.3, 0.7];

/** `lettering` has the texts for what the scene has room to letter. */
export function labelsOf(scene: Scene, lettering: Lettering): Label[] {
  // In a crowd, a landmark's name covers other dots wherever it stands.
  const dots = (scene.crowded ? scene.lettered : scene.near).vertices.map((vertex) => dotOf(scene, vertex));
  const candidates = [...names(scene, lettering.vertices), ...weights(scene, lettering.edges)];
  const frame = { x: 0, y: 0, width: scene.width, height: scene.height };
  const isInside = ({ x, y, width, height }: Box): boolean =>
    contains(frame, [x, y]) && contains(frame, [x + width, y + height]);
  const placed = placeLabels(candidates.map(({ boxes }) => clearOf(dots, boxes.filter(isInside))));
  return candidates.flatMap(({ item, text }, i) => (placed[i] ? { item, text, box: placed[i] } : []));
}

export function drawLabels(surface: Surface, labels: readonly Label[]): void {
  for (const { item, text, box } of labels) {
    // A thick edge would show between the letters, even with their halo.
    surface.path(rectangle(grown(box, -1.5)), { fill: theme().background, opacity: 0.8 });
    const fill = item.kind === 'vertex' ? theme().text : theme().muted;
    const [x, y] = centreOf(box);
    surface.text(text, x, y, { fill, size: SIZES[item.kind], align: 'middle', halo: true });
  }
}

/** The boxes that cover no vertex, beginning with those that are near the fewest. */
function clearOf(dots: readonly Box[], boxes: readonly Box[]): Box[] {
  const reach = grown(hull(boxes), CLEARANCE);
  const near = dots.filter((dot) => overlap(dot, reach));
  const dotsIn = (box: Box): number => near.filter((dot) => overlap(dot, box)).length;
  return cheapestFirst(
    boxes.filter((box) => dotsIn(box) === 0),
    (box) => dotsIn(grown(box, CLEARANCE)),
  );
}

function dotOf(scene: Scene, vertex: number): Box {
  const size = 2 * vertexInk(styleAt(scene.styles.vertices, vertex), scene.scale).radius;
  return around(pointOf(scene, vertex), size, size);
}

/** A name prefers the sides on which none of its vertex's edges leave. */
function names(scene: Scene, texts: readonly string[]): Candidate[] {
  const { drawing, styles, near, curves, lettered } = scene;
  const leaving = new Map(lettered.vertices.map((vertex): [number, Point[]] => [vertex, []]));
  near.edges.forEach((edge, i) => {
    const { from, via, to } = curves[i];
    leaving.get(drawing.sources[edge])?.push(direction(from, via));
    leaving.get(drawing.targets[edge])?.push(direction(to, via));
  });
  const candidates = lettered.vertices.map((vertex, i): Candidate => {
    const [width, height] = extentOf(texts[i], SIZES.vertex);
    const [x, y] = pointOf(scene, vertex);
    const gap = dotOf(scene, vertex).width / 2 + 1;
    const crossings = (box: Box): number =>
      (leaving.get(vertex) ?? []).filter(([dx, dy]) =>
        [4, 12, 20].some((step) => contains(box, [x + dx * (gap + step), y + dy * (gap + step)])),
      ).length;
    const boxes = SIDES.map(([across, down]) =>
      around([x + across * (width / 2 + (down ? 0 : gap)), y + down * (height / 2 + gap)], width, height),
    );
    return {
      item: { kind: 'vertex', id: drawing.vertices[vertex] },
      text: texts[i],
      boxes: cheapestFirst(boxes, crossings),
    };
  });
  // Those with a marker of their own, such as s and t, come first.
  const isMarked = (i: number): boolean => Boolean(styleAt(styles.vertices, lettered.vertices[i]).shape);
  return [true, false].flatMap((marked) => candidates.filter((_, i) => isMarked(i) === marked));
}

function weights({ drawing, near, curves, lettered }: Scene, texts: readonly string[]): Candidate[] {
  return lettered.edges.flatMap((edge, i) => {
    const [text, curve] = [texts[i], curves[near.edges.indexOf(edge)]];
    const boxes = ALONG_EDGE.map((t) => around(along(curve, t), ...extentOf(text, SIZES.edge)));
    return text ? { item: { kind: 'edge', id: drawing.edges[edge] }, text, boxes } : [];
  });
}

/** With a margin, so that two labels in a row do not read as one. */
const extentOf = (text: string, size: number): [number, number] => [textWidth(text, size) + 5, size + 1];

function cheapestFirst(boxes: readonly Box[], costOf: (box: Box) => number): Box[] {
  const priced = boxes.map((box) => ({ box, cost: costOf(box) }));
  return priced.sort((a, b) => a.cost - b.cost).map(({ box }) => box);
}

function direction(from: Point, to: Point): Point {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  return [dx / Math.hypot(dx, dy), dy / Math.hypot(dx, dy)];
}
