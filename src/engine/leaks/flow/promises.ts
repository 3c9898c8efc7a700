/** Models of `Promise` and of timers. waits.ts has the rules that make them safe. */
import { Call, invoke, native, NativeFunction } from './calls';
import { iterate } from './properties';
import { Container, NUMBER, type Cell, type Pending, type Value } from './values';
import { awaited, notAwaited, pause, promiseOf } from './waits';

/** Given no function, `then` passes the value on. */
export function then(promise: Pending, call: Call): Cell {
  const { here } = call;
  const value = awaited(here, here.cell(promise));
  const callback = call.argument(0);
  const result = here.cell().takes(invoke(callback, new Call(here, { listed: [value] })));
  const isFunction = call.nodes[0]?.type.includes('Function');
  return promiseOf(here, result.takes(isFunction ? undefined : value));
}

function all(call: Call): Cell {
  const { here } = call;
  const [given, results] = [call.argument(0), here.container('array')];
  const { element, count } = iterate(here, given);
  results.shape.dependsOn(count);
  pause(here.decidedBy('elements', count), element);
  given.each((list) => {
    if (!(list instanceof Container && list.kind === 'array')) return results.rest.takes(awaited(here, element));
    list.eachField((name, cell) => results.field(name).takes(awaited(here, cell)).dependsOn(given));
    return results.rest.takes(awaited(here, list.rest));
  });
  return promiseOf(here, here.cell(results));
}

/** What `new Promise` hands to its function. A promise that is never settled, or is rejected, ends the run. */
class Settler extends NativeFunction {
  constructor(result: Cell) {
    super((call) => {
      call.here.request('refusal');
      call.here.analysis.thrown.takes(call.argument(0));
      result.takes(call.argument(0));
      return call.here.cell();
    });
  }
}

function construct(call: Call): Cell {
  const { here } = call;
  const result = here.cell();
  const settler = here.cell(here.once(Settler, () => new Settler(result)));
  // Whether it is resolved or rejected is a choice of the function to call, which must be public like any other.
  notAwaited(here, invoke(call.argument(0), new Call(here, { listed: [settler, settler] })));
  return promiseOf(here, result);
}

export const PROMISE: Value = new NativeFunction(
  construct,
  { all: native(all), resolve: native((call) => promiseOf(call.here, call.argument(0))) },
  true,
);

/** Private work takes its time, and so could decide whether a timer comes before or after a request. */
function startsTimer({ here }: Call, delay: Cell): void {
  here.request('refusal', here.contentsOf(delay));
  here.lastly(
    () => here.analysis.overlaps && here.giveUp('The analysis does not follow timers beside requests that overlap.'),
  );
}

/** As in `node:timers/promises`. */
export const SLEEP = native((call) => (startsTimer(call, call.argument(0)), promiseOf(call.here, call.here.cell())));

/** As in `new Promise((resolve) => setTimeout(resolve, delay))`. */
export const SET_TIMER = native((call) => {
  const { here } = call;
  startsTimer(call, here.cell().dependsOn(call.argument(0), here.contentsOf(call.argument(1))));
  call
    .argument(0)
    .each(
      (value) => value instanceof Settler || here.giveUp('The analysis follows a timer only to a promise’s `resolve`.'),
    );
  return here.secret('a timer', NUMBER);
});
