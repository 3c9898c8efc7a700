/** Gets the plots that fill a box, on screen or in a file. */
import type { Interval } from '../../src/engine/trace/interval';
import type { Plots } from '../../src/engine/trace/side-by-side';
import type { Size } from '../base/surface';
import type { Model } from '../explorer/model';
import type { Sheet } from './draw-trace';

export function plotsFor(
  model: Model,
  window: { time: Interval; addresses?: Interval },
  { width, height }: Size,
): Plots | Promise<Plots> {
  // Pixels twice as tall as they are wide keep a lone access visible.
  return model.plots.plot({ ...window, width, height: Math.ceil(height / 2) });
}

export const sheetOf = ({ plots, differing }: Plots, side: number): Sheet => ({ plot: plots[side], differing });
