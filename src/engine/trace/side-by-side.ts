/** Plots of one trace or of two, over the same window. */
import type { Differences } from './differences';
import type { Interval } from './interval';
import type { Plot, Plotter } from './plot';

export interface PlotRequest {
  readonly time: Interval;
  /** By default, those that either side touches in that time. */
  readonly addresses?: Interval;
  readonly width: number;
  readonly height: number;
}

/** One plot per side, and for each column of pixels whether the sides differ there. */
export interface Plots {
  readonly plots: readonly Plot[];
  readonly differing?: Uint8Array;
}

export function plotSides(plotters: readonly Plotter[], request: PlotRequest, differences?: Differences): Plots {
  const window = { ...request, addresses: request.addresses ?? touched(plotters, request.time) };
  return {
    plots: plotters.map((plotter) => plotter.plot(window)),
    differing: differences?.coverage(request.time, request.width),
  };
}

function touched(plotters: readonly Plotter[], time: Interval): Interval {
  const spans = plotters
    .filter(({ outline }, side) => side === 0 || time[0] < outline.length)
    .map((plotter) => plotter.touched(time));
  return [Math.min(...spans.map(([low]) => low)), Math.max(...spans.map(([, high]) => high))];
}
