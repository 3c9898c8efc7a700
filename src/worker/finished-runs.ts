import { natureOf } from '../engine/catalog/catalog';
import type { Reports, Side, SidesCompared } from '../engine/jobs/report';
import { findingsOf, hasNewLeak } from '../engine/leaks/findings';
import { isNative } from '../engine/native/compare';
import { picture } from '../engine/native/picture';
import { methodShown } from '../engine/runs/describe';
import type { Chunker } from '../engine/trace/chunker';
import { outlineOf } from '../engine/trace/outline';
import { Plotter } from '../engine/trace/plot';
import { plotSides, type PlotRequest, type Plots } from '../engine/trace/side-by-side';
import { Timeline } from '../engine/trace/timeline';
import type { RunSummary, Probe, Queries, SideInfo } from '../protocol/run-summary';
import type { BlockContents } from './block-contents';
import { BobsPicture } from './bobs-picture';
import { GraphResult } from './graph-result';
import { NativeRun } from './native-run';

interface ShownSide extends Side {
  readonly graph?: GraphResult;
  readonly native?: NativeRun;
}

/** The report of a panel's job, ready to be looked at. */
export class FinishedRuns {
  readonly sides: readonly ShownSide[];
  readonly comparison?: SidesCompared;
  readonly plotters: readonly Plotter[];
  private readonly timelines: readonly Timeline[];
  private readonly bobsPictures: BobsPicture[] = [];

  constructor(
    private readonly report: Reports['run' | 'compare' | 'check'],
    private readonly notes: readonly string[],
    chunkers: readonly Chunker[],
    private readonly blockContents: readonly BlockContents[],
  ) {
    this.comparison = report.kind === 'run' ? undefined : report.comparison;
    const programs = report.sides.map(({ saved }) => saved).filter(isNative);
    const recordings = programs.map(({ recording }) => recording);
    const pictures =
      programs.length > 0 ? picture(recordings, Number(programs[0].parameters.block), this.comparison?.alignment) : [];
    this.sides = report.sides.map((side, i) => ({
      ...side,
      graph: side.onGraph && new GraphResult(side.onGraph, blockContents[i]),
      native: pictures[i] && new NativeRun(pictures[i]),
    }));
    this.timelines = this.sides.map((side) => new Timeline((side.native ?? side.saved).trace));
    this.plotters = this.timelines.map(
      (timeline, i) => new Plotter(outlineOf(timeline), chunkers[i].finish(timeline.trace.events)),
    );
  }

  async summary(): Promise<RunSummary> {
    const { report, comparison, timelines } = this;
    const sides = await Promise.all(this.sides.map((side, i) => infoOf(side, timelines[i])));
    const check = report.kind === 'check' ? report.check : undefined;
    const length = Math.max(1, ...timelines.map((timeline) => timeline.length));
    const whole = (height: number): Plots => this.plot({ time: [0, length], width: 480 / sides.length, height });
    return {
      sides: [sides[0], ...sides.slice(1)],
      check,
      hasNewLeak: check !== undefined && hasNewLeak(check),
      findings: check ? findingsOf(check) : (comparison?.leaks ?? []),
      native: this.sides[0].native !== undefined,
      length,
      opening: { detail: whole(64), overview: whole(11) },
      notes: this.notes,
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
      contents: this.blockContents[side].contentsAt(time),
    };
  }

  difference(time: number, direction: 1 | -1): ReturnType<Queries['difference']> {
    return this.comparison?.diff.neighbour(time, direction);
  }
}

/** More marks than this would only blacken the picture. */
const MOST_REVEALED = 2000;

async function infoOf({ name, facts, saved, graph, native }: ShownSide, timeline: Timeline): Promise<SideInfo> {
  const { algorithm, parameters, trace, recording } = saved;
  const run = graph?.run;
  const ofTrace = recording ? `a trace of ${recording.function} in ${algorithm}` : `a saved trace of ${algorithm}`;
  return {
    name,
    headline: run?.answer?.headline ?? run?.failure ?? ofTrace,
    failed: run?.failure !== undefined,
    facts: { ...facts, method: native ? undefined : methodShown(natureOf(algorithm), parameters) },
    shortcuts: Boolean(parameters.shortcuts),
    stored: run?.input.stored !== undefined,
    caveat: run?.caveat,
    unfinished: run?.usage.settling?.finished === false,
    block: Number(parameters.block),
    memory: Number(parameters.memory),
    totals: trace.totals,
    digest: trace.digest,
    rounds: timeline.trace.rounds,
    revealed: run?.usage.revealed.slice(0, MOST_REVEALED) ?? [],
    graph: await graph?.info(),
  };
}
