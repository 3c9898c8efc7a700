/**
 * A cell stands for all that a variable, a field or an expression can ever hold. The order of statements is ignored,
 * which loses precision and keeps soundness. Values spread first, and then secrecy spreads along the links that they made.
 */
import type { Site } from './syntax';
import type { Value } from './values';

/** A place that a secret passes, and what happens to it there. */
export interface Step {
  readonly site: Site;
  readonly kind: 'source' | 'assignment' | 'argument' | 'result' | 'decision';
  /** What the source is, or what is assigned to. */
  readonly name?: string;
}

export class Cell {
  readonly values = new Set<Value>();
  /** The cell that made this one secret. A source names itself. */
  secretFrom?: Cell;
  step?: Step;
  /** The variable or field that it is read from. */
  name?: string;
  readonly dependents: Cell[] = [];
  private readonly listeners: ((value: Value) => void)[] = [];

  constructor(private readonly solver: Solver) {
    solver.cells++;
  }

  add(value: Value): this {
    if (this.values.has(value)) return this;
    this.values.add(value);
    for (const listener of this.listeners) this.solver.later(listener, value);
    return this;
  }

  /** Calls back once for each value that the cell has or will have. */
  each(listener: (value: Value) => void): this {
    this.listeners.push(listener);
    for (const value of this.values) this.solver.later(listener, value);
    return this;
  }

  /** It is secret if any of these is. */
  dependsOn(...others: (Cell | undefined)[]): this {
    for (const other of others) other?.dependents.push(this);
    return this;
  }

  /** It gets their values as well. */
  takes(...others: (Cell | undefined)[]): this {
    for (const other of others) other?.each((value) => this.add(value));
    return this.dependsOn(...others);
  }

  /** From this cell back to the source of its secret. */
  get trail(): Cell[] {
    const trail: Cell[] = [this];
    for (const cell of trail) if (cell.secretFrom && cell.secretFrom !== cell) trail.push(cell.secretFrom);
    return trail;
  }
}

export class Solver {
  cells = 0;
  readonly sources: Cell[] = [];
  /** These explain a secret only if the others do not. */
  readonly vagueSources: Cell[] = [];
  private waiting: [(value: Value) => void, Value][] = [];

  later(listener: (value: Value) => void, value: Value): void {
    this.waiting.push([listener, value]);
  }

  /** False if it takes more steps than that. */
  solve(steps: number): boolean {
    while (this.waiting.length > 0) {
      const batch = this.waiting;
      this.waiting = [];
      if ((steps -= batch.length) < 0) return false;
      for (const [listener, value] of batch) listener(value);
    }
    // Breadth first, so that each secret's path is a shortest one.
    for (const secret of [[...this.sources], [...this.vagueSources]]) {
      for (const source of secret) source.secretFrom = source;
      for (const cell of secret)
        for (const next of cell.dependents) if (!next.secretFrom && secret.push(next)) next.secretFrom = cell;
    }
    return true;
  }
}
