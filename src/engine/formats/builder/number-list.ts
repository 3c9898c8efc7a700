type Numbers = Float64Array | Int32Array;

/** A growing list of numbers that lives outside the garbage-collected heap. */
export class NumberList<T extends Numbers> {
  length = 0;
  private items: T;

  constructor(private readonly Kind: new (length: number) => T) {
    this.items = new Kind(8);
  }

  push(value: number): void {
    if (this.length === this.items.length) this.reserve(2 * this.length);
    this.items[this.length++] = value;
  }

  /** Makes room for so many in all. The system gives no memory to what is never used. */
  reserve(room: number): void {
    if (room <= this.items.length) return;
    const grown = new this.Kind(room);
    grown.set(this.view());
    this.items = grown;
  }

  get(index: number): number {
    return this.items[index];
  }

  set(index: number, value: number): void {
    this.items[index] = value;
  }

  /** Valid until the next `push`. */
  view(): T {
    return this.items.subarray(0, this.length) as T;
  }
}
