import { indices } from '../../src/engine/base/lists';
import { marker } from '../base/markers';
import { polyline, type Surface } from '../base/surface';
import { arrowhead } from './curves';
import { pointOf, styleAt, type Scene } from './scene';
import { edgeInk, vertexInk } from './style';

/** Everything in view that is not near, in one batch for each style. */
export function drawFar(surface: Surface, scene: Scene): void {
  const { drawing, styles, xs, ys, width, height } = scene;
  const near = scene.close ? scene.near : { vertices: [], edges: [] };
  const { sources, targets } = drawing;
  const sidesOut = Uint8Array.from(
    xs,
    (x, i) => +(x < 0) | (+(x > width) << 1) | (+(ys[i] < 0) << 2) | (+(ys[i] > height) << 3),
  );
  const edges = without(sources.length, near.edges).filter(
    (edge) => !(sidesOut[sources[edge]] & sidesOut[targets[edge]]),
  );
  const vertices = without(xs.length, near.vertices).filter((vertex) => !sidesOut[vertex]);

  const inks = styles.edges.styles.map((style, index) => ({ index, ...edgeInk(style, scene) }));
  for (const { index, ...ink } of inks.filter(({ width }) => width > 0).sort((a, b) => a.width - b.width)) {
    const batch = edges.filter((edge) => styles.edges.of[edge] === index);
    const ends = new Float64Array(4 * batch.length);
    batch.forEach((edge, i) => {
      ends[4 * i] = xs[sources[edge]];
      ends[4 * i + 1] = ys[sources[edge]];
      ends[4 * i + 2] = xs[targets[edge]];
      ends[4 * i + 3] = ys[targets[edge]];
    });
    surface.lines(ends, ink);
  }
  // Those with a marker of their own go on top.
  const dots = [...styles.vertices.styles.entries()].sort(([, a], [, b]) => Number(!!a.shape) - Number(!!b.shape));
  for (const [index, style] of dots) {
    const { radius, fill, opacity } = vertexInk(style, scene.scale);
    const batch = vertices.filter((vertex) => styles.vertices.of[vertex] === index);
    const centres = new Float64Array(2 * batch.length).map((_, i) => (i % 2 ? ys : xs)[batch[i >> 1]]);
    surface.dots(centres, radius, { fill, opacity });
  }
}

/** What vis-network shows on screen, for a file or a first sketch. */
export function drawNear(surface: Surface, scene: Scene): void {
  const { styles, near, curves, scale } = scene;
  const edges = near.edges.map((edge, i) => ({ ...curves[i], style: styleAt(styles.edges, edge) }));
  for (const { from, via, to, bend, style } of edges.sort((a, b) => edgeInk(a.style).width - edgeInk(b.style).width)) {
    const line = bend ? `M${from}Q${via} ${to}` : polyline([from, to]);
    const arrow = style.arrow ? arrowhead(via, style.arrow === 'forward' ? to : from, 7 * scale) : '';
    surface.path(line + arrow, edgeInk(style, scene));
  }
  for (const vertex of near.vertices) {
    const { shape, radius, ...ink } = vertexInk(styleAt(styles.vertices, vertex), scale);
    surface.path(marker(shape, pointOf(scene, vertex), radius), ink);
  }
}

function without(length: number, some: readonly number[]): Int32Array {
  const left = new Uint8Array(length).fill(1);
  for (const place of some) left[place] = 0;
  return indices(length).filter((place) => left[place]);
}
