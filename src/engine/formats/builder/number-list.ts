type Numbers = Float64Array | Int32Array;

/** A growing list of numbers that lives outside the garbage-collected heap. */
export class NumberList<T extends Numbers> {
  length = 0;
  private items: T;

  constructor(private readonly Kind: new (length: number) => T) {
    this.items = new Kind(8);
  }

  push(value: number): void {
    if (this.length === this.items.length) this.grow();
    this.items[this.length++] = value;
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

  copy(): NumberList<T> {
    return Object.assign(new NumberList(this.Kind), { items: this.items.slice(), length: this.length });
  }

  /** Long strides save copying, and the system gives no memory to what is never used. */
  private grow(): void {
    const grown = new this.Kind(this.length * (this.length < 2 ** 24 ? 4 : 2));
    grown.set(this.items);
    this.items = grown;
  }
}
