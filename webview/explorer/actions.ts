import type { RunOptions } from '../../src/engine/runs/run';
import { changed, onGraph, type AlgorithmOnFile, type PanelJob } from '../../src/protocol/job';
import type { AlgorithmChoice, ExplorerHost, Setup } from '../../src/protocol/panel';
import type { Remote } from '../../src/protocol/rpc';
import { send } from '../base/host';

/** What the panel's controls can ask of the extension. */
export class Actions {
  constructor(
    readonly host: Remote<ExplorerHost>,
    readonly setup: Setup,
  ) {}

  /** Undefined for a program or a saved trace. */
  get subject(): AlgorithmOnFile | undefined {
    return onGraph(this.setup.job);
  }

  get algorithm(): AlgorithmChoice | undefined {
    return this.setup.algorithms.find(({ name }) => name === this.subject?.algorithm);
  }

  run(job: PanelJob): void {
    send(this.host.run(job));
  }

  runChanged(changes: Partial<AlgorithmOnFile>): void {
    this.run(changed(this.setup.job, changes));
  }

  runWith(options: RunOptions): void {
    this.runChanged({ options: { ...this.subject?.options, ...options } });
  }
}
