/** The trace picture's regions, and its three coordinate spaces: time in accesses, addresses in blocks, and pixels. */
import { overlap, type Interval } from '../../src/engine/trace/interval';
import type { Round } from '../../src/engine/trace/trace';
import type { Box } from '../base/surface';

const FLAME_ROW = 15;
const [GUTTER, STRIP, AXIS, MINIMAP] = [46, 7, 17, 22];

export interface Regions {
  readonly flame: Box;
  /** Between the flame band and the plot: where differences are marked. */
  readonly strip: Box;
  readonly plot: Box;
  readonly minimap: Box;
}

export function regionsOf(width: number, height: number, flameRows: number): Regions {
  const band = (y: number, tall: number): Box => ({
    x: GUTTER,
    y,
    width: Math.max(1, width - GUTTER - 1),
    height: Math.max(1, tall),
  });
  const top = flameRows * FLAME_ROW + STRIP;
  return {
    flame: band(0, flameRows * FLAME_ROW),
    strip: band(top - STRIP, STRIP),
    plot: band(top, height - top - AXIS - MINIMAP - 1),
    minimap: band(height - MINIMAP - 1, MINIMAP),
  };
}

/** Between a window of the trace and a box of pixels. Addresses grow upwards. */
export class Projection {
  constructor(
    readonly box: Box,
    readonly time: Interval,
    readonly addresses: Interval = [0, 1],
  ) {}

  x(time: number): number {
    return this.box.x + ((time - this.time[0]) / (this.time[1] - this.time[0])) * this.box.width;
  }

  y(address: number): number {
    return this.box.y + ((this.addresses[1] - address) / (this.addresses[1] - this.addresses[0])) * this.box.height;
  }

  timeAt(x: number): number {
    return this.time[0] + ((x - this.box.x) / this.box.width) * (this.time[1] - this.time[0]);
  }

  addressAt(y: number): number {
    return this.addresses[1] - ((y - this.box.y) / this.box.height) * (this.addresses[1] - this.addresses[0]);
  }

  boxOf([start, end]: Interval, [low, high] = this.addresses): Box {
    return {
      x: this.x(start),
      y: this.y(high),
      width: this.x(end) - this.x(start),
      height: this.y(low) - this.y(high),
    };
  }

  /** The same, cut to what is in view. */
  visible([start, end]: Interval, [low, high] = this.addresses): Box {
    const within = (value: number, [from, to]: Interval): number => Math.max(from, Math.min(to, value));
    return this.boxOf(
      [within(start, this.time), within(end, this.time)],
      [within(low, this.addresses), within(high, this.addresses)],
    );
  }
}

export interface Flame {
  readonly round: number;
  readonly box: Box;
}

/** The rounds in view that are wide enough to see. Of those that span the whole view, only the innermost takes a row. */
export function flamesIn(rounds: readonly Round[], band: Projection): Flame[] {
  const { time, box } = band;
  const span = time[1] - time[0];
  const depths: number[] = [];
  const wide: number[] = [];
  let first = 0;
  rounds.forEach(({ parent, start, end }, round) => {
    depths[round] = parent < 0 ? 0 : depths[parent] + 1;
    const share = overlap(time, start, end) / span;
    if (share >= 0.9) first = depths[round];
    if (share * box.width >= 1.5) wide.push(round);
  });
  return wide.flatMap((round) => {
    const y = (depths[round] - first) * FLAME_ROW;
    const { x, width } = band.visible([rounds[round].start, rounds[round].end]);
    return y >= 0 && y < box.height ? { round, box: { x, y: box.y + y, width, height: FLAME_ROW } } : [];
  });
}
