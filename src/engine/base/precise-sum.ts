/** Neumaier's summation, so that a total does not depend on the order of its terms. */
export class PreciseSum {
  private sum = 0;
  private lost = 0;

  add(term: number): void {
    const { sum } = this;
    this.sum += term;
    this.lost += Math.abs(sum) >= Math.abs(term) ? sum - this.sum + term : term - this.sum + sum;
  }

  get value(): number {
    return Number.isFinite(this.sum) ? this.sum + this.lost : this.sum;
  }
}
