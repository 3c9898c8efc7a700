/**
 * What the analysis knows of a program's data. A cell holds values, and objects, functions and promises hold cells in
 * turn. The order of statements is ignored, which loses precision and keeps soundness.
 */
import type { Function as FunctionNode, Node } from 'acorn';
import type { Decision } from './reasons';
import type { Site, Syntax } from './syntax';
import type { Variable } from './variables';

/** The kinds of thing that the analysis tells apart. Null and undefined are the absence of any. */
export type Value = Simple | Container | Closure | Native | Pending | Accessor;

export type Members = Readonly<Record<string, Value>>;

export interface Simple {
  readonly kind: 'number' | 'text' | 'pattern' | 'unknown' | 'opaque' | EngineKind;
  readonly members?: Members;
  /** Set for the `buffer` of a typed array. */
  readonly bytesOf?: Container;
}

/** The engine's objects. Users' code does not meet the last three. */
export type EngineKind = 'rows' | 'blocks' | 'tree' | 'oram' | 'links' | 'session' | 'layout' | 'stored';

export interface Closure {
  readonly kind: 'closure';
  readonly node: FunctionNode;
  /** Where it was made. */
  readonly frame: Frame;
  /** Analyses its parameters and its body, for a call that has this new frame. */
  readonly walk: (frame: Frame) => void;
  /** The one frame of all the calls that cannot have their own. */
  shared?: Frame;
  /** For a member of a class: what `super` stands for, in `super(…)` and in `super.name`. */
  readonly home?: { readonly parents: Cell; readonly inherited: Container };
}

/** A getter or a setter of a class. */
export interface Accessor {
  readonly kind: 'getter' | 'setter';
  readonly name: string;
  readonly code: Cell;
}

/** A function or a namespace of the language or of our API. Only a `NativeFunction` can be called. */
export interface Native {
  readonly kind: 'native';
  readonly members?: Members;
}

export interface Pending {
  readonly kind: 'promise';
  readonly result: Cell;
}

/** Any number or boolean. */
export const NUMBER: Simple = { kind: 'number' };
/** No row can hold one. */
export const BIG_INTEGER: Simple = { kind: 'number' };
/** B itself, as the context has it. */
export const BLOCK_SIZE: Simple = { kind: 'number' };
/** Text that is surely none of `SPECIAL_NAMES`, and so is safe as a key. */
export const PLAIN_TEXT: Simple = { kind: 'text' };
export const ANY_TEXT: Simple = { kind: 'text' };
/** A regular expression. One with the flag `g` has a state, which only its own methods use. */
export const PATTERN: Simple = { kind: 'pattern' };
export const GLOBAL_PATTERN: Simple = { kind: 'pattern' };
/** Something that objects inherit, such as `constructor`. Having it is harmless, and using it is not understood. */
export const UNKNOWN: Simple = { kind: 'unknown' };

/** Data, or a helper, from which no request can come. Whatever is taken from it is as secret as what went in. */
export const OPAQUE: Simple = { kind: 'opaque' };

/** Typed arrays by name, in the engine's private memory. It is secret from the start. */
export const LEASE: Simple = { kind: 'opaque' };

/** Names of properties that the language looks up by itself, or that lead out of the program. */
export const SPECIAL_NAMES = [...Object.getOwnPropertyNames(Object.prototype), 'then', 'toJSON'];

export const textLike = (text: string): Simple => (SPECIAL_NAMES.includes(text) ? ANY_TEXT : PLAIN_TEXT);

/** The value of a text that has these pieces somewhere in it. */
export function textWith(pieces: readonly string[]): Simple {
  return SPECIAL_NAMES.some((name) => pieces.every((piece) => name.includes(piece))) ? ANY_TEXT : PLAIN_TEXT;
}

export const isPrimitive = ({ kind }: Value): boolean => kind === 'number' || kind === 'text';
/** What is not surely an object. */
export const mayBePrimitive = (value: Value): boolean => isPrimitive(value) || value.kind === 'opaque';

export const namespace = (members: Members): Native => ({ kind: 'native', members });

/** Looks only at a table's own entries, since the name comes from the user's code. */
export function entryOf<T>(table: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return table && Object.hasOwn(table, name) ? table[name] : undefined;
}

/** A place that a secret passes, and what happens to it there. */
export interface Step {
  readonly site: Site;
  readonly kind: 'source' | 'assignment' | 'argument' | 'result' | 'decision';
  /** What the source is, or what is assigned to. */
  readonly name?: string;
}

/** All that a variable, a field or an expression can ever hold, and whether that is secret. */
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

/** Spreads values from cell to cell, and then secrecy along the links that they made. */
export class Solver {
  cells = 0;
  readonly sources: Cell[] = [];
  /** These explain a secret only if the others do not. */
  readonly vagueSources: Cell[] = [];
  private readonly checks: (() => unknown)[] = [];
  private waiting: [(value: Value) => void, Value][] = [];

  later(listener: (value: Value) => void, value: Value): void {
    this.waiting.push([listener, value]);
  }

  /** For what can be told only once every value has arrived, such as that none has. */
  lastly(check: () => unknown): void {
    this.checks.push(check);
  }

  /** Returns false if the values are still spreading after so many steps. */
  solve(steps: number): boolean {
    while (this.waiting.length > 0 || this.checks.length > 0) {
      if (this.waiting.length === 0) for (const check of this.checks.splice(0)) check();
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

/**
 * All objects, arrays, maps or sets that one place in the code makes during one call. `numbers` is a typed array, and
 * `stream` what an async generator gives.
 */
export class Container {
  /** What it holds under keys that the code does not spell out. A read of any key may give this. */
  readonly rest: Cell;
  /** What it holds under any key. */
  readonly any: Cell;
  /** Its keys, and so its length and their order. */
  readonly shape: Cell;
  /** Its shape, and also where a list has holes. Sorting moves those, and keeps the length. */
  readonly holes: Cell;
  /** Set for a class and for its objects. */
  accessors?: Cell;
  /** Set for an iterator: how far it has been asked to go. */
  readonly pulled?: Cell;
  /** Whether a list may grow after it is made. */
  mayGrow = false;
  /** Says whether a list was made with at most B elements, if there is a reason to think so. */
  fitsBlock?: () => boolean;
  private readonly fields = new Map<string, Cell>();
  private readonly listeners: ((name: string, cell: Cell) => void)[] = [];
  private everything?: Cell;

  constructor(
    readonly kind: 'object' | 'array' | 'numbers' | 'iterator' | 'stream' | 'map' | 'set' | 'class',
    private readonly solver: Solver,
  ) {
    [this.rest, this.any, this.shape] = [new Cell(solver), new Cell(solver), new Cell(solver)];
    this.holes = new Cell(solver).dependsOn(this.shape);
    this.any.takes(this.rest);
    // Whether a list has an element at some place tells of its length.
    if (kind !== 'object' && kind !== 'class') this.rest.dependsOn(this.shape);
    if (kind === 'iterator' || kind === 'stream') this.shape.dependsOn((this.pulled = new Cell(solver)));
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

/** Whether, and how often, some code runs. */
export class Control {
  readonly parents: Control[] = [];

  /** @param decided what a decision adds to the parents. */
  constructor(
    readonly cell: Cell,
    readonly decided?: { readonly kind: Decision; readonly site: Site; readonly by: Cell },
  ) {
    cell.dependsOn(decided?.by);
  }

  follows(...others: Control[]): this {
    this.parents.push(...others);
    this.cell.dependsOn(...others.map(({ cell }) => cell));
    return this;
  }
}

/** A file, or a function as one place calls it. So a helper can serve both secret and public values. */
export class Frame {
  readonly variables = new Map<Variable, Cell>();
  /** What `Here.once` has made, by place and by role. */
  readonly made = new Map<Node, Map<unknown, unknown>>();
  readonly control: Control;
  readonly parameters: readonly Cell[];
  readonly returned: Cell;
  /** What `this` is. */
  readonly self: Cell;
  /** What a generator gives. */
  yielded?: Container;
  /** The calls that are made whichever arm of a branch is taken. See balance.ts. */
  readonly balanced = new Map<Node, { readonly control: Control; readonly choices: Cell[][] }>();
  /** What a call gives: the returned value, or a promise of it. */
  result: Cell;

  constructor(
    solver: Solver,
    readonly syntax: Syntax,
    readonly closure?: Closure,
    readonly caller?: Frame,
  ) {
    this.control = new Control(new Cell(solver));
    this.parameters = closure?.node.params.map(() => new Cell(solver)) ?? [];
    this.result = this.returned = new Cell(solver);
    this.self = new Cell(solver);
  }

  get node(): Node {
    return this.closure?.node ?? this.syntax.tree;
  }
}
