/** Gives each array the lowest addresses that are free when it is allocated. */
export class AddressSpace {
  /** The address of each array's block 0, by array number. */
  readonly bases: number[] = [];
  /** The arrays that exist, from the lowest up. */
  private readonly standing: { array: number; base: number; top: number }[] = [];

  allocate(array: number, blocks: number): number {
    const { standing } = this;
    let [slot, base] = [0, 0];
    for (; slot < standing.length && standing[slot].base - base < blocks; slot++) base = standing[slot].top;
    standing.splice(slot, 0, { array, base, top: base + blocks });
    return (this.bases[array] = base);
  }

  free(array: number): void {
    const slot = this.standing.findIndex((each) => each.array === array);
    if (slot >= 0) this.standing.splice(slot, 1);
  }
}
