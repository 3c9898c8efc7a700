import { count, decimal } from '../../src/engine/base/wording';
import type { GraphInfo, Item } from '../../src/protocol/run-summary';
import { fill, h, onKeys } from '../base/dom';
import { coalesced } from '../base/host';
import { iconButton } from '../base/toolkit';
import type { Model } from '../explorer/model';

const PAGE = 100;

/** The whole result, a page at a time, however little of the graph is drawn. It is the picture's text alternative too. */
export function resultTable(
  model: Model,
  side: number,
  { columns, rows }: GraphInfo,
  choose: (item: Item) => void,
): HTMLElement {
  const headings = columns.map((name) => h('th', { scope: 'col' }, name));
  const body = h('tbody');
  const position = h('span', { class: 'muted' });
  let start = 0;

  const load = coalesced(async () => {
    const page = await model.ask.rows(side, start, PAGE);
    position.textContent = `${count(Math.min(rows, start + 1))}–${count(start + page.length)} of ${count(rows)}`;
    const classes = columns.map((_, i) => (page.some(({ cells }) => typeof cells[i] === 'string') ? 'words' : ''));
    headings.forEach((heading, i) => (heading.className = classes[i]));
    fill(
      body,
      ...page.map(({ cells, item }, i) => {
        const pick = (): void => item && choose(item);
        const move = (by: number) => () => body.rows[i + by]?.focus();
        const onkeydown = onKeys({ Enter: pick, ArrowDown: move(1), ArrowUp: move(-1) });
        const texts = cells.map((cell) => (typeof cell === 'number' ? decimal(cell) : String(cell ?? '–')));
        return h(
          'tr',
          { tabindex: i === 0 ? 0 : -1, onclick: pick, onkeydown },
          ...texts.map((text, column) => h('td', { class: classes[column], title: text }, text)),
        );
      }),
    );
  });
  const turn = (pages: number) => () => {
    const count = Math.ceil(rows / PAGE);
    start = ((start / PAGE + pages + count) % count) * PAGE;
    load();
  };
  load();

  const head = h('thead', {}, h('tr', {}, ...headings));
  const paged = rows > PAGE;
  const element = h(
    'div',
    { class: 'results' },
    h('div', { class: 'frame' }, h('div', { class: 'scroller' }, h('table', { 'aria-label': 'Result' }, head, body))),
    h(
      'div',
      { class: 'row' },
      paged && iconButton('previous', 'Previous page', turn(-1)),
      paged && iconButton('next', 'Next page', turn(1)),
      position,
    ),
  );
  element.style.setProperty('--columns', String(columns.length));
  return element;
}
