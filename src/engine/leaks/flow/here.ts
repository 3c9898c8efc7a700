/** Where the analysis stands: at which piece of code, in which call, and under which decisions. */
import type { Identifier, Node } from 'acorn';
import type { Analysis } from './analysis';
import type { Decision, Demand, Event } from './reasons';
import type { Site, Syntax } from './syntax';
import type { Variable } from './variables';
import { Cell, Container, Control, NUMBER, type Frame, type Step, type Value } from './values';

export class Here implements Site {
  constructor(
    readonly analysis: Analysis,
    readonly frame: Frame,
    readonly control: Control,
    readonly node: Node,
  ) {}

  static startOf(analysis: Analysis, frame: Frame): Here {
    return new Here(analysis, frame, frame.control, frame.node);
  }

  get syntax(): Syntax {
    return this.frame.syntax;
  }

  at(node: Node | undefined): Here {
    return new Here(this.analysis, this.frame, this.control, node ?? this.node);
  }

  under(control: Control): Here {
    return new Here(this.analysis, this.frame, control, this.node);
  }

  /** The place of code that runs only if none of these other places was reached. */
  after(...others: Control[]): Here {
    return this.under(new Control(this.cell()).follows(this.control, ...others));
  }

  /** The place of code that runs as `by` decides. */
  decidedBy(kind: Decision, by: Cell): Here {
    const cell = this.cell();
    cell.step = { site: this, kind: 'decision' };
    return this.under(new Control(cell, { kind, site: this, by }).follows(this.control));
  }

  cell(...values: Value[]): Cell {
    return values.reduce((cell, value) => cell.add(value), new Cell(this.analysis.solver));
  }

  number(...from: (Cell | undefined)[]): Cell {
    return this.cell(NUMBER).dependsOn(...from);
  }

  /** One thing for each role at this place. A new one for each value that arrives would never end in `a = a.map(f)`. */
  once<T>(role: unknown, make: () => T): T {
    const made = this.frame.made.get(this.node) ?? new Map<unknown, unknown>();
    this.frame.made.set(this.node, made);
    if (!made.has(role)) made.set(role, make());
    return made.get(role) as T;
  }

  container(kind: Container['kind'], role = ''): Container {
    return this.once(`${kind} ${role}`, () => new Container(kind, this.analysis.solver));
  }

  /** A cell that shows in the path of a secret. */
  step(kind: Step['kind'], name?: string): Cell {
    return Object.assign(this.cell(), { step: { site: this, kind, name } });
  }

  /** A source of secrets. In a message, `name` follows the words "depends on". */
  secret(name: string, ...values: Value[]): Cell {
    const cell = this.step('source', name).takes(this.cell(...values));
    this.analysis.solver.sources.push(cell);
    return cell;
  }

  /** Secret if anything within these is, which turning a list into text or a number would show. */
  contentsOf(...cells: (Cell | undefined)[]): Cell {
    const all = this.cell().dependsOn(...cells);
    for (const cell of cells) cell?.each((value) => value instanceof Container && all.dependsOn(value.contents));
    return all;
  }

  /** The cell of a variable, or undefined for a global. */
  variable(name: Identifier): Cell | undefined {
    const variable = this.syntax.variableOf(name);
    if (!variable) return undefined;
    const cell = this.cellOf(variable);
    this.analysis.mentions.push({ site: this.at(name), cell });
    return cell;
  }

  cellOf(variable: Variable): Cell {
    let { frame } = this;
    while (frame.node !== variable.owner && frame.closure) frame = frame.closure.frame;
    const known = frame.variables.get(variable);
    if (known) return known;
    const cell = Object.assign(this.cell(), { name: variable.name });
    frame.variables.set(variable, cell);
    return cell.takes(...variable.from.map((earlier) => this.cellOf(earlier)));
  }

  /** The call whose `this` and `super` count here. */
  get method(): Frame | undefined {
    let { frame } = this;
    while (frame.closure?.node.type === 'ArrowFunctionExpression') frame = frame.closure.frame;
    return frame.closure && frame;
  }

  lastly(check: () => unknown): void {
    this.analysis.solver.lastly(check);
  }

  /** Bob sees this value, so it must be public. */
  demand(kind: Demand, cell: Cell, probe: Node = this.node): void {
    this.analysis.demands.push({ kind, site: this, cell, probe });
  }

  /** Bob sees whether this place is reached. With `by`, what he sees there happens only as that decides. */
  request(kind: 'request' | Event = 'request', by?: Cell): void {
    const { control } = by ? this.decidedBy('branch', by) : this;
    this.analysis.requests.push({ kind, site: this, control });
  }

  /** Makes this place a suspect, because the analysis does not understand it. */
  giveUp(reason: string): Cell {
    this.analysis.unknowns.push({ site: this, reason });
    return this.cell();
  }
}
