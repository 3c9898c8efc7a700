/** A buffer in Alice's memory. Declare it with `using`, so that it returns to the budget. */
export interface Lease extends Disposable {
  readonly words: Int32Array;
}

const NO_WORDS = new Int32Array(0);

/** Alice's budget of M records. */
export class PrivateMemory {
  peak = 0;
  private held = 0;

  /** In a dry run buffers are counted as usual, but are empty, so that filling them costs nothing. */
  constructor(
    readonly capacity: number,
    private readonly dryRun = false,
  ) {}

  get available(): number {
    return this.capacity - this.held;
  }

  /** Room for `records` rows of `width` 32-bit words each. Throws if the budget does not cover it. */
  lease(records: number, width: number): Lease {
    if (records > this.available) {
      throw new RangeError(
        `Private memory holds ${this.capacity} records: ${this.held} are in use and ${records} more were asked for.`,
      );
    }
    const words = this.dryRun ? NO_WORDS : new Int32Array(records * width);
    this.held += records;
    this.peak = Math.max(this.peak, this.held);
    return {
      words,
      [Symbol.dispose]: () => {
        this.held -= records;
        records = 0;
      },
    };
  }
}
