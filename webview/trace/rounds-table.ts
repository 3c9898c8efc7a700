import { explain } from '../../src/engine/trace/round-names';
import { accessCount, type Round } from '../../src/engine/trace/trace';
import { byteSize, count } from '../../src/engine/base/wording';
import { fill, h, onKeys, refill, type Child } from '../base/dom';
import { explainTerm, namesOfOps } from '../base/terms';
import type { Model } from '../explorer/model';

/** In place of a round's index: what lies outside them all. */
const OUTSIDE = -1;

interface Column {
  readonly name: string;
  /** Rounds sort by this, greatest first. */
  weigh(round: Round, index: number): number;
  cell(round: Round, index: number): HTMLElement;
}

/** The tree of rounds with their costs. In a comparison it lists the differences by round too. */
export class RoundsTable {
  readonly element: HTMLElement;
  private readonly head = h('tr');
  private readonly body = h('tbody');
  private readonly scroller = h('div', { class: 'scroller' });
  private readonly children = new Map<number, number[]>();
  private readonly expanded = new Set<number>();
  private readonly columns: Column[];
  private sortBy: Column;
  /** The rounds that have a row, from the top. */
  private listed: number[] = [];

  constructor(private readonly model: Model) {
    const { rounds, summary } = model;
    rounds.forEach(({ parent }, round) => this.children.get(parent)?.push(round) ?? this.children.set(parent, [round]));
    for (const stage of summary.sides[0].graph?.stageRounds ?? []) this.expandAbove(stage);
    this.columns = this.makeColumns();
    this.sortBy = this.columns[0];
    this.body.addEventListener('keydown', this.keys());
    this.scroller.append(
      h(
        'table',
        { role: 'treegrid', 'aria-label': 'Rounds' },
        h('thead', {}, this.head),
        this.body,
        h('tfoot', {}, this.remainder(), this.tail()),
      ),
    );
    this.element = h('div', { class: 'frame rounds' }, this.scroller);
    model.watch(['round'], () => this.showSelection());
    this.showSelection();
  }

  private makeColumns(): Column[] {
    const { sides, comparison, native } = this.model.summary;
    const figure = (name: 'reads' | 'writes' | 'bytes', format: (value: number) => string): Column => ({
      name: name === 'bytes' ? name : namesOfOps(native)[name],
      weigh: (round) => round[name],
      cell: (round) => h('td', {}, format(round[name])),
    });
    const share: Column = {
      name: 'share',
      weigh: ({ start, end }) => end - start,
      cell({ start, end }) {
        const percent = `${((100 * (end - start)) / Math.max(1, accessCount(sides[0].totals))).toFixed(1)}%`;
        const cell = h('td', { class: 'share' }, percent);
        cell.style.setProperty('--share', percent);
        return cell;
      },
    };
    const differing = (index: number): number =>
      index === OUTSIDE ? this.leftOf(comparison?.inAll ?? 0, differing) : (comparison?.byRound[index] ?? 0);
    const differences: Column = {
      name: 'differ',
      weigh: (_, index) => differing(index),
      cell: (_, index) =>
        differing(index)
          ? h('td', { class: 'differs' }, `✗ ${count(differing(index))}`)
          : h('td', { 'aria-label': 'none' }, '✓'),
    };
    const names: Column = {
      name: 'round',
      weigh: (_, index) => -index,
      cell: (round, index) => this.nameCell(round, index),
    };
    return [
      names,
      figure('reads', count),
      figure('writes', count),
      figure('bytes', byteSize),
      share,
      ...(comparison ? [differences] : []),
    ];
  }

  /** What the outermost rounds leave of a total. */
  private leftOf(total: number, partOf: (round: number) => number): number {
    return (this.children.get(-1) ?? []).reduce((left, round) => left - partOf(round), total);
  }

  /** A user's algorithm can read and write outside any round, and leak there. */
  private remainder(): Child {
    const [{ totals, rounds }] = this.model.summary.sides;
    const [reads, writes, bytes] = (['reads', 'writes', 'bytes'] as const).map((name) =>
      this.leftOf(totals[name], (round) => rounds[round][name]),
    );
    const rest = {
      name: 'in no round',
      parent: -1,
      start: 0,
      end: reads + writes,
      reads,
      writes,
      bytes,
      roundTrips: 0,
    };
    const [, ...figures] = this.columns;
    const name = h('td', { class: 'muted' }, h('span', { class: 'twisty' }), rest.name);
    return rest.end > 0 && h('tr', {}, name, ...figures.map((column) => column.cell(rest, OUTSIDE)));
  }

  /** The rounds are the first run's, so what the second does after that has ended is in none of them. */
  private tail(): Child {
    const { inTail = 0 } = this.model.summary.comparison ?? {};
    const text = 'after the first run has ended';
    const name = h('td', { class: 'muted tail' }, h('span', { class: 'twisty' }), text);
    const blanks = this.columns.slice(2).map(() => h('td'));
    return inTail > 0 && h('tr', {}, name, ...blanks, h('td', { class: 'differs' }, `✗ ${count(inTail)}`));
  }

  private nameCell({ name }: Round, index: number): HTMLElement {
    const onclick = (event: Event): void => {
      event.stopPropagation();
      this.setExpanded(index, !this.expanded.has(index));
    };
    const sign = this.children.has(index) && (this.expanded.has(index) ? '▾' : '▸');
    return h(
      'td',
      { title: explain(name) },
      h('span', { class: 'twisty', 'aria-hidden': 'true', onclick }, sign),
      name,
    );
  }

  private expandAbove(round: number): void {
    for (let at = this.model.rounds[round].parent; at >= 0; at = this.model.rounds[at].parent) this.expanded.add(at);
  }

  private setExpanded(round: number, expanded: boolean): void {
    this.expanded[expanded ? 'add' : 'delete'](round);
    this.render();
  }

  private showSelection(): void {
    const { round } = this.model.view;
    if (round !== undefined) this.expandAbove(round);
    this.render();
    const row = this.body.rows[this.listed.indexOf(round ?? -1)];
    if (!row) return;
    // Only the table scrolls, and not the page around it.
    const { scroller } = this;
    const [top, bottom] = [row.offsetTop - row.offsetHeight, row.offsetTop + row.offsetHeight];
    scroller.scrollTop = Math.min(top, Math.max(scroller.scrollTop, bottom - scroller.clientHeight));
  }

  private render(): void {
    const { model, columns, sortBy } = this;
    const heading = (column: Column): HTMLElement => {
      const onclick = (): void => {
        this.sortBy = column;
        this.render();
      };
      const sorted = column === sortBy && column !== columns[0];
      return h(
        'th',
        { 'aria-sort': sorted && 'descending' },
        h(
          'button',
          { id: `by-${column.name}`, class: 'plain', title: explainTerm(column.name), onclick },
          column.name,
          sorted && ' ↓',
        ),
      );
    };
    refill(this.head, ...columns.map(heading));

    const weight = (round: number): number => sortBy.weigh(model.rounds[round], round);
    const below = (parent: number, level: number): [number, number][] =>
      (this.children.get(parent) ?? [])
        .toSorted((a, b) => weight(b) - weight(a))
        .flatMap((round): [number, number][] => [
          [round, level],
          ...(this.expanded.has(round) ? below(round, level + 1) : []),
        ]);
    const rows = below(-1, 1);
    this.listed = rows.map(([round]) => round);
    const current = this.listed.find((round) => round === model.view.round) ?? this.listed[0];
    const hadFocus = this.body.contains(document.activeElement);
    fill(this.body, ...rows.map(([round, level]) => this.row(round, level, round === current)));
    if (hadFocus) this.body.rows[this.listed.indexOf(current)].focus({ preventScroll: true });
  }

  private row(round: number, level: number, current: boolean): HTMLElement {
    const { model } = this;
    const cells = this.columns.map((column) => column.cell(model.rounds[round], round));
    cells[0].style.paddingLeft = `${12 * (level - 1)}px`;
    const attributes = {
      tabindex: current ? 0 : -1,
      'aria-level': level,
      'aria-selected': String(round === model.view.round),
      'aria-expanded': this.children.has(round) && String(this.expanded.has(round)),
      // The first click replaces the row, so no dblclick event would reach it.
      onclick: ({ detail }: MouseEvent) => (detail > 1 ? model.zoomToRound(round) : model.selectRound(round)),
    };
    return h('tr', attributes, ...cells);
  }

  private keys(): (event: KeyboardEvent) => void {
    const { model } = this;
    const current = (): number => model.view.round ?? this.listed[0];
    const move = (by: number) => () =>
      model.selectRound(this.listed[this.listed.indexOf(model.view.round ?? -1) + by] ?? current());
    return onKeys({
      ArrowDown: move(1),
      ArrowUp: move(-1),
      ArrowRight: () => this.setExpanded(current(), true),
      ArrowLeft: () =>
        this.expanded.has(current())
          ? this.setExpanded(current(), false)
          : model.selectRound(model.rounds[current()].parent),
      Enter: () => model.zoomToRound(current()),
      Escape: () => model.selectRound(undefined),
    });
  }
}
