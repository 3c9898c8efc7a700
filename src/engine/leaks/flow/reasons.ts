/** The ways in which a secret can reach Bob. Each has two halves of a message: what depends on it, and the cure. */

const BOTH_WAYS = 'make the same requests either way, and let the secret choose only what the rows hold';
const PUBLIC_COUNT = 'loop a public number of times';

/** What can decide whether a request is made. */
export const DECISIONS = {
  branch: ['This branch decides whether a request is made, and it', BOTH_WAYS],
  switch: ['This switch decides whether a request is made, and it', BOTH_WAYS],
  default: ['Whether this default makes its request', BOTH_WAYS],
  chain: ['Whether the request after this `?.` is made', BOTH_WAYS],
  loop: ['This loop’s length', PUBLIC_COUNT],
  list: ['This loop’s length', PUBLIC_COUNT],
  elements: ['How often this calls its function, which makes a request,', PUBLIC_COUNT],
  callee: ['Which function is called here, and so which requests are made,', BOTH_WAYS],
  receiver: ['Which table or object is used here', BOTH_WAYS],
  catch: ['Which requests are made in this `try`', 'call `fail` in place of throwing, and keep requests out of `try`'],
  generator: ['How far this generator runs, and so which requests it makes,', 'run it to its end'],
  callback: ['Whether this callback runs, and makes its request,', 'make requests outside callbacks'],
} as const;

/** What a request shows to Bob. */
export const DEMANDS = {
  index: ['This index', 'touch every block, or use `join` or `group`'],
  length: ['This length', 'use a public bound, and let dummies fill the rest'],
  table: ['Which table is used here', BOTH_WAYS],
  fields: ['The choice of these fields', 'always use the same fields'],
  keys: ['The choice of these keys', 'always use the same keys'],
  callback: ['Which callback is given here', 'give one callback, and branch inside it'],
} as const;

const USE_FAIL = 'call `fail`, which lets it reach its usual end';

/** What is no request, and yet shows in the trace. */
export const EVENTS = {
  throw: ['Whether this `throw` cuts the run short', USE_FAIL],
  assertion: ['Whether this assertion cuts the run short', USE_FAIL],
  refusal: ['Whether the engine refuses this call, and so cuts the run short,', 'make the call on public values alone'],
  overflow: ['Whether this list is too long for a block, which cuts the run short,', 'give `list.slice(0, block)`'],
  reveal: ['Whether this `reveal` is reached', 'reveal a value at a point that every run reaches'],
  pause: ['This wait can change the order of requests that overlap, and it', 'wait alike for any data'],
} as const;

export const RESULT = [
  'Which tables are returned here, and so kept or downloaded,',
  'always return the same ones',
] as const;

export type Decision = keyof typeof DECISIONS;
export type Event = keyof typeof EVENTS;
export type Demand = keyof typeof DEMANDS;
