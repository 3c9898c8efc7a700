import type { Column } from '../engine/trace/column';
import { CHUNK_RUNS, Cutter } from '../engine/trace/cutter';
import type { Outline } from '../engine/trace/outline';
import type { Copying } from '../protocol/exhibit';
import type { Gallery } from './gallery';

/** Messages are small enough not to hold up the extension host, or a plot that queues behind one. */
const AT_ONCE = { chunks: 4, stretches: 2 ** 16 };
/** A page needs up to 10 bytes for each run and 24 for each differing stretch. Arrays travel in one message. */
const MOST = { chunks: 2 ** 24 / CHUNK_RUNS, stretches: 2 ** 22, arrays: 2 ** 17 };

/** Hands a page its copy of the traces, beginning while they are still being recorded. */
export class Feed {
  readonly cutters = [new Cutter(), new Cutter()];
  private gallery?: Gallery;
  private readonly waiting: (() => void)[] = [];

  /** Lets those who wait look again. */
  wake(): void {
    for (const resume of this.waiting.splice(0)) resume();
  }

  finish(gallery: Gallery): void {
    this.gallery = gallery;
    this.wake();
  }

  async chunks(side: number, from: number): Promise<ReturnType<Copying['chunks']>> {
    const { chunks } = this.cutters[side];
    const to = from + AT_ONCE.chunks;
    while (!this.gallery && chunks.length < to) await this.woken();
    if (chunks.length > MOST.chunks) return undefined;
    return { chunks: chunks.slice(from, to).map(({ runs }) => runs), last: !!this.gallery && to >= chunks.length };
  }

  async outline(side: number): Promise<Outline | undefined> {
    while (!this.gallery) await this.woken();
    const { outline } = this.gallery.plotters[side];
    return outline.arrays.name.length <= MOST.arrays ? outline : undefined;
  }

  stretches(from: number): Column | undefined {
    const diff = this.gallery?.comparison?.diff;
    return diff && diff.stretches <= MOST.stretches ? diff.slice(from, from + AT_ONCE.stretches) : undefined;
  }

  private woken(): Promise<void> {
    return new Promise((resume) => this.waiting.push(resume));
  }
}
