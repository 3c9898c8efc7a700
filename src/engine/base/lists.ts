/** 0 to `length - 1`. */
export function indices(length: number): Int32Array {
  return new Int32Array(length).map((_, i) => i);
}

/** The least and the greatest value. Unlike Math.min with a spread, it takes a list of any length. */
export function extent(values: Iterable<number>): [number, number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}
