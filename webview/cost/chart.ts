import type { CostPoint } from '../../src/engine/runs/cost-table';
import { marker, type Marker } from '../base/markers';
import { polyline, rectangle, type Box, type Figure, type Point, type Surface } from '../base/surface';
import { groupColour, theme } from '../base/theme';
import { tickLabel } from '../base/ticks';

export const MEASURES = {
  'I/Os': (point: CostPoint) => point.reads + point.writes,
  bytes: (point: CostPoint) => point.bytes,
  'round trips': (point: CostPoint) => point.roundTrips,
};
export type Measure = keyof typeof MEASURES;

const MARKERS: readonly Marker[] = ['dot', 'square', 'triangle', 'diamond', 'star'];
const MARGIN = { left: 58, right: 104, top: 10, bottom: 38 };
const LABEL_HEIGHT = 13;

/** Measured cost against the number of edges, on log axes. Curves differ in their markers, and are named at their ends. */
export class Chart implements Figure {
  private readonly box: Box;
  /** Powers of two across, and of ten upwards. */
  private readonly across: [number, number];
  private readonly up: [number, number];

  constructor(
    private readonly points: readonly CostPoint[],
    private readonly algorithms: readonly string[],
    private readonly measure: Measure,
    readonly width: number,
    readonly height: number,
  ) {
    this.box = {
      x: MARGIN.left,
      y: MARGIN.top,
      width: width - MARGIN.left - MARGIN.right,
      height: height - MARGIN.top - MARGIN.bottom,
    };
    const extent = (logs: number[]): [number, number] => {
      const least = logs.length > 0 ? Math.floor(Math.min(...logs)) : 0;
      return [least, Math.max(least + 1, Math.ceil(Math.max(...logs)))];
    };
    this.across = extent(points.map(({ edges }) => Math.log2(edges)));
    this.up = extent(points.map((point) => Math.log10(MEASURES[measure](point))));
  }

  /** The measurement within a few pixels of a place. */
  pointAt([x, y]: Point): CostPoint | undefined {
    const distance = (point: CostPoint): number => Math.hypot(this.place(point)[0] - x, this.place(point)[1] - y);
    return this.points.filter((point) => distance(point) < 12).sort((a, b) => distance(a) - distance(b))[0];
  }

  draw(surface: Surface): void {
    this.drawGrid(surface);
    const ends: { name: string; fill: string; at: Point }[] = [];
    this.algorithms.forEach((name, i) => {
      const curve = this.points.filter(({ algorithm }) => algorithm === name);
      if (curve.length === 0) return;
      const fill = groupColour(i);
      const places = curve.map((point) => this.place(point));
      surface.clipped(this.box, () => surface.path(polyline(this.bound(curve)), { stroke: fill, dash: [4, 4] }));
      surface.path(polyline(places), { stroke: fill, width: 2 });
      surface.path(places.map((place) => marker(MARKERS[i % MARKERS.length], place, 3.5)).join(''), { fill });
      ends.push({ name, fill, at: places[places.length - 1] });
    });
    let taken = -Infinity;
    for (const { name, fill, at } of ends.sort((a, b) => a.at[1] - b.at[1])) {
      const right = this.box.x + this.box.width + 10;
      taken = Math.max(at[1], taken + LABEL_HEIGHT);
      surface.path(polyline([at, [right - 2, taken]]), { stroke: fill, dash: [1, 3] });
      surface.text(name, right, taken, { fill: theme().text });
    }
  }

  private x(edges: number): number {
    return this.box.x + (this.box.width * (Math.log2(edges) - this.across[0])) / (this.across[1] - this.across[0]);
  }

  private y(cost: number): number {
    return this.box.y + (this.box.height * (this.up[1] - Math.log10(cost))) / (this.up[1] - this.up[0]);
  }

  private place(point: CostPoint): Point {
    return [this.x(point.edges), this.y(MEASURES[this.measure](point))];
  }

  /** The paper gives no constant, so its bound is scaled to the least one that holds at every point. */
  private bound(curve: readonly CostPoint[]): Point[] {
    const bounded = curve.flatMap((point) => (point.bound === null ? [] : { point, bound: point.bound }));
    const constant = Math.max(...bounded.map(({ point, bound }) => MEASURES[this.measure](point) / bound));
    return bounded.map(({ point, bound }) => [this.x(point.edges), this.y(constant * bound)]);
  }

  private drawGrid(surface: Surface): void {
    const { box, across, up } = this;
    const { muted: fill } = theme();
    const rule = (...ends: Point[]): void => surface.path(polyline(ends), { stroke: fill, opacity: 0.2 });
    const bottom = box.y + box.height;
    const every = box.width / (across[1] - across[0]) < 40 ? 2 : 1;
    for (let power = across[0]; power <= across[1]; power += every) {
      const x = this.x(2 ** power);
      rule([x, box.y], [x, bottom]);
      surface.text(tickLabel(2 ** power), x, bottom + 10, { fill, align: 'middle', size: 10 });
    }
    for (let power = up[0]; power <= up[1]; power++) {
      const y = this.y(10 ** power);
      rule([box.x, y], [box.x + box.width, y]);
      surface.text(tickLabel(10 ** power), box.x - 6, y, { fill, align: 'end', size: 10 });
    }
    surface.path(rectangle(box), { stroke: fill, opacity: 0.5 });
    surface.text('edges (log scale)', box.x + box.width / 2, bottom + 28, { fill, align: 'middle' });
    surface.text(`${this.measure} (log scale)`, 8, box.y + box.height / 2, { fill, align: 'middle', upright: true });
  }
}
