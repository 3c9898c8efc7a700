/** Calls of the user's functions, and of those that the analysis has a model of. */
import type { Node } from 'acorn';
import type { Here } from './here';
import { listOf } from './properties';
import { Frame, type Cell, type Closure, type Members, type Native, type Pending } from './values';

/** Past so many cells, all calls of a function share one frame. That keeps the analysis quick, and makes it coarser. */
const SHARE_FRAMES_FROM = 120_000;

export class Call {
  /**
   * @param listed the arguments before the first spread.
   * @param spread all the others, with their number.
   */
  constructor(
    readonly here: Here,
    readonly listed: readonly Cell[],
    readonly spread?: { readonly element: Cell; readonly count: Cell },
    readonly nodes: readonly Node[] = [],
  ) {}

  argument(index: number): Cell {
    return this.listed[index] ?? this.spread?.element ?? this.here.cell();
  }

  /** The arguments from one on, as one cell. */
  from(index: number): Cell {
    return this.here.cell().takes(...this.listed.slice(index), this.spread?.element);
  }

  /** Secret if anything within any argument is. */
  get contents(): Cell {
    return this.here.contentsOf(this.from(0));
  }

  under(here: Here): Call {
    return new Call(here, this.listed, this.spread, this.nodes);
  }
}

export type Model = (call: Call) => Cell;

/** A function of the language or of our API, for which a model stands in. */
export class NativeFunction implements Native {
  readonly kind = 'native';

  /** @param constructs whether `new` gives what a call does. */
  constructor(
    readonly call: Model,
    readonly members?: Members,
    readonly constructs = false,
  ) {}
}

export const native = (call: Model, members?: Members): Native => new NativeFunction(call, members);

export function invoke(callee: Cell, call: Call): Cell {
  const decided = call.under(call.here.decidedBy('callee', callee));
  const result = call.here.cell().dependsOn(callee);
  callee.each((value) => {
    if (value.kind === 'closure') result.takes(enter(value, decided));
    else if (value instanceof NativeFunction) result.takes(value.call(decided));
    else if (value.kind === 'unknown' || value.kind === 'native')
      call.here.giveUp('The analysis does not know which function this calls.');
  });
  return result;
}

/** A call that the language or the engine makes, and does not wait for. */
export function callBack(here: Here, callback: Cell, ...args: Cell[]): Cell {
  return notAwaited(here, invoke(callback, new Call(here, args)));
}

function enter(closure: Closure, call: Call): Cell {
  const { here } = call;
  const { node } = closure;
  if (node.generator) return here.giveUp('The analysis does not follow generators.');
  let frame: Frame | undefined = here.frame;
  while (frame && frame.closure !== closure) frame = frame.caller;
  if (here.analysis.solver.cells > SHARE_FRAMES_FROM) frame ??= closure.shared ??= frameFor(closure, here);
  frame ??= here.once(closure, () => frameFor(closure, here));

  frame.control.follows(here.control);
  frame.parameters.forEach((parameter, i) => {
    const given =
      node.params[i].type === 'RestElement'
        ? listOf(here.at(node.params[i]), { element: call.from(i), count: call.spread?.count ?? here.cell() })
        : call.argument(i);
    parameter.takes(here.at(call.nodes[i]).step('argument').takes(given));
  });
  return frame.result;
}

function frameFor(closure: Closure, caller: Here): Frame {
  const frame = new Frame(caller.analysis.solver, closure.frame.syntax, closure, caller.frame);
  if (closure.node.async) frame.result = caller.cell({ kind: 'promise', result: awaited(caller, frame.returned) });
  closure.walk(frame);
  return frame;
}

export function awaited(here: Here, cell: Cell): Cell {
  const out = here.cell().dependsOn(cell);
  cell.each((value) => (value.kind === 'promise' ? out.takes(value.result) : out.add(value)));
  return out;
}

export function promiseOf(here: Here, result: Cell): Cell {
  const promise = here.once('promise', (): Pending => ({ kind: 'promise', result: here.cell() }));
  promise.result.takes(awaited(here, result));
  return here.cell(promise);
}

/** The proof needs one thing to happen at a time. Of two things under way, a secret could decide which is first. */
export function notAwaited(here: Here, result: Cell): Cell {
  const reason =
    'This call is not awaited, so its requests could mix with others in an order that data decides; await it at once.';
  return result.each(({ kind }) => kind === 'promise' && here.giveUp(reason));
}
