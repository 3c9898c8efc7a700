import { CHUNK_RUNS, Cutter } from '../../engine/trace/cutter';
import type { Instalment } from '../protocol/exhibit';
import type { Gallery } from './gallery';

/** Messages are small enough not to hold up the extension host, or a plot that queues behind one. */
const AT_ONCE = { chunks: 4, stretches: 2 ** 14 };
/** A page needs up to 10 bytes for each run and 24 for each differing stretch. Arrays travel in one message. */
const MOST = { chunks: 2 ** 24 / CHUNK_RUNS, stretches: 2 ** 22, arrays: 20_000 };

/** Hands a page its copy of the traces, beginning while they are still being recorded. */
export class Feed {
  readonly cutters = [new Cutter(), new Cutter()];
  private gallery?: Gallery;
  private readonly waiting: (() => void)[] = [];

  /** Lets those who wait for chunks look again. */
  wake(): void {
    for (const resume of this.waiting.splice(0)) resume();
  }

  finish(gallery: Gallery): void {
    this.gallery = gallery;
    this.wake();
  }

  async chunks(side: number, from: number): Promise<Instalment | undefined> {
    const { chunks } = this.cutters[side];
    while (!this.gallery && chunks.length <= from) await new Promise<void>((resume) => this.waiting.push(resume));
    const outline = this.gallery?.plotters[side].outline;
    if (chunks.length > MOST.chunks || (outline?.placements.length ?? 0) > MOST.arrays) return undefined;
    const to = from + AT_ONCE.chunks;
    return {
      chunks: chunks.slice(from, to).map(({ runs }) => runs),
      outline: to < chunks.length ? undefined : outline,
    };
  }

  stretches(from: number): Float64Array | undefined {
    const diff = this.gallery?.comparison?.diff;
    return diff && diff.stretches <= MOST.stretches ? diff.slice(from, from + AT_ONCE.stretches) : undefined;
  }
}
