/** The page of the run panel, the diff panel and the saved-trace editor. */
import './base/base.css';
import './explorer/explorer.css';
import './graph/graph.css';
import './trace/trace.css';
import type { RunSummary, Queries } from '../src/protocol/run-summary';
import { sideCount, type PanelJob } from '../src/protocol/job';
import type { ExplorerHost, ExplorerPage, Setup } from '../src/protocol/panel';
import { forwarding, type Remote } from '../src/protocol/rpc';
import { restoreArrangement } from './base/arrangement';
import { h, refill } from './base/dom';
import { connect, send, vscode } from './base/host';
import { NumberFields } from './base/number-fields';
import { pictureFile } from './base/picture-file';
import { StatusBanner } from './base/status-banner';
import { hideTooltip } from './base/tooltip';
import { Actions } from './explorer/actions';
import { ResultsView } from './explorer/results-view';
import { Model, type View } from './explorer/model';
import { Toolbar } from './explorer/toolbar';
import { PlotSource } from './trace/plot-source';

interface SavedState {
  job?: PanelJob;
  /** The traces that `view` is a view of. */
  digests?: string;
  view?: View;
  /** This outlasts the traces, so that one can go from algorithm to algorithm and see what each gives away. */
  workOut?: boolean;
}

/** A view is saved once it has come to rest, and not at each step of a zoom. */
const REST_MILLISECONDS = 150;
/** A view that has been still for this long is being read. */
const READING_MILLISECONDS = 1000;

const saved = (vscode.getState() ?? {}) as SavedState;

let actions: Actions | undefined;
let plots: PlotSource | undefined;
let shown: ResultsView | undefined;
let lifetime = new AbortController();
let resting: ReturnType<typeof setTimeout> | undefined;
let reading: ReturnType<typeof setTimeout> | undefined;

const fields = new NumberFields();
const toolbar = new Toolbar(() => send(host.exportAs(shown?.pictures.map(({ id, name }) => ({ id, name })) ?? [])));
const banner = new StatusBanner({
  run: () => actions?.withJob(host.run),
  trust: () => send(host.trust()),
  cancel: () => send(host.cancel()),
  revealProblem: () => send(host.revealProblem()),
});
const content = h('div', { class: 'content' });

function tellOnceStill(): void {
  clearTimeout(reading);
  reading = setTimeout(() => send(host.rested()), READING_MILLISECONDS);
}

function queriesOf({ serial }: Setup): Remote<Queries> {
  return forwarding((method, args) => host.query(serial, method, args));
}

function show(summary: RunSummary, current: Actions, source: PlotSource): void {
  lifetime.abort();
  lifetime = new AbortController();
  const digests = summary.sides.map(({ digest }) => digest).join();
  const restored = digests === saved.digests ? saved.view : undefined;
  const workOut = summary.sides.length === 1 && !summary.native && Boolean(saved.workOut);
  const view = { ...restored, workOut, playhead: undefined };
  const model = new Model(summary, queriesOf(current.setup), source, lifetime.signal, view);
  shown = new ResultsView(model, current);
  refill(content, shown.element);
  toolbar.render(current, summary);

  model.watch(['time', 'addresses', 'round', 'stage', 'access', 'reads', 'writes', 'layout', 'workOut'], () => {
    Object.assign(saved, { digests, view: model.view, workOut: model.view.workOut });
    clearTimeout(resting);
    resting = setTimeout(() => vscode.setState(saved), REST_MILLISECONDS);
    tellOnceStill();
  });
  const tellStage = (): void => send(host.stageChanged(model.view.stage));
  model.watch(['stage'], tellStage);
  if (restored) tellStage();
}

const page: ExplorerPage = {
  begin(setup) {
    restoreArrangement(setup.arrangement, (changes) => send(host.remember(changes)));
    if (setup.serial !== actions?.setup.serial) {
      lifetime.abort();
      shown = undefined;
      plots = new PlotSource(queriesOf(setup), sideCount(setup.job));
      hideTooltip();
      fields.forget();
      saved.workOut = setup.workOut ?? saved.workOut;
    }
    if (JSON.stringify(setup) !== JSON.stringify(actions?.setup)) {
      // What is on screen keeps its actions.
      if (actions) actions.setup = setup;
      else actions = new Actions(host, setup, fields);
      saved.job = setup.job;
      vscode.setState(saved);
      toolbar.render(actions, shown?.model.summary);
    }
    return shown !== undefined;
  },
  setStatus(status) {
    banner.show(status);
    // The last result stays, dimmed, while the next is on its way.
    content.inert = !shown;
    if (status.kind === 'running') return clearTimeout(reading);
    if (!shown) content.replaceChildren();
    tellOnceStill();
  },
  show: (summary) => actions && plots && !shown && show(summary, actions, plots),
  zoomToRound: (round) => shown?.model.zoomToRound(round),
  light: (item) => shown?.light(item ?? undefined),
  async renderPicture(id, format) {
    const picture = shown?.pictures.find((each) => each.id === id);
    if (!picture) throw new Error('The picture has been replaced by a newer run.');
    return pictureFile(await picture.figure(), format);
  },
};

const host = connect<ExplorerHost>(page);
document.body.append(toolbar.element, fields.mistake, banner.element, content);
send(host.ready());
