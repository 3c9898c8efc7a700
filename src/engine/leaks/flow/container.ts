import { Cell, type Solver } from './cell';

/** All objects, arrays, maps or sets that one place in the code makes during one call. `numbers` is a typed array. */
export class Container {
  /** What it holds under keys that the code does not spell out. A read of any key may give this. */
  readonly rest: Cell;
  /** What it holds under any key. */
  readonly any: Cell;
  /** Its keys, and so its length and their order. */
  readonly shape: Cell;
  /** Its shape, and also where a list has holes. Sorting moves those, and keeps the length. */
  readonly holes: Cell;
  private readonly fields = new Map<string, Cell>();
  private readonly listeners: ((name: string, cell: Cell) => void)[] = [];
  private everything?: Cell;

  constructor(
    readonly kind: 'object' | 'array' | 'numbers' | 'iterator' | 'map' | 'set',
    private readonly solver: Solver,
  ) {
    [this.rest, this.any, this.shape] = [new Cell(solver), new Cell(solver), new Cell(solver)];
    this.holes = new Cell(solver).dependsOn(this.shape);
    this.any.takes(this.rest);
    // Whether a list has an element at some place tells of its length.
    if (kind !== 'object') this.rest.dependsOn(this.shape);
    // A typed array turns what it is given into numbers.
    if (kind === 'numbers') this.rest.dependsOn(this.contents);
  }

  field(name: string): Cell {
    const known = this.fields.get(name);
    if (known) return known;
    const cell = new Cell(this.solver);
    this.fields.set(name, cell);
    this.any.takes(cell);
    for (const listener of [...this.listeners]) listener(name, cell);
    return cell;
  }

  /** Calls back once for each named field that it has or will have. */
  eachField(listener: (name: string, cell: Cell) => void): void {
    this.listeners.push(listener);
    for (const [name, cell] of [...this.fields]) listener(name, cell);
  }

  get cells(): Cell[] {
    return [this.rest, ...this.fields.values()];
  }

  /** Secret if anything within it is, however deep. */
  get contents(): Cell {
    if (this.everything) return this.everything;
    const everything = (this.everything = new Cell(this.solver).dependsOn(this.any, this.shape));
    this.any.each((value) => value instanceof Container && everything.dependsOn(value.contents));
    return everything;
  }
}
