/** Small random programs that fail only by a throw, an assertion or the engine's refusal. Some leak and some do not, and nothing here knows which. */
import type { Random } from '../../../../src/engine/random/random';
import { sourceWith } from '../../../support/programs';

/** Each gives a number, and `$` stands for one. Together they use every built-in that the analysis has a model of. */
const BUILT_INS = [
  ...[
    'Math.max($, 1)',
    'parseInt(`${$}`)',
    '+isNaN($)',
    '+Boolean($)',
    'Number(BigInt($ | 0) + 1n)',
    '+Object.is($, 0)',
  ],
  ...[
    '[$].map(same)[0]',
    '[0, 1].filter((x) => x < $).length',
    '[1].flatMap(() => ($ ? [] : [1])).length',
    '[[$]].flat()[0]',
  ],
  ...[
    '[0, 1].findIndex((x) => x === $)',
    '([0, 1].find((x) => x > $) ?? 0)',
    '+[0].some((x) => x < $)',
    '[1].reduce((x, y) => x + y, $)',
  ],
  ...[
    '[1, $].sort()[0]',
    '[1, $].toSorted()[0]',
    '[$, 1].reverse()[1]',
    '[$].toReversed().at(0)',
    '[0, 1].slice($).length',
    '[].concat($)[0]',
  ],
  ...[
    '[0, 1].indexOf($)',
    '+[0].includes($)',
    '[$].join().length',
    '[...[$].entries()][0][1]',
    '[0, 1].splice($ & 1).length',
    '[0].fill($)[0]',
  ],
  ...[
    'Array.of($)[0]',
    'Array.from({ length: $ & 1 }).length',
    'new Array($ & 1).length',
    '+Array.isArray($ ? [] : 0)',
    'Int32Array.from([$])[0]',
  ],
  ...[
    'Object.keys($ ? { x: 1 } : {}).length',
    'Object.values({ x: $ })[0]',
    'Object.fromEntries([["x", $]]).x',
    '+Object.hasOwn({ [$]: 1 }, 0)',
  ],
  ...[
    'structuredClone({ x: $ }).x',
    'JSON.stringify($).length',
    '+("cause" in new Error("x", $ ? { cause: 1 } : {}))',
    'new Error("x", { cause: $ }).cause',
  ],
  ...[
    '"ab".repeat($ & 1).length',
    '`${$}`.charCodeAt(0)',
    '+/1/.test($)',
    '`${$}`.replace(/1/g, () => b++).length',
    '"a1".split($).length',
    '[...`${$}`.matchAll(/1/g)].length',
  ],
  ...[
    'new Map([[0, $]]).get(0)',
    '+seen.has($)',
    'seen.size',
    'bytes[0]',
    'Object.keys({ ...bits }).length',
    '(steps.next().value ?? 0)',
    '[...upTo($ & 1)].length',
  ],
  ...['+(($ ? tally : box) instanceof Base)', 'new (class { x = $; })().x', 'setting("x", 1)'],
];
const CHANGES = [
  ...[
    'tally.add($);',
    'seen.add($);',
    'seen.delete($);',
    'bits.set([$]);',
    'bits.subarray(0)[0] = $;',
    'bytes.fill($);',
    'bits.extra = $;',
  ],
  ...[
    'Object.assign(box, { x: $ });',
    'stack.pop();',
    'stack.unshift($);',
    'cells.copyWithin(0, $ & 1);',
    'table.clear();',
    'steps.next();',
    'c = 0;',
  ],
];
const REQUESTS = [
  ...['await list.set(0, { u: $ });', 'await list.writeBlock(0, stack.map(() => null).slice(0, block));'],
  ...[
    'await Promise.all([list.get(0), list.get($ & 1)]);',
    'require("node:assert")($ % 2 === 0);',
    'edges.slice(0, 9 * ($ & 1));',
  ],
  ...[
    'await list.get((await new Promise((resolve) => resolve($))) & 1);',
    'await list.get((await Promise.resolve($).then(same)) & 1);',
  ],
];

const filled = (text: string, number: string): string => text.replace(/\$(?!\{)/g, () => `(${number})`);

export function randomProgram(random: Random): string {
  const pick = <T>(...choices: (() => T)[]): T => choices[random.below(choices.length)]();
  const one = (...texts: string[]) => texts[random.below(texts.length)];
  // Few places, so that what one statement writes another often reads.
  const places = [0, 1].map(() =>
    one('a', 'b', 'c', 'c', 'box.x', 'cells[0]', 'tally.n', 'tally.hidden', 'Tally.shared', 'bits[0]'),
  );
  const place = () => one(...places).replace('box', one('box', 'alias'));
  const number = (depth = 1): string =>
    depth === 0
      ? pick(place, place, () => one('0', '1', '2'))
      : pick(
          () => number(0),
          () => 'stack.length',
          () => number(0),
          () => one('table.size', 'cells[1]', 'peek()', `Number(String([${place()}]))`),
          () => `(${number(depth - 1)} ${one('+', '^', '&&', '||')} ${number(depth - 1)})`,
          () => `(${number(0)} ? ${number(0)} : ${number(0)})`,
          () => `same(${number(depth - 1)})`,
          () => filled(one(...BUILT_INS), number(0)),
        );
  const test = () => `${number()} % 2 ${one('===', '!==')} 0`;
  const change = (value = number()): string =>
    pick(
      () => `${place()} = ${value};`,
      () => `${place()} = ${value};`,
      () => `${place()}++;`,
      () => `stack.push(1);`,
      () => filled(one(...CHANGES), value),
      () =>
        one('bump();', `table.set(${value}, 1);`, `cells[${value} & 1] = 1;`, `({ x: ${place()} } = { x: ${value} });`),
    );
  const secret = () =>
    pick(
      () => `await edges.forEach((e) => { ${change('Number(e.u < e.v)')} });`,
      () => `await edges.filter((e) => e.u < e.v).forEach(() => { ${change('1')} });`,
      () => change('((await list.get(0))?.u ?? 0)'),
      () => change('context.root'),
    );
  const request = () =>
    pick(
      () => `await list.get(0);`,
      () => `await list.get(0);`,
      () => `await list.get(${number()} & 1);`,
      () => `await range(${number()} & 1, 'x').save('x');`,
      () => `await (${test()} ? edges : list.table).save('x');`,
      () => `await list.writeBlock(0, new Array(1 + (${number()} & 1))); await list.get(0);`,
      () => filled(one(...REQUESTS), number()),
    );
  const block = (depth: number, inLoop: boolean) =>
    `{ ${Array.from({ length: 1 + random.below(2) }, () => statement(depth - 1, inLoop)).join(' ')} }`;
  const statement = (depth: number, inLoop: boolean): string =>
    depth === 0
      ? pick(
          change,
          change,
          request,
          () => `if (${test()}) ${inLoop ? one('break', 'continue') : one('return', 'throw new Error("no")')};`,
        )
      : pick(
          () => statement(0, inLoop),
          () => statement(0, inLoop),
          () => `if (${test()}) ${block(depth, inLoop)}`,
          () => `for (let i = 0; i < ${one('2', '2', `(${number()} & 1)`)}; i++) ${block(depth, true)}`,
          () => `await (async () => ${block(depth, false)})();`,
          () => {
            const [first, second] = pick(
              () => [request(), request()],
              () => ['await list.get(0);', 'await list.get(1);'],
            );
            return `if (${test()}) { ${change()} ${first} } else { ${one(first, first, second)} ${change()} }`;
          },
          () =>
            `for ${one('', 'await ')}(const x of ${one('counting', 'upTo')}(${number()} & 1)) ${block(depth, true)}`,
          () =>
            `await Promise.all([(async () => ${block(depth, false)})(), (async () => { ${statement(0, false)} })()]);`,
          () => `await new (class extends Tally { async run() ${block(depth, false)} })().run();`,
          () => `try { (${test()} ? null : box).x; ${change()} } catch {}`,
          () => `try { (${test()} ? null : box).x; stack.push(1); } catch {} await list.get(stack.length & 1);`,
        );
  return sourceWith(`
    const list = await array(edges, 'list');
    let [a, b, c] = [0, 0, 0];
    class Base { #hidden = 0; get hidden() { return this.#hidden; } set hidden(x) { this.#hidden = x; } add(x) { this.#hidden += x; } }
    class Tally extends Base { static shared = 0; n = 0; add(x) { super.add(x); this.n++; } }
    function* upTo(n) { for (let i = 0; i <= n; i++) yield i; }
    function* counting(n) { b++; yield* upTo(n); b++; }
    const tally = new Tally(), bits = new Int32Array(2), bytes = new Uint8Array(bits.buffer), seen = new Set(), steps = counting(9);
    const box = { x: 0 }, alias = box, cells = [0, 0], stack = [], table = new Map([[0, 1]]);
    const same = (x) => x, bump = () => { b++; }, peek = () => { if (a % 2) return 1; return 0; };
    ${secret()}
    ${Array.from({ length: 1 + random.below(3) }, () => statement(2, false)).join('\n')}
    ${request()}`);
}
