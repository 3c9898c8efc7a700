/** Names and weights. As on a map they keep their size and never touch, and zooming in makes room for those left out. */
import type { Item } from '../../src/protocol/run-summary';
import { contains, rectangle, TEXT_SIZE, textWidth, type Box, type Point, type Surface } from '../base/surface';
import { theme } from '../base/theme';
import { around, centreOf, grown, hull, overlap } from './boxes';
import { along, growth, type Scene } from './scene';
import { placeLabels } from './label-placement';
import { vertexInk } from './style';

export interface Label {
  readonly item: Item;
  readonly text: string;
  /** In the scene's pixels times the zoom. */
  readonly box: Box;
}

/** A label and its possible boxes, best first. */
type Candidate = Omit<Label, 'box'> & { readonly boxes: readonly Box[] };

const MAX_NAME = 24;
const SIZES = { vertex: TEXT_SIZE, edge: 10 };
/** Around its vertex, best first: below, above, to the sides, and at the corners. */
// prettier-ignore
const SIDES: readonly Point[] = [[0, 1], [0, -1], [1, 0], [-1, 0], [1, 1], [-1, 1], [1, -1], [-1, -1]];
/** A label that is nearer than this to a vertex seems to belong to it. */
const CLEARANCE = 7;
const ALONG_EDGE = [0.5, 0.4, 0.6, 0.3, 0.7];

export function labelsOf(scene: Scene, zoom: number): Label[] {
  const dots = [...scene.points.values()].map((point, i) => {
    const size = 2 * vertexInk(scene.styles.vertices[i], scene.scale).radius * growth(scene, zoom);
    return around(times(point, zoom), size, size);
  });
  const candidates = [
    ...(zoom >= scene.namesFrom ? names(scene, dots) : []),
    ...(zoom >= scene.weightsFrom ? weights(scene, zoom) : []),
  ];
  const frame = { x: 0, y: 0, width: scene.width * zoom, height: scene.height * zoom };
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

/** A name prefers the sides on which none of its vertex's edges leave. */
function names({ drawing, styles, curves }: Scene, dots: readonly Box[]): Candidate[] {
  const leaving = new Map(drawing.vertices.map(({ id }): [number, Point[]] => [id, []]));
  drawing.edges.forEach(({ from, to }, i) => {
    const curve = curves[i];
    leaving.get(from)?.push(direction(curve.from, curve.via));
    leaving.get(to)?.push(direction(curve.to, curve.via));
  });
  const candidates = drawing.vertices.map(({ id, label }, i): Candidate => {
    const name = label.length > MAX_NAME ? `${label.slice(0, MAX_NAME - 1)}…` : label;
    const text = [name, styles.vertices[i].badge].filter(Boolean).join(' ');
    const [width, height] = extentOf(text, SIZES.vertex);
    const [x, y] = centreOf(dots[i]);
    const gap = dots[i].width / 2 + 1;
    const crossings = (box: Box): number =>
      (leaving.get(id) ?? []).filter(([dx, dy]) =>
        [4, 12, 20].some((step) => contains(box, [x + dx * (gap + step), y + dy * (gap + step)])),
      ).length;
    const boxes = SIDES.map(([across, down]) =>
      around([x + across * (width / 2 + (down ? 0 : gap)), y + down * (height / 2 + gap)], width, height),
    );
    return { item: { kind: 'vertex', id }, text, boxes: cheapestFirst(boxes, crossings) };
  });
  // Those with a marker of their own, such as s and t, come first.
  return [true, false].flatMap((marked) => candidates.filter((_, i) => !!styles.vertices[i].shape === marked));
}

function weights({ drawing, styles, curves }: Scene, zoom: number): Candidate[] {
  return drawing.edges.flatMap(({ id, weight }, i) => {
    const text = styles.edges[i].badge ?? weight;
    const boxes = ALONG_EDGE.map((t) => around(times(along(curves[i], t), zoom), ...extentOf(text, SIZES.edge)));
    return text ? { item: { kind: 'edge', id }, text, boxes } : [];
  });
}

/** With a margin, so that two labels in a row do not read as one. */
const extentOf = (text: string, size: number): [number, number] => [textWidth(text, size) + 5, size + 1];
const times = ([x, y]: Point, factor: number): Point => [x * factor, y * factor];

function cheapestFirst(boxes: readonly Box[], costOf: (box: Box) => number): Box[] {
  const priced = boxes.map((box) => ({ box, cost: costOf(box) }));
  return priced.sort((a, b) => a.cost - b.cost).map(({ box }) => box);
}

function direction(from: Point, to: Point): Point {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  return times([dx, dy], 1 / Math.hypot(dx, dy));
}
