import { AddressSpace } from './address-space';
import { Chunk } from './chunk';
import { narrowed } from './column';
import type { Recorder } from './recorder';
import { Op, type Events } from './trace';

export const CHUNK_RUNS = 2 ** 15;

/** Cuts a trace into the chunks that plots are made from, as it is recorded or all at once. */
export class Chunker {
  readonly chunks: Chunk[] = [];
  private readonly space = new AddressSpace();
  private readonly marks = new Uint32Array(CHUNK_RUNS);
  private readonly counts = new Uint32Array(CHUNK_RUNS);
  private filled = 0;
  private eventsRead = 0;

  /** Moves new accesses into chunks. Cheap enough to call at every request. */
  follow(recorder: Recorder): void {
    if (recorder.eventCount - this.eventsRead >= CHUNK_RUNS - this.filled) this.read(recorder.eventsSoFar());
  }

  /** Takes the whole trace's events, of which it may have seen the first. */
  finish(events: Events): readonly Chunk[] {
    this.read(events);
    if (this.filled > 0) this.cut();
    return this.chunks;
  }

  private read({ ops, arrays, starts, counts }: Events): void {
    const { space } = this;
    for (let i = this.eventsRead; i < ops.length; i++) {
      if (ops[i] === Op.allocate) space.allocate(arrays[i], counts[i]);
      else if (ops[i] === Op.free) space.free(arrays[i]);
      else {
        this.marks[this.filled] = 2 * (space.bases[arrays[i]] + starts[i]) + ops[i];
        this.counts[this.filled++] = counts[i];
        if (this.filled === CHUNK_RUNS) this.cut();
      }
    }
    this.eventsRead = ops.length;
  }

  private cut(): void {
    const [marks, counts] = [this.marks, this.counts].map((column) => narrowed(column.subarray(0, this.filled)));
    this.chunks.push(new Chunk({ marks, counts }, this.chunks.at(-1)));
    this.filled = 0;
  }
}
