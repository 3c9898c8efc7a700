export type Column = Uint8Array | Uint16Array | Uint32Array;

/** A copy in as few bytes as hold the values, for sending to a page. */
export function narrowed(column: Uint32Array): Column {
  let bits = 0;
  for (let i = 0; i < column.length; i++) bits |= column[i];
  return bits >>> 16 ? column.slice() : bits >>> 8 ? new Uint16Array(column) : new Uint8Array(column);
}
