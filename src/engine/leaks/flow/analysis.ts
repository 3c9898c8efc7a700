import type { Node } from 'acorn';
import type { Program } from '../../user-code/program';
import { Cell, Solver } from './cell';
import { Container } from './container';
import type { Control } from './here';
import type { Module } from './modules';
import type { Demand } from './suspects';
import type { Site } from './syntax';

/** What is gathered while a program's code is walked. Only afterwards is it known which cells are secret. */
export class Analysis {
  readonly solver = new Solver();
  readonly modules = new Map<string, Module>();
  /** The engine passes one object from callback to callback, so one stands for all rows. */
  readonly row = new Container('object', this.solver);
  readonly error = new Container('object', this.solver);
  /** Any `catch` can get any of it. */
  readonly thrown = new Cell(this.solver);

  readonly requests: { kind: 'request' | 'throw'; site: Site; control: Control }[] = [];
  readonly demands: { kind: Demand; site: Site; cell: Cell; probe: Node }[] = [];
  /** What rounds and the algorithm return. It decides which tables are freed or downloaded. */
  readonly results: { site: Site; cell: Cell }[] = [];
  readonly unknowns: { site: Site; reason: string }[] = [];
  /** Each use of a name, for the editor's colours. */
  readonly mentions: { site: Site; cell: Cell }[] = [];

  constructor(readonly program: Program) {}
}
