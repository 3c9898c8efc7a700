/** Calls of the user's functions, and of those that the analysis has a model of. */
import type { Node } from 'acorn';
import { API_METHODS } from './api';
import type { Cell } from './cell';
import { Container } from './container';
import { evaluate } from './expressions';
import { Control, Here, type Frame } from './here';
import { containerMethod, primitiveMethod } from './methods';
import { bind } from './patterns';
import { listOf, readFrom, type Key } from './properties';
import { execute } from './statements';
import { entryOf, isPrimitive, type Closure, type Pending, type Value } from './values';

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

export function invoke(callee: Cell, call: Call): Cell {
  const decided = call.under(call.here.decidedBy('callee', callee));
  const result = call.here.cell().dependsOn(callee);
  callee.each((value) => {
    if (value.kind === 'closure') result.takes(enter(value, decided));
    else if (value.kind === 'native' && value.call) result.takes(value.call(decided));
    else if (value.kind === 'unknown' || value.kind === 'native')
      call.here.giveUp('The analysis does not know which function this calls.');
  });
  return result;
}

/** For a function that the language or the engine calls, and does not wait for. */
export function callBack(here: Here, callback: Cell, ...args: Cell[]): Cell {
  return notAwaited(here, invoke(callback, new Call(here, args)));
}

/** Built-in methods are understood only where they are called on their own object. */
export function invokeMethod(receiver: Cell, key: Key, call: Call, receiverNode: Node): Cell {
  const { here } = call;
  const result = here.cell().dependsOn(receiver);
  const callee = here.cell().dependsOn(receiver, typeof key === 'string' ? undefined : here.contentsOf(key));
  const decided = call.under(here.at(receiverNode).decidedBy('receiver', receiver).at(here.node));
  const modelled = (value: Value, name: string): Cell | undefined => {
    if (value instanceof Container) return containerMethod(value, name, decided);
    if (isPrimitive(value)) return primitiveMethod(value, name, decided);
    if (value.kind !== 'promise') return entryOf(API_METHODS[value.kind], name)?.(decided);
    const follows = name === 'then' && call.listed.length === 1 && !call.spread;
    // Given no function, `then` passes the value on.
    return follows
      ? promiseOf(here, here.cell().takes(invoke(call.listed[0], new Call(decided.here, [value.result])), value.result))
      : undefined;
  };
  receiver.each((value) => {
    const outcome = typeof key === 'string' ? modelled(value, key) : undefined;
    if (outcome) result.takes(outcome);
    else readFrom(here, value, key, callee);
  });
  return result.takes(invoke(callee, call));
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
  const { node } = closure;
  const returned = caller.cell();
  const frame: Frame = {
    ...{ syntax: closure.frame.syntax, node, closure, returned },
    caller: caller.frame,
    variables: new Map(),
    made: new Map(),
    control: new Control(caller.cell()),
    parameters: node.params.map(() => caller.cell()),
    result: node.async ? caller.cell({ kind: 'promise', result: awaited(caller, returned) }) : returned,
  };
  const here = new Here(caller.analysis, frame, frame.control, node);
  node.params.forEach((pattern, i) =>
    bind(here, pattern.type === 'RestElement' ? pattern.argument : pattern, frame.parameters[i], 'parameter'),
  );
  if (node.body.type === 'BlockStatement') execute(here, node.body);
  else returned.takes(evaluate(here, node.body, true));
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
