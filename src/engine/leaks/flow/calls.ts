/** Calls of the program's functions, and of those that the analysis has a model of. What has no model is a suspect. */
import type { Node } from 'acorn';
import type { Here } from './here';
import { Container, Frame, mayBePrimitive, OPAQUE, UNKNOWN } from './values';
import type { Cell, Closure, Members, Native } from './values';
import { awaited, notAwaited } from './waits';

export interface Arguments {
  /** Those before the first spread. */
  readonly listed: readonly Cell[];
  /** All the others, with their number. */
  readonly spread?: { readonly element: Cell; readonly count: Cell };
  readonly nodes?: readonly Node[];
  /** What `this` will be. */
  readonly self?: Cell;
}

export class Call {
  readonly listed: Arguments['listed'];
  readonly spread: Arguments['spread'];
  readonly nodes: readonly Node[];
  private readonly seen = new Set<number>();
  private seenFrom = Infinity;

  /** @param outcome says whether any function or model has taken the call. */
  constructor(
    readonly here: Here,
    readonly given: Arguments,
    readonly outcome = { isFollowed: false },
  ) {
    [this.listed, this.spread, this.nodes] = [given.listed, given.spread, given.nodes ?? []];
  }

  argument(index: number): Cell {
    this.seen.add(index);
    return this.listed[index] ?? this.spread?.element ?? this.here.cell();
  }

  /** The arguments from one on, as one cell. */
  from(index: number): Cell {
    this.seenFrom = Math.min(this.seenFrom, index);
    return this.here.cell().takes(...this.listed.slice(index), this.spread?.element);
  }

  /** For a function that looks into its arguments. Secret if anything within any of them is. */
  get contents(): Cell {
    const all = this.from(0).each((value) => value instanceof Container && refuseAccessors(this.here, value));
    return this.here.contentsOf(all);
  }

  under(here: Here, self = this.given.self): Call {
    return new Call(here, { ...this.given, self }, this.outcome);
  }

  /** Gives the call to a model. An argument that the model does not look at could do anything. */
  modelledBy(model: (call: Call) => Cell | undefined): Cell | undefined {
    const own = this.under(this.here);
    const result = model(own);
    if (!result) return undefined;
    this.outcome.isFollowed = true;
    this.here.lastly(() => {
      const unseen = this.listed.findIndex((_, i) => i < own.seenFrom && !own.seen.has(i));
      if (unseen < 0 && !(this.spread && own.seenFrom === Infinity)) return;
      const at = this.here.at(this.nodes[unseen < 0 ? this.listed.length : unseen]);
      at.giveUp('The analysis does not know what this function does with such an argument; leave it out.');
    });
    return result;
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

export function refuseAccessors(here: Here, { accessors }: Container): void {
  accessors?.each(() => here.giveUp('The analysis follows getters and setters only where your own code uses them.'));
}

export function invoke(callee: Cell, call: Call): Cell {
  const { here, given } = call;
  const decided = call.under(here.decidedBy('callee', callee));
  const result = here.cell().dependsOn(callee);
  const unknown = (): unknown => here.giveUp('The analysis does not know which function this calls.');
  callee.each((value) => {
    if (value.kind === 'closure') result.takes(enter(value, decided));
    else if (value.kind === 'opaque') result.takes(decided.modelledBy(opaqueCall));
    else if (value instanceof NativeFunction) {
      // `Array.of` and its like construct their `this`.
      given.self?.each(({ kind }) => kind === 'class' && unknown());
      result.takes(decided.modelledBy(value.call));
    } else if (value.kind === 'unknown' || value.kind === 'native' || value.kind === 'class') unknown();
  });
  return result;
}

/** It may call the functions that it is given, as often as it likes. */
function opaqueCall(call: Call): Cell {
  const result = call.here.cell(OPAQUE).dependsOn(call.here.contentsOf(call.from(0)));
  const secret = call.here.secret('private data', OPAQUE);
  const callbacks = call.here.cell();
  call.from(0).each((value) => value.kind === 'closure' && callbacks.add(value));
  return result.dependsOn(callBack(call.here.decidedBy('callback', secret), callbacks, secret, secret, secret));
}

/** A call that the language or the engine makes, and does not wait for. */
export function callBack(here: Here, callback: Cell, ...listed: Cell[]): Cell {
  return notAwaited(here, invoke(callback, new Call(here, { listed })));
}

function enter(closure: Closure, call: Call): Cell {
  const { here, given } = call;
  const { node } = closure;
  const { solver, shareFramesFrom } = here.analysis;
  call.outcome.isFollowed = true;
  let frame: Frame | undefined = here.frame;
  while (frame && frame.closure !== closure) frame = frame.caller;
  if (solver.cells > shareFramesFrom) frame ??= closure.shared ??= frameFor(closure, here);
  frame ??= here.once(closure, () => frameFor(closure, here));

  frame.control.follows(here.control);
  // Who knows what `this` is in a plain call, or in one that the engine makes.
  const { self } = frame;
  (given.self ?? here.cell(UNKNOWN)).each((value) => mayBePrimitive(value) || self.add(value));
  self.dependsOn(given.self);
  frame.parameters.forEach((parameter, i) => {
    const value = node.params[i].type === 'RestElement' ? restOf(call, i, node.params[i]) : call.argument(i);
    parameter.takes(here.at(call.nodes[i]).step('argument').takes(value));
  });
  return frame.result;
}

function restOf(call: Call, first: number, parameter: Node): Cell {
  const list = call.here.at(parameter).container('array');
  list.rest.takes(call.from(first));
  list.shape.dependsOn(call.spread?.count);
  return call.here.cell(list);
}

function frameFor(closure: Closure, caller: Here): Frame {
  const { solver } = caller.analysis;
  const frame = new Frame(solver, closure.frame.syntax, closure, caller.frame);
  const { async, generator } = closure.node;
  if (generator) {
    const yielded = (frame.yielded = new Container(async ? 'stream' : 'iterator', solver));
    yielded.rest.takes(async ? awaited(caller, frame.returned) : frame.returned);
    frame.control.follows(caller.decidedBy('generator', caller.cell().dependsOn(yielded.pulled)).control);
    frame.result = caller.cell(yielded);
  } else if (async) frame.result = caller.cell({ kind: 'promise', result: awaited(caller, frame.returned) });
  closure.walk(frame);
  return frame;
}
