/** Small random programs that never fail by accident. Some leak and some do not, and nothing here knows which. */
import type { Random } from '../../../../src/engine/random/random';
import { sourceWith } from '../../../support/programs';

export function randomProgram(random: Random): string {
  const pick = <T>(...choices: (() => T)[]): T => choices[random.below(choices.length)]();
  const one = (...texts: string[]) => texts[random.below(texts.length)];
  // Few places, so that what one statement writes another often reads.
  const place = () => one('a', 'a', 'b', 'box.x', 'alias.x', 'cells[0]');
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
        );
  const test = () => `${number()} % 2 ${one('===', '!==')} 0`;
  const change = (value = number()): string =>
    pick(
      () => `${place()} = ${value};`,
      () => `${place()} = ${value};`,
      () => `${place()}++;`,
      () => `stack.push(1);`,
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
          () => `try { (${test()} ? null : box).x; ${change()} } catch {}`,
        );
  return sourceWith(`
    const list = await array(edges, 'list');
    let [a, b] = [0, 0];
    const box = { x: 0 }, alias = box, cells = [0, 0], stack = [], table = new Map([[0, 1]]);
    const same = (x) => x, bump = () => { b++; }, peek = () => { if (a % 2) return 1; return 0; };
    ${secret()}
    ${Array.from({ length: 1 + random.below(3) }, () => statement(2, false)).join('\n')}
    ${request()}`);
}
