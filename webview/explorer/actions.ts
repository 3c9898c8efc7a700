/** What the panel's controls can ask of the extension. Each takes along what has been typed and not yet run. */
import type { RunOptions } from '../../src/engine/runs/run';
import { onGraph, withAlgorithm, withSubject, type AlgorithmOnFile, type PanelJob } from '../../src/protocol/job';
import type { AlgorithmChoice, ExplorerHost, Setup } from '../../src/protocol/panel';
import type { Remote } from '../../src/protocol/rpc';
import { send } from '../base/host';
import type { NumberFields } from '../base/number-fields';

/** Begins the key of a setting's field. The other keys are the names of options. */
export const SETTING = 'setting ';

export class Actions {
  constructor(
    readonly host: Remote<ExplorerHost>,
    public setup: Setup,
    readonly fields: NumberFields,
  ) {}

  /** Undefined for a program or a saved trace. */
  get subject(): AlgorithmOnFile | undefined {
    return onGraph(this.setup.job);
  }

  get algorithm(): AlgorithmChoice | undefined {
    return this.setup.algorithms.find(({ name }) => name === this.subject?.algorithm);
  }

  /** Hands over the job as the page shows it. If a field is wrong, it says so and does nothing. */
  withJob(use: (job: PanelJob) => Promise<void>): void {
    const [{ job }, { subject }, typed] = [this.setup, this, this.fields.values()];
    if (!typed) return;
    if (!subject) return send(use(job));
    const all = [
      ...Object.entries(subject.options.settings ?? {}).map(([name, value]) => [SETTING + name, value] as const),
      ...typed,
    ];
    const settings = [...new Map(all)].flatMap(([key, value]) =>
      key.startsWith(SETTING) && value !== undefined ? [[key.slice(SETTING.length), value] as const] : [],
    );
    const others = Object.fromEntries([...typed].filter(([key]) => !key.startsWith(SETTING)));
    const options = { ...subject.options, ...others, settings: Object.fromEntries(settings) };
    send(use({ ...job, subject: { ...subject, options } }));
  }

  runChanged(change: (subject: AlgorithmOnFile) => AlgorithmOnFile): void {
    this.withJob((job) => {
      const subject = onGraph(job);
      return this.host.run(subject ? withSubject(job, change(subject)) : job);
    });
  }

  runWith(options: RunOptions = {}): void {
    this.runChanged((subject) => ({ ...subject, options: { ...subject.options, ...options } }));
  }

  /** A bound on the rounds would then be in sight, and have no effect. */
  runUntilFinished(): void {
    this.runChanged(({ options, ...subject }) => {
      const settings = Object.entries(options.settings ?? {}).filter(([name]) => name !== 'rounds');
      return { ...subject, options: { ...options, settings: Object.fromEntries(settings), untilFinished: true } };
    });
  }

  runAlgorithm(algorithm: string): void {
    this.runChanged((subject) => withAlgorithm(subject, algorithm));
  }

  /** Between the whole graph and its largest biconnected component. A chosen vertex may be in only one of them. */
  runOnPart(largestBlock: boolean): void {
    this.runChanged((subject) => ({
      ...subject,
      graph: subject.graph.kind === 'file' ? { ...subject.graph, largestBlock } : subject.graph,
      options: largestBlock ? { ...subject.options, source: undefined, sink: undefined } : subject.options,
    }));
  }
}
