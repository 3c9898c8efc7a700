import { natureOf } from '../engine/catalog/catalog';
import type { ExportFormat } from '../engine/formats/write';
import { compareSaved, type Comparison } from '../engine/runs/compare';
import { hasMethods, methodOf } from '../engine/runs/describe';
import type { Chunk } from '../engine/trace/chunk';
import type { SavedTrace } from '../engine/trace/otrace';
import { outlineOf } from '../engine/trace/outline';
import { Plotter } from '../engine/trace/plot';
import { plotSides, type PlotRequest, type Plots } from '../engine/trace/side-by-side';
import { Timeline } from '../engine/trace/timeline';
import type { RunSummary, Probe, Queries, SideInfo } from '../protocol/run-summary';
import { BobsPicture } from './bobs-picture';
import type { GraphResult } from './graph-result';
import type { NativeRun } from './native-run';
import type { BlockContents } from './block-contents';

export interface Side extends Pick<SideInfo, 'name' | 'headline' | 'failed' | 'facts'> {
  readonly saved: SavedTrace;
  readonly chunks: readonly Chunk[];
  /** Absent for a trace that was opened from a file. */
  readonly graph?: GraphResult;
  readonly blockContents?: BlockContents;
  readonly native?: NativeRun;
  /** For a stored graph: runs again, and hands over the export as it comes. */
  streamResult?(format: ExportFormat, write: (text: string) => void): Promise<void>;
  readonly notes?: readonly string[];
}

/** Bob's side of one or two finished runs, ready to be looked at. */
export class FinishedRuns {
  private readonly timelines: readonly Timeline[];
  private readonly bobsPictures: BobsPicture[] = [];
  readonly comparison?: Comparison;
  readonly plotters: readonly Plotter[];

  constructor(
    readonly sides: readonly Side[],
    private readonly notes: readonly string[],
    private readonly findings?: RunSummary['findings'],
    /** Native runs are compared in a way of their own. */
    private readonly native?: { comparison?: Comparison; lines: RunSummary['lines'] },
  ) {
    this.timelines = sides.map((side) => new Timeline((side.native ?? side.saved).trace));
    this.plotters = sides.map(({ chunks }, i) => new Plotter(outlineOf(this.timelines[i]), chunks));
    if (sides.length > 1)
      this.comparison =
        native?.comparison ?? compareSaved(sides[0].saved, sides[1].saved, natureOf(sides[0].saved.algorithm));
  }

  async summary(): Promise<RunSummary> {
    const { comparison, timelines, findings } = this;
    const graphs = await Promise.all(this.sides.map(async ({ graph }) => graph?.info()));
    const sides = this.sides.map(
      ({ name, headline, failed, facts, saved: { algorithm, parameters, trace } }, side) => ({
        ...{ name, headline, failed },
        facts: { ...facts, method: !this.native && hasMethods(natureOf(algorithm)) ? methodOf(parameters) : undefined },
        shortcuts: Boolean(parameters.shortcuts),
        stored: this.sides[side].streamResult !== undefined,
        settings: Object.fromEntries(this.sides[side].graph?.run.usage.settings ?? []),
        block: Number(parameters.block),
        memory: Number(parameters.memory),
        totals: trace.totals,
        digest: trace.digest,
        rounds: timelines[side].trace.rounds,
        graph: graphs[side],
      }),
    );
    const length = Math.max(1, ...timelines.map((timeline) => timeline.length));
    const whole = (height: number): Plots => this.plot({ time: [0, length], width: 480 / sides.length, height });
    return {
      sides: [sides[0], ...sides.slice(1)],
      findings,
      native: this.native !== undefined,
      lines: this.native?.lines ?? [],
      length,
      opening: { detail: whole(64), overview: whole(11) },
      notes: [...this.notes, ...new Set(this.sides.flatMap(({ notes }) => notes ?? [])), ...(comparison?.notes ?? [])],
      comparison: comparison && {
        verdict: comparison.verdict,
        first: comparison.diff.first,
        stretches: comparison.diff.stretches,
        byRound: sides[0].rounds.map(({ start, end }) => comparison.diff.countIn([start, end])),
        inAll: comparison.diff.countIn([0, timelines[0].length]),
        inTail: comparison.diff.countIn([timelines[0].length, length]),
      },
    };
  }

  bobsPicture(side: number): BobsPicture {
    const { saved, graph } = this.sides[side];
    return (this.bobsPictures[side] ??= new BobsPicture(saved, graph));
  }

  plot(request: PlotRequest): Plots {
    return plotSides(this.plotters, request, this.comparison?.diff);
  }

  probe(side: number, time: number): Probe {
    const timeline = this.timelines[side];
    const access = timeline.accessAt(time);
    return {
      access,
      address: access ? timeline.placements[access.array].base + access.block : 0,
      round: timeline.roundAt(time),
      differs: (this.comparison?.diff.countIn([time, time + 1]) ?? 0) > 0,
      source: access && this.sides[side].native?.sourceAt(time),
      contents: this.sides[side].blockContents?.contentsAt(time),
    };
  }

  difference(time: number, direction: 1 | -1): ReturnType<Queries['difference']> {
    return this.comparison?.diff.neighbour(time, direction);
  }
}
