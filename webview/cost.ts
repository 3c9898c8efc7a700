/** The page of the cost plot. */
import './base/base.css';
import './cost/cost.css';
import type { CostPoint } from '../src/engine/runs/cost-table';
import { describeTotals } from '../src/engine/runs/describe';
import { count } from '../src/engine/base/wording';
import type { CostHost, CostPage } from '../src/protocol/panel';
import { fill, h, onResize, refill } from './base/dom';
import { connect, send, vscode } from './base/host';
import { pictureFile } from './base/picture-file';
import { StatusBanner } from './base/status-banner';
import { paint } from './base/surface';
import { onThemeChange } from './base/theme';
import { button, dropdown, labelled } from './base/toolkit';
import { hideTooltip, showTooltip } from './base/tooltip';
import { Chart, MEASURES, type Measure } from './cost/chart';

interface State {
  points: readonly CostPoint[];
  algorithms: readonly string[];
  measure: Measure;
}

const state: State = { points: [], algorithms: [], measure: 'I/Os', ...(vscode.getState() as State | undefined) };

const toolbar = h('div', { class: 'row' });
const caption = h('p', { class: 'muted' });
const table = h('table', { 'aria-label': 'Measured figures' });
const banner = new StatusBanner({ run: () => send(host.run()), cancel: () => send(host.cancel()) });
const canvas = h('canvas', {
  role: 'img',
  'aria-label': 'Cost against the number of edges. The table below has the same figures.',
  onpointerleave: hideTooltip,
  onpointermove(event: PointerEvent) {
    const point = chart().pointAt([event.offsetX, event.offsetY]);
    if (point)
      showTooltip(
        event,
        `${point.algorithm}, V = ${count(point.vertices)}, E = ${count(point.edges)}`,
        describeTotals(point),
      );
    else hideTooltip();
  },
});

function chart(): Chart {
  return new Chart(state.points, state.algorithms, state.measure, canvas.clientWidth, canvas.clientHeight);
}

function render(changes: Partial<State> = {}): void {
  vscode.setState(Object.assign(state, changes));
  const { points, algorithms, measure } = state;
  paint(canvas, chart());
  const machine =
    points.length > 0 ? `, with B = ${points[0].block}, M = ${count(points[0].memory)} and shortcuts off` : '';
  caption.textContent =
    `Real runs on random biconnected graphs with four edges per vertex${machine}. A curve ends where its runs get long. ` +
    'Dashed: the paper’s bound, sort(E) · log V / log log V or one sort, with the least constant that holds.';
  const cell = (edges: number, name: string): HTMLElement => {
    const point = points.find((each) => each.edges === edges && each.algorithm === name);
    return h('td', {}, point && count(MEASURES[measure](point)));
  };
  const sizes = [...new Set(points.map(({ edges }) => edges))];
  fill(
    table,
    h('tr', {}, ...['edges', ...algorithms].map((name) => h('th', { scope: 'col' }, name))),
    ...sizes.map((edges) => h('tr', {}, h('td', {}, count(edges)), ...algorithms.map((name) => cell(edges, name)))),
  );
}

function renderToolbar(): void {
  const choose = (measure: string): void => {
    render({ measure: measure as Measure });
    renderToolbar();
  };
  const measures = dropdown(
    'Measure',
    Object.keys(MEASURES).map((name) => [name, name]),
    state.measure,
    choose,
  );
  refill(
    toolbar,
    labelled('Measure', measures),
    button('Export…', () => send(host.exportAs())),
  );
}

const page: CostPage = {
  setStatus: (status) => banner.show(status),
  show: (points, algorithms) => render({ points, algorithms }),
  renderPicture: (_, format) => pictureFile(chart(), format),
};

const host = connect<CostHost>(page);
renderToolbar();
document.body.append(
  toolbar,
  banner.element,
  h('div', { class: 'frame chart' }, canvas),
  caption,
  h('div', { class: 'scroller figures', tabindex: 0 }, table),
);
onResize(canvas, new AbortController().signal, render);
onThemeChange(() => render());
send(host.ready());
