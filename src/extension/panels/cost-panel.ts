import * as vscode from 'vscode';
import { UserError } from '../../engine/base/errors';
import { CATALOG } from '../../engine/catalog/catalog';
import { COST_CSV_HEADER, costCsvRow, USUAL_MAX_EDGES, type CostPoint } from '../../engine/runs/cost-table';
import { EngineProcess } from '../engine-process';
import { inBackground } from '../show-error';
import type { CostHost, CostPage, CostSettings, Measurement } from '../../protocol/panel';
import type { Remote } from '../../protocol/rpc';
import { offerExports, pictureExports } from './exports';
import { createPanel } from './columns';
import { openPage } from './page';
import { algorithmItem } from './pickers';
import { Runner } from './runner';

const VIEW_TYPE = 'oblivious.cost';
const SUGGESTED = ['mst', 'sort', 'kruskal', 'kruskal-oram', 'prim-matrix'];

/** Measured I/Os against size. The points are drawn as they come. */
class CostPanel {
  private readonly runner = new Runner();
  private readonly page: Remote<CostPage>;
  private listening = false;

  constructor(
    panel: vscode.WebviewPanel,
    extension: vscode.Uri,
    private measurement: Measurement,
  ) {
    const host: CostHost = {
      ready: () => {
        this.listening = true;
        this.refresh();
      },
      run: (settings) => this.run(settings),
      cancel: () => this.runner.cancel(),
      exportAs: () => inBackground(this.exportAs()),
    };
    panel.title = 'I/O cost';
    this.page = openPage<CostPage>(panel, extension, 'cost', host).call;
    this.runner.onDidChange(() => this.refresh());
    panel.onDidDispose(() => inBackground(this.runner.stop()));
    if (measurement.points.length === 0) this.run(measurement.settings);
    else this.runner.set({ kind: measurement.unfinished ? 'cancelled' : 'done' });
  }

  /** The old curves stay until the new run has a point, so a value that is refused loses nothing. */
  private run(settings: CostSettings): void {
    const points: CostPoint[] = [];
    const change = (changes: Partial<Measurement>): void =>
      void (this.measurement = { ...this.measurement, ...changes });
    change({ settings });
    const running = this.runner.start(
      (engine) => engine.measure(this.measurement.algorithms, settings),
      () => (change({ unfinished: false }), { kind: 'done' }),
      { measured: (point) => (points.push(point), change({ points, unfinished: true })) },
    );
    inBackground(running.then(() => EngineProcess.prepare()));
  }

  private refresh(): void {
    if (!this.listening) return;
    inBackground(this.page.show(this.measurement));
    inBackground(this.page.setStatus(this.runner.status));
  }

  private async exportAs(): Promise<void> {
    if (this.measurement.points.length === 0) throw new UserError('Nothing has been measured yet.');
    const make = async (): Promise<Uint8Array> => {
      const { points, unfinished } = this.measurement;
      const [heading, caveat] = unfinished ? [',caveat', ',The run was not finished.'] : ['', ''];
      return Buffer.from(
        [COST_CSV_HEADER + heading, ...points.map((point) => costCsvRow(point) + caveat), ''].join('\n'),
      );
    };
    const pictures = pictureExports([{ id: 'plot', name: 'Plot' }], this.page);
    await offerExports([{ label: 'Figures as CSV', suffix: '.csv', make }, ...pictures], 'io-cost');
  }
}

export async function plotCost(extension: vscode.Uri): Promise<void> {
  const items = CATALOG.map((algorithm) => ({
    ...algorithmItem(algorithm),
    picked: SUGGESTED.includes(algorithm.name),
  }));
  const chosen = await vscode.window.showQuickPick(items, {
    title: 'Plot I/O Cost',
    placeHolder: 'Which algorithms?',
    canPickMany: true,
  });
  if (chosen?.length)
    void new CostPanel(createPanel(VIEW_TYPE), extension, {
      algorithms: chosen.map(({ name }) => name),
      settings: { maxEdges: USUAL_MAX_EDGES },
      points: [],
    });
}

export function restoreCostPanels(extension: vscode.Uri): vscode.Disposable {
  return vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
    deserializeWebviewPanel: async (panel, state?: Measurement) =>
      void (state?.points ? new CostPanel(panel, extension, state) : panel.dispose()),
  });
}
