/** All that the server gets. Alice's names for rounds and arrays are not in it. */
import { UserError } from '../../base/errors';
import { isAccess, Op, type Events } from '../../trace/trace';

export interface BobsView {
  readonly algorithm: string;
  /** The public bound on the vertices. */
  readonly vertices: number;
  /** B. */
  readonly block: number;
  readonly events: Events;
}

/** An edge between two of Bob's numbers, and the number of accesses after which he was sure of it. */
export type LearnedEdge = readonly [u: number, v: number, time: number];

/** Goes through the end of a trace, where an ordinary algorithm asks for one block at a time. */
export class Lookups {
  /** The accesses so far. */
  time = 0;
  private event = 0;

  /** Begins at the first read of this array. */
  constructor(
    private readonly view: BobsView,
    array: number,
  ) {
    while (this.event < view.events.ops.length && !this.nextIs('read', array)) this.advance();
  }

  get done(): boolean {
    return !isAccess(this.view.events.ops[this.event]);
  }

  nextIs(op: 'read' | 'write', array: number, ahead = 0): boolean {
    const { ops, arrays } = this.view.events;
    return ops[this.event + ahead] === Op[op] && arrays[this.event + ahead] === array;
  }

  /** Returns the block. */
  take(op: 'read' | 'write', array = this.view.events.arrays[this.event]): number {
    const { starts, counts } = this.view.events;
    if (!this.nextIs(op, array) || counts[this.event] !== 1) throw this.mismatch();
    return starts[this.advance()];
  }

  /** A row is changed by reading its block and writing that back. */
  nextIsUpdate(array: number): boolean {
    return this.nextIs('write', array, 1);
  }

  takeUpdate(array: number): number {
    this.take('read', array);
    return this.take('write', array);
  }

  mismatch(): UserError {
    return new UserError(`From access ${this.time} on, this is not a trace that ${this.view.algorithm} makes.`);
  }

  private advance(): number {
    const { ops, counts } = this.view.events;
    if (isAccess(ops[this.event])) this.time += counts[this.event];
    return this.event++;
  }
}
