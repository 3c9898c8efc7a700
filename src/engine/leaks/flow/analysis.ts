/** What is gathered while a program's code is walked. Only afterwards is it known which cells are secret. */
import type { Node } from 'acorn';
import type { Program } from '../../user-code/program';
import type { Demand, Event } from './reasons';
import type { Site } from './syntax';
import { Cell, Container, Solver, type Control, type Frame, type Pending, type Value } from './values';

/** One of the program's files. */
export interface Module {
  readonly frame: Frame;
  /** What CommonJS gives a file. What `export` exports goes into the same `exports`. */
  readonly variables: Readonly<Record<'module' | 'exports' | 'require', Value>>;
}

export class Analysis {
  readonly solver = new Solver();
  readonly modules = new Map<string, Module>();
  /** The engine passes one object from callback to callback, so one stands for all rows. */
  readonly row = new Container('object', this.solver);
  readonly error = new Container('object', this.solver);
  /** All that is thrown anywhere. Any `catch` can get any of it. */
  readonly thrown = new Cell(this.solver);

  readonly requests: { kind: 'request' | Event; site: Site; control: Control }[] = [];
  readonly demands: { kind: Demand; site: Site; cell: Cell; probe: Node }[] = [];
  /** What rounds and the algorithm return. It decides which tables are freed or downloaded. */
  readonly results: { site: Site; cell: Cell }[] = [];
  readonly reveals: { site: Site; what: string }[] = [];
  /** For each wait, what makes it an event that Bob sees. They matter only if the program `overlaps`. */
  readonly pauses: (() => void)[] = [];
  /** Whether two things may be under way at a time. */
  overlaps = false;
  readonly awaited = new Set<Pending>();
  /** The object that the algorithm is given. */
  context?: Container;
  readonly unknowns: { site: Site; reason: string }[] = [];
  /** Each use of a name, for the editor's colours. */
  readonly mentions: { site: Site; cell: Cell }[] = [];

  constructor(
    readonly program: Program,
    /** Past so many cells, all calls of a function share one frame. That keeps the analysis quick, and makes it coarser. */
    readonly shareFramesFrom: number,
  ) {}
}
