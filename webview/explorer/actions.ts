import type { RunOptions } from '../../src/engine/runs/run';
import type { Job } from '../../src/protocol/job';
import type { AlgorithmChoice, ExplorerHost, Setup } from '../../src/protocol/panel';
import type { Remote } from '../../src/protocol/rpc';
import { send } from '../base/host';

/** What the panel's controls can ask of the extension. */
export class Actions {
  constructor(
    readonly host: Remote<ExplorerHost>,
    readonly setup: Setup,
  ) {}

  get algorithm(): AlgorithmChoice | undefined {
    return this.setup.algorithms.find(({ name }) => name === this.setup.job.algorithm);
  }

  /** A check is not repeated for other choices, since it takes long. */
  run(changes: Partial<Job> = {}): void {
    send(this.host.run({ ...this.setup.job, checkSeed: undefined, workOut: undefined, ...changes }));
  }

  runWith(options: RunOptions): void {
    this.run({ options: { ...this.setup.job.options, ...options } });
  }
}
