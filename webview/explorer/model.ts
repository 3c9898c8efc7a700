import type { Interval } from '../../src/engine/trace/interval';
import type { DrawingKey } from '../../src/protocol/drawing';
import type { RunSummary, Queries } from '../../src/protocol/run-summary';
import type { Remote } from '../../src/protocol/rpc';
import type { PlotSource } from '../trace/plot-source';

/** What the user has chosen to look at. It is saved, and comes back after a reload. */
export interface View {
  readonly time: Interval;
  /** Absent while the plot fits itself to the blocks in view. */
  readonly addresses?: Interval;
  /** The selected round, by index. It drives the graph, the trace, the table and the editor. */
  readonly round?: number;
  /** The stage of the picture. The number of stages stands for the finished result. */
  readonly stage: number;
  /** The selected access, by time. */
  readonly access?: number;
  readonly reads: boolean;
  readonly writes: boolean;
  readonly layout: DrawingKey['layout'];
  /** Whether what Bob can work out is shown, and how much of the trace he has seen: all of it, if absent. */
  readonly workOut: boolean;
  readonly playhead?: number;
}

const MIN_ACCESSES = 8;

/** One summary and the view of it, shared by all parts of the panel. */
export class Model {
  view: View;
  private readonly listeners: { keys: readonly (keyof View)[]; changed(): void }[] = [];

  /** @param signal aborts when the summary is replaced. */
  constructor(
    readonly summary: RunSummary,
    readonly ask: Remote<Queries>,
    readonly plots: PlotSource,
    readonly signal: AbortSignal,
    saved: Partial<View>,
  ) {
    const layout = summary.sides[0].graph?.layout ?? 'graph';
    this.view = {
      time: [0, summary.length],
      stage: this.stages,
      reads: true,
      writes: true,
      layout,
      workOut: false,
      ...saved,
    };
  }

  get rounds(): RunSummary['sides'][number]['rounds'] {
    return this.summary.sides[0].rounds;
  }

  get stages(): number {
    return this.summary.sides[0].graph?.stages ?? 0;
  }

  watch(keys: readonly (keyof View)[], changed: () => void): void {
    this.listeners.push({ keys, changed });
  }

  update(changes: Partial<View>): void {
    const before = this.view;
    this.view = { ...before, ...changes };
    for (const { keys, changed } of this.listeners) {
      if (!this.signal.aborted && keys.some((key) => before[key] !== this.view[key])) changed();
    }
  }

  /** Shows as nearly this interval as the trace allows. */
  showTime([from, to]: Interval, addresses = this.view.addresses): void {
    const { length } = this.summary;
    const span = Math.min(length, Math.max(MIN_ACCESSES, to - from));
    const start = Math.max(0, Math.min(length - span, (from + to - span) / 2));
    this.update({ time: [start, start + span], addresses });
  }

  /** Above 1 zooms in. `anchor` stays where it is on screen. */
  zoom(factor: number, anchor?: number): void {
    const {
      time: [from, to],
      access,
    } = this.view;
    anchor ??= access !== undefined && access >= from && access < to ? access + 0.5 : (from + to) / 2;
    factor = Math.min(factor, (to - from) / MIN_ACCESSES);
    this.showTime([anchor - (anchor - from) / factor, anchor + (to - anchor) / factor]);
  }

  pan(accesses: number): void {
    this.showTime([this.view.time[0] + accesses, this.view.time[1] + accesses]);
  }

  /** Fits the plot to an interval, with a margin, or to the whole run. */
  frame([from, to]: Interval = [0, this.summary.length]): void {
    const margin = (to - from) / 30;
    this.update({ addresses: undefined });
    this.showTime([from - margin, to + margin]);
  }

  zoomToRound(round = this.view.round): void {
    if (round === undefined || !this.rounds[round]) return;
    this.selectRound(round);
    this.frame([this.rounds[round].start, this.rounds[round].end]);
  }

  selectRound(round: number | undefined): void {
    if (round !== undefined && !this.rounds[round]) return;
    this.update({ round, stage: this.stageDuring(round) });
    if (round !== undefined) this.bringIntoView([this.rounds[round].start, this.rounds[round].end]);
  }

  selectStage(stage: number): void {
    stage = Math.max(0, Math.min(this.stages, stage));
    const { stageRounds = [] } = this.summary.sides[0].graph ?? {};
    if (stageRounds.length > 0) this.selectRound(stageRounds[stage]);
    else this.update({ stage });
  }

  /** The next or the previous round among those with the same parent. */
  stepRound(direction: 1 | -1): void {
    const { round } = this.view;
    const parent = round === undefined ? -1 : this.rounds[round].parent;
    const siblings = [...this.rounds.keys()].filter((index) => this.rounds[index].parent === parent);
    this.selectRound(siblings[round === undefined ? 0 : siblings.indexOf(round) + direction] ?? round);
  }

  selectAccess(time: number): void {
    const access = Math.max(0, Math.min(this.summary.length - 1, Math.floor(time)));
    this.update({ access });
    this.bringIntoView([access, access + 1]);
  }

  private bringIntoView([start, end]: Interval): void {
    const [from, to] = this.view.time;
    if (end <= from || start >= to) this.pan(start - from - (to - from) / 10);
  }

  /** The last stage that began before the round ended. Stages that are not rounds stay as they are. */
  private stageDuring(round: number | undefined): number {
    const stages = this.summary.sides[0].graph?.stageRounds.map((index) => this.rounds[index]) ?? [];
    if (stages.length === 0) return this.view.stage;
    if (round === undefined || this.rounds[round].start >= stages[stages.length - 1].end) return stages.length;
    return stages.findLastIndex(({ start }) => start < this.rounds[round].end);
  }
}
