import type { CostPoint } from '../../src/engine/runs/cost-table';
import { KEY_SIZE } from '../base/caption';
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
const MARGIN = { left: 58, right: 136, top: 10, bottom: 38 };
const LABEL_HEIGHT = 18;
/** With the markers and the colours, these leave no two curves alike, in colour or in grey. */
const DASHES = [[], [7, 4], [2, 3]];

export interface Curves {
  readonly points: readonly CostPoint[];
  readonly algorithms: readonly string[];
  readonly measure: Measure;
  /** Whether the paper's bounds are drawn too. */
  readonly bounds: boolean;
}

/** Measured cost against the number of edges, on log axes. The legend lists the curves from the top down. */
export class Chart implements Figure {
  private readonly box: Box;
  /** Powers of two across, and of ten upwards. */
  private readonly across: [number, number];
  private readonly up: [number, number];

  constructor(
    private readonly curves: Curves,
    readonly width: number,
    readonly height: number,
    /** The algorithm that stands out. */
    private readonly lit?: string,
  ) {
    const { points, measure } = curves;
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
    return this.curves.points.filter((point) => distance(point) < 12).sort((a, b) => distance(a) - distance(b))[0];
  }

  /** The algorithm whose point or legend entry is at a place. */
  algorithmAt([x, y]: Point): string | undefined {
    if (x < this.box.x + this.box.width + 8) return this.pointAt([x, y])?.algorithm;
    return this.fromTheTop()[Math.floor((y - this.box.y) / LABEL_HEIGHT)];
  }

  draw(surface: Surface): void {
    const { box, lit, curves } = this;
    this.drawGrid(surface);
    this.fromTheTop().forEach((name, row) => {
      const i = curves.algorithms.indexOf(name);
      const [fill, opacity] = [groupColour(i), lit && lit !== name ? 0.2 : 1];
      const drawCurve = (line: Point[], marked: Point[]): void => {
        surface.path(polyline(line), { stroke: fill, width: 2, dash: DASHES[i % DASHES.length], opacity });
        surface.path(marked.map((place) => marker(MARKERS[i % MARKERS.length], place, 4)).join(''), { fill, opacity });
      };
      const curve = this.curveOf(name);
      if (curves.bounds)
        surface.clipped(box, () =>
          surface.path(polyline(this.bound(curve)), { stroke: fill, width: 7, opacity: 0.2 * opacity }),
        );
      const places = curve.map((point) => this.place(point));
      drawCurve(places, places);
      const [x, y] = [box.x + box.width + 12 + KEY_SIZE.width, box.y + (row + 0.5) * LABEL_HEIGHT];
      drawCurve(
        [
          [x - KEY_SIZE.width, y],
          [x + KEY_SIZE.width, y],
        ],
        [[x, y]],
      );
      surface.text(name, x + KEY_SIZE.width + 5, y, { fill: opacity < 1 ? theme().muted : theme().text });
    });
  }

  private curveOf(name: string): CostPoint[] {
    return this.curves.points.filter(({ algorithm }) => algorithm === name);
  }

  /** By cost at the largest size that all have reached. */
  private fromTheTop(): string[] {
    const drawn = this.curves.algorithms.map((name) => this.curveOf(name)).filter(({ length }) => length > 0);
    const last = Math.min(...drawn.map(({ length }) => length)) - 1;
    return drawn.sort((a, b) => this.place(a[last])[1] - this.place(b[last])[1]).map(([{ algorithm }]) => algorithm);
  }

  private x(edges: number): number {
    return this.box.x + (this.box.width * (Math.log2(edges) - this.across[0])) / (this.across[1] - this.across[0]);
  }

  private y(cost: number): number {
    return this.box.y + (this.box.height * (this.up[1] - Math.log10(cost))) / (this.up[1] - this.up[0]);
  }

  private place(point: CostPoint): Point {
    return [this.x(point.edges), this.y(MEASURES[this.curves.measure](point))];
  }

  /** The paper gives no constant, so its bound is scaled to the least one that holds at every point. */
  private bound(curve: readonly CostPoint[]): Point[] {
    const bounded = curve.flatMap((point) => (point.bound === null ? [] : { point, bound: point.bound }));
    const constant = Math.max(...bounded.map(({ point, bound }) => MEASURES[this.curves.measure](point) / bound));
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
    surface.text(`${this.curves.measure} (log scale)`, 8, box.y + box.height / 2, {
      fill,
      align: 'middle',
      upright: true,
    });
  }
}
