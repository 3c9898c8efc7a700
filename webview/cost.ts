/** The page of the cost plot. */
import './base/base.css';
import './cost/cost.css';
import { describeTotals } from '../src/engine/runs/describe';
import { count } from '../src/engine/base/wording';
import type { CostHost, CostPage, CostSettings, Measurement } from '../src/protocol/panel';
import { captioned } from './base/caption';
import { fill, h, onResize, refill } from './base/dom';
import { connect, send, vscode } from './base/host';
import { NumberFields } from './base/number-fields';
import { pictureFile } from './base/picture-file';
import { StatusBanner } from './base/status-banner';
import { paint } from './base/surface';
import { explainTerm } from './base/terms';
import { onThemeChange } from './base/theme';
import { button, checkbox, dropdown, labelled } from './base/toolkit';
import { hideTooltip, showTooltip } from './base/tooltip';
import { Chart, MEASURES, type Curves, type Measure } from './cost/chart';

type State = Curves & Measurement;

const SIZES = [2 ** 9, 2 ** 11, 2 ** 13, 2 ** 15, 2 ** 17];
const BOUND = 'the paper’s bound, sort(E) · log V / log log V or one sort, with the least constant that holds';

const state: State = {
  ...{ points: [], algorithms: [], measure: 'I/Os', bounds: false, settings: {} },
  ...(vscode.getState() as State | undefined),
};
let lit: string | undefined;

const toolbar = h('div', { class: 'row' });
const caption = h('p', { class: 'muted' });
const table = h('table', { 'aria-label': 'Measured figures' });
const fields = new NumberFields();
const banner = new StatusBanner({ run: () => run(), cancel: () => send(host.cancel()) });
const canvas = h('canvas', {
  role: 'img',
  'aria-label': 'Cost against the number of edges. The table below has the same figures.',
  onpointerleave: () => (hideTooltip(), light(undefined)),
  onpointermove(event: PointerEvent) {
    light(chart().algorithmAt([event.offsetX, event.offsetY]));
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
  return new Chart(state, canvas.clientWidth, canvas.clientHeight, lit);
}

function light(algorithm: string | undefined): void {
  if (lit === algorithm) return;
  lit = algorithm;
  paint(canvas, chart());
}

function render(changes: Partial<State> = {}): void {
  vscode.setState(Object.assign(state, changes));
  const { points, algorithms, measure } = state;
  paint(canvas, chart());
  const machine =
    points.length > 0 ? `, with B = ${points[0].block}, M = ${count(points[0].memory)}, by the paper’s rounds` : '';
  caption.textContent =
    `Real runs on random biconnected graphs with four edges per vertex${machine}. ` +
    (state.unfinished
      ? 'Not finished: the curves may end early, and some may be missing.'
      : 'A curve ends where its runs get long.') +
    (state.bounds ? ` The pale bands are ${BOUND}.` : '');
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

function run(changes: CostSettings = {}): void {
  const typed = fields.values();
  if (typed) send(host.run({ ...state.settings, ...Object.fromEntries(typed), ...changes }));
}

function renderToolbar(): void {
  const choose = (measure: string): void => {
    render({ measure: measure as Measure });
    renderToolbar();
  };
  const measures = Object.keys(MEASURES).map((name) => [name, name] as const);
  const number = (key: 'block' | 'memory', letter: string, label: string): HTMLElement =>
    fields.field(key, {
      ...{ name: letter, label, kind: 'size', title: explainTerm(letter), enter: run },
      value: state.settings[key],
      usual: state.points.at(0)?.[key],
    });
  const sizes = SIZES.map((size) => [String(size), `${count(size)} edges`] as const);
  const largest = dropdown('Largest size', sizes, String(state.settings.maxEdges), (size) =>
    run({ maxEdges: Number(size) }),
  );
  refill(
    toolbar,
    labelled('Measure', explainTerm(state.measure), dropdown('Measure', measures, state.measure, choose)),
    number('block', 'B', 'B: records per block'),
    number('memory', 'M', 'M: records of private memory'),
    labelled('Up to', 'The size of the largest graph that is run.', largest),
    button('Run', () => run(), { primary: true, title: 'Measure again, with these settings.' }),
    checkbox(state.bounds, (bounds) => render({ bounds }), h('span', { title: `Draws ${BOUND}.` }, 'bounds')),
    state.points.length > 0 &&
      button('Export…', () => send(host.exportAs()), { title: 'Save the plot or its figures.' }),
  );
}

const page: CostPage = {
  setStatus: (status) => banner.show(status),
  show({ algorithms, settings, points, unfinished }) {
    // The fields show the B and M of the first point. They must not be replaced at each later one, under the user's hands.
    const isNews = JSON.stringify([settings, points[0]]) !== JSON.stringify([state.settings, state.points[0]]);
    render({ algorithms, settings, points, unfinished });
    if (isNews) renderToolbar();
  },
  renderPicture: (_, format) =>
    pictureFile(captioned(new Chart(state, 900, 560), `Cost in ${state.measure}`, [caption.textContent]), format),
};

const host = connect<CostHost>(page);
renderToolbar();
document.body.append(
  toolbar,
  fields.mistake,
  banner.element,
  h('div', { class: 'frame chart' }, canvas),
  caption,
  h('div', { class: 'scroller figures', tabindex: 0 }, table),
);
onResize(canvas, new AbortController().signal, render);
onThemeChange(() => render());
send(host.ready());
