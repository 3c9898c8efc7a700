import { count, decimal } from '../../src/engine/base/wording';
import type { GraphInfo, ResultRow } from '../../src/protocol/run-summary';
import { h, onKeys, refill } from '../base/dom';
import { coalesced } from '../base/host';
import { explainTerm } from '../base/terms';
import { iconButton } from '../base/toolkit';
import type { Model } from '../explorer/model';

const PAGE = 100;
/** In pixels. Rather than cut names shorter, the table scrolls. */
const LEAST_NAME_WIDTH = 72;

const isWords = (cell: unknown): boolean => typeof cell === 'string' && !/^(-?∞|NaN)$/.test(cell);

/** The whole result, a page at a time. It is the picture's text alternative too. */
export class ResultTable {
  readonly element = h('div', { class: 'results', hidden: true });
  private start = 0;
  private wanted = '';
  private width = 0;

  constructor(
    private readonly model: Model,
    private readonly side: number,
    private readonly info: GraphInfo,
    private readonly choose: (row: ResultRow) => void,
  ) {}

  toggle(): void {
    this.element.hidden = !this.element.hidden;
    this.load();
  }

  filter(text: string): void {
    [this.wanted, this.start] = [text.trim(), 0];
    this.load();
  }

  private readonly load = coalesced(async () => {
    const { start, wanted } = this;
    if (this.element.hidden) return;
    const { total, rows } = await this.model.ask.rows(this.side, start, PAGE, wanted);
    const turn = (pages: number) => () => {
      const all = Math.ceil(total / PAGE);
      this.start = ((this.start / PAGE + pages + all) % all) * PAGE;
      this.load();
    };
    const range = total === 0 ? 'No rows' : `${count(start + 1)}–${count(start + rows.length)} of ${count(total)}`;
    const table = this.table(rows);
    refill(
      this.element,
      h('div', { class: 'frame' }, h('div', { class: 'scroller' }, table)),
      h(
        'div',
        { class: 'row' },
        total > PAGE && iconButton('previous', 'Previous page', turn(-1), 'previous-page'),
        total > PAGE && iconButton('next', 'Next page', turn(1), 'next-page'),
        h('span', { class: 'muted' }, range, wanted && ` with “${wanted}”`),
      ),
    );
    this.makeRoomFor(table);
  });

  /** Asks the style sheet for the width of all columns. It never asks for less, or the picture would move with each page. */
  private makeRoomFor(table: HTMLElement): void {
    table.classList.add('measured');
    this.width = Math.max(this.width, table.offsetWidth);
    const headings = [...table.querySelectorAll<HTMLElement>('th.words')];
    const styles = headings.map(({ offsetWidth }) => ({
      width: `${(100 * offsetWidth) / table.offsetWidth}%`,
      minWidth: `${Math.min(offsetWidth, LEAST_NAME_WIDTH)}px`,
    }));
    headings.forEach(({ style }, i) => Object.assign(style, styles[i]));
    table.classList.remove('measured');
    this.element.style.setProperty('--columns', `${this.width}px`);
  }

  private table(rows: readonly ResultRow[]): HTMLElement {
    const { columns } = this.info;
    const classes = columns.map((_, i) => rows.some(({ cells }) => isWords(cells[i])) && 'words');
    const headings = columns.map((name, i) =>
      h('th', { scope: 'col', class: classes[i], title: explainTerm(name) }, name),
    );
    const lines: HTMLElement[] = rows.map((row, i) => {
      const pick = (): void => this.choose(row);
      const move = (by: number) => () => lines[i + by]?.focus();
      const onkeydown = onKeys({ Enter: pick, ArrowDown: move(1), ArrowUp: move(-1) });
      const texts = row.cells.map((cell) => (typeof cell === 'number' ? decimal(cell) : String(cell ?? '–')));
      return h(
        'tr',
        { tabindex: i === 0 ? 0 : -1, onclick: pick, onkeydown },
        ...texts.map((text, column) => h('td', { class: classes[column], title: text }, text)),
      );
    });
    return h('table', { 'aria-label': 'Result' }, h('thead', {}, h('tr', {}, ...headings)), h('tbody', {}, ...lines));
  }
}
