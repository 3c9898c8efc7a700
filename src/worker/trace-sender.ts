import type { Column } from '../engine/trace/column';
import { CHUNK_RUNS, Chunker } from '../engine/trace/chunker';
import type { Outline } from '../engine/trace/outline';
import type { Copying } from '../protocol/run-summary';
import type { FinishedRuns } from './finished-runs';

/** Messages are small enough not to hold up the extension host, or a plot that queues behind one. */
const AT_ONCE = { chunks: 4, stretches: 2 ** 16 };
/** A page needs up to 10 bytes for each run and 24 for each differing stretch. Arrays travel in one message. */
const MOST = { chunks: 2 ** 24 / CHUNK_RUNS, stretches: 2 ** 22, arrays: 2 ** 17 };

/** Hands a page its copy of the traces, beginning while they are still being recorded. */
export class TraceSender {
  readonly chunkers = [new Chunker(), new Chunker()];
  private runs?: FinishedRuns;
  private readonly waiting: (() => void)[] = [];

  /** Lets those who wait look again. */
  wake(): void {
    for (const resume of this.waiting.splice(0)) resume();
  }

  finish(runs: FinishedRuns): void {
    this.runs = runs;
    this.wake();
  }

  async chunks(side: number, from: number): Promise<ReturnType<Copying['chunks']>> {
    const { chunks } = this.chunkers[side];
    const to = from + AT_ONCE.chunks;
    while (!this.runs && chunks.length < to) await this.woken();
    if (chunks.length > MOST.chunks) return undefined;
    return { chunks: chunks.slice(from, to).map(({ runs }) => runs), last: !!this.runs && to >= chunks.length };
  }

  async outline(side: number): Promise<Outline | undefined> {
    while (!this.runs) await this.woken();
    const { outline } = this.runs.plotters[side];
    return outline.arrays.name.length <= MOST.arrays ? outline : undefined;
  }

  stretches(from: number): Column | undefined {
    const diff = this.runs?.comparison?.diff;
    return diff && diff.stretches <= MOST.stretches ? diff.slice(from, from + AT_ONCE.stretches) : undefined;
  }

  private woken(): Promise<void> {
    return new Promise((resume) => this.waiting.push(resume));
  }
}
