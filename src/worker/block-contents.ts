import type { History } from '../engine/catalog/answer';
import type { Layout } from '../engine/primitives/layout';
import { decodeRows } from '../engine/primitives/row-code';
import type { Note, Observer } from '../engine/primitives/session';
import { decimal } from '../engine/base/wording';
import type { Probe } from '../protocol/run-summary';

/** A run that moves more than this keeps none of its blocks. */
export const MAX_KEPT_BYTES = 32e6;
const SHOWN_CIPHERTEXT_BYTES = 256;
const SHOWN_ROWS = 256;
/** What keeping a block costs beyond its bytes. */
const OVERHEAD_BYTES = 200;

/** Watches one run, and keeps what the pictures of it will need. */
export class BlockContents {
  private readonly notes = new Map<Note, { ids: number[]; rounds: number[] }>();
  private blocks: { layout: Layout; ciphertext: string; plain: ArrayBuffer }[] = [];
  private bytes = 0;

  observer(keepBlocks: boolean): Observer {
    const note: Observer['note'] = (what, id, round) => {
      const { ids, rounds } = this.noted(what);
      ids.push(id);
      rounds.push(round);
    };
    return { note, block: keepBlocks ? (...block) => this.keep(...block) : undefined };
  }

  readonly noted = (what: Note): ReturnType<History['noted']> & { ids: number[]; rounds: number[] } => {
    const list = this.notes.get(what) ?? { ids: [], rounds: [] };
    this.notes.set(what, list);
    return list;
  };

  contentsAt(time: number): Probe['contents'] {
    if (!this.blocks[time]) return undefined;
    const { layout, ciphertext, plain } = this.blocks[time];
    const rows = decodeRows(layout, new Int32Array(plain)).slice(0, SHOWN_ROWS);
    return { ciphertext, fields: layout.names, rows: rows.map((row) => row && row.map(decimal)) };
  }

  private keep(layout: Layout, sealed: Uint8Array, plain: Uint8Array): void {
    this.bytes += sealed.length + OVERHEAD_BYTES;
    if (this.bytes > MAX_KEPT_BYTES) this.blocks = [];
    else {
      const shown = Buffer.from(sealed.buffer, sealed.byteOffset, Math.min(sealed.length, SHOWN_CIPHERTEXT_BYTES));
      this.blocks.push({ layout, ciphertext: shown.toString('hex'), plain: plain.slice().buffer });
    }
  }
}
