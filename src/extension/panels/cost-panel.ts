import * as vscode from 'vscode';
import { CATALOG } from '../../engine/catalog/catalog';
import { COST_CSV_HEADER, costCsvRow, USUAL_MAX_EDGES, type CostPoint } from '../../engine/runs/cost-table';
import { EngineProcess } from '../engine-process';
import { inBackground } from '../show-error';
import type { CostHost, CostPage, CostSettings } from '../../protocol/panel';
import type { Remote } from '../../protocol/rpc';
import { offerExports, pictureExports } from './exports';
import { createPanel } from './columns';
import { openPage } from './page';
import { algorithmItem } from './pickers';
import { Runner } from './runner';

const VIEW_TYPE = 'oblivious.cost';
const SUGGESTED = ['mst', 'sort', 'kruskal', 'kruskal-oram', 'prim-matrix'];

interface Measurement {
  readonly algorithms: readonly string[];
  settings?: CostSettings;
  points: CostPoint[];
}

/** Measured I/Os against size. The points are drawn as they come. */
class CostPanel {
  private readonly runner = new Runner();
  private readonly page: Remote<CostPage>;
  private listening = false;

  constructor(
    panel: vscode.WebviewPanel,
    extension: vscode.Uri,
    private readonly measurement: Measurement,
  ) {
    const host: CostHost = {
      ready: () => {
        this.listening = true;
        this.refresh();
      },
      run: (settings) => {
        measurement.settings = settings;
        this.run();
      },
      cancel: () => this.runner.cancel(),
      exportAs: () => inBackground(this.exportAs()),
    };
    panel.title = 'I/O cost';
    this.page = openPage<CostPage>(panel, extension, 'cost', host).call;
    this.runner.onDidChange(() => this.refresh());
    panel.onDidDispose(() => inBackground(this.runner.stop()));
    if (measurement.points.length === 0) this.run();
    else this.runner.set({ kind: 'done' });
  }

  private run(): void {
    const { measurement, runner } = this;
    measurement.points = [];
    const measured = (point: CostPoint): void => void measurement.points.push(point);
    const running = runner.start(
      (engine) => engine.measure(measurement.algorithms, measurement.settings ?? {}),
      () => ({ kind: 'done' }),
      { measured },
    );
    inBackground(running.then(() => EngineProcess.prepare()));
  }

  private refresh(): void {
    if (!this.listening) return;
    const { points, algorithms, settings = { maxEdges: USUAL_MAX_EDGES } } = this.measurement;
    inBackground(this.page.show(points, algorithms, settings));
    inBackground(this.page.setStatus(this.runner.status));
  }

  private exportAs(): Promise<void> {
    const make = async (): Promise<Uint8Array> =>
      Buffer.from([COST_CSV_HEADER, ...this.measurement.points.map(costCsvRow), ''].join('\n'));
    const pictures = pictureExports([{ id: 'plot', name: 'Plot' }], this.page);
    return offerExports([{ label: 'Figures as CSV', suffix: '.csv', make }, ...pictures], 'io-cost');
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
    void new CostPanel(createPanel(VIEW_TYPE), extension, { algorithms: chosen.map(({ name }) => name), points: [] });
}

export function restoreCostPanels(extension: vscode.Uri): vscode.Disposable {
  return vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
    deserializeWebviewPanel: async (panel, state?: Measurement) =>
      void (state?.points ? new CostPanel(panel, extension, state) : panel.dispose()),
  });
}
