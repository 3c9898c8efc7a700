import { natureOf } from '../../engine/catalog';
import { compareSaved, type Comparison } from '../../engine/compare';
import type { SavedTrace } from '../../engine/trace/otrace';
import { Plotter, type Interval } from '../../engine/trace/plot';
import { Timeline } from '../../engine/trace/timeline';
import type { Exhibit, PlotRequest, Plots, Probe, Queries, SideInfo } from '../protocol/exhibit';
import type { GraphSide } from './graph-side';
import type { Logbook } from './logbook';

export interface Side extends Pick<SideInfo, 'name' | 'headline' | 'failed' | 'facts'> {
  readonly saved: SavedTrace;
  /** Absent for a trace that was opened from a file. */
  readonly graph?: GraphSide;
  readonly logbook?: Logbook;
  readonly note?: string;
}

/** Bob's side of one or two finished runs, ready to be looked at. */
export class Gallery {
  private readonly timelines: Timeline[];
  private readonly plotters: Plotter[];
  private readonly comparison?: Comparison;

  constructor(
    readonly sides: readonly Side[],
    private readonly notes: readonly string[],
    private readonly findings?: Exhibit['findings'],
  ) {
    this.timelines = sides.map(({ saved }) => new Timeline(saved.trace));
    this.plotters = this.timelines.map((timeline) => new Plotter(timeline));
    if (sides.length > 1)
      this.comparison = compareSaved(sides[0].saved, sides[1].saved, natureOf(sides[0].saved.algorithm));
  }

  exhibit(): Exhibit {
    const { comparison, timelines, findings } = this;
    const sides = this.sides.map(({ name, headline, failed, facts, saved: { parameters, trace }, graph }, i) => ({
      ...{ name, headline, failed, facts },
      block: Number(parameters.block),
      memory: Number(parameters.memory),
      accesses: timelines[i].length,
      digest: trace.digest,
      rounds: trace.rounds,
      graph: graph?.info(),
    }));
    const length = Math.max(1, ...sides.map(({ accesses }) => accesses));
    const whole = (height: number): Plots => this.plot({ time: [0, length], width: 480 / sides.length, height });
    return {
      sides,
      findings,
      length,
      opening: { detail: whole(64), overview: whole(11) },
      notes: [...this.notes, ...this.sides.flatMap(({ note }) => note ?? []), ...(comparison?.notes ?? [])],
      comparison: comparison && {
        verdict: comparison.verdict,
        first: comparison.diff.first,
        stretches: comparison.diff.stretches,
        byRound: sides[0].rounds.map(({ start, end }) => comparison.diff.countIn([start, end])),
      },
    };
  }

  plot(request: PlotRequest): Plots {
    const window = { ...request, addresses: request.addresses ?? this.touched(request.time) };
    return {
      plots: this.plotters.map((plotter) => plotter.plot(window)),
      differing: this.comparison?.diff.coverage(request.time, request.width),
    };
  }

  probe(side: number, time: number): Probe {
    const timeline = this.timelines[side];
    const access = timeline.accessAt(time);
    return {
      access,
      address: access ? timeline.placements[access.array].base + access.block : 0,
      round: timeline.roundAt(time),
      differs: (this.comparison?.diff.countIn([time, time + 1]) ?? 0) > 0,
      contents: this.sides[side].logbook?.contentsAt(time),
    };
  }

  difference(time: number, direction: 1 | -1): ReturnType<Queries['difference']> {
    return this.comparison?.diff.neighbour(time, direction);
  }

  private touched(time: Interval): Interval {
    const spans = this.plotters
      .filter((_, i) => i === 0 || time[0] < this.timelines[i].length)
      .map((plotter) => plotter.touched(time));
    return [Math.min(...spans.map(([low]) => low)), Math.max(...spans.map(([, high]) => high))];
  }
}
