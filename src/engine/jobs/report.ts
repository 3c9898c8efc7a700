/** The answer to a job. Hosts turn it into text, JSON or a panel. */
import type { GraphFile } from '../formats/graph-file';
import type { ExportFormat } from '../formats/write';
import type { Check, Finding } from '../leaks/findings';
import type { Alignment } from '../native/align';
import type { Comparison } from '../runs/compare';
import type { Run } from '../runs/run';
import type { TextSink } from '../runs/sinks';
import type { Description } from '../stored/ograph';
import type { SavedTrace } from '../trace/otrace';

/** One run, made now or saved earlier. */
export interface Side {
  readonly name: string;
  readonly saved: SavedTrace;
  /** The input, the public parameters, the cost and the client's share of it, in a line each. */
  readonly facts: {
    readonly input?: string;
    readonly parameters: string;
    readonly cost: string;
    readonly usage?: string;
  };
  /** Absent for a program and for a saved trace. */
  readonly onGraph?: GraphSide;
}

export interface GraphSide {
  readonly run: Run;
  /** The graph's file. `whole` is set if the run was on a part of it. */
  readonly parsed?: { readonly file: GraphFile; readonly text: string; readonly whole?: GraphFile };
  /** Writes the graph with the result. On a stored graph that takes another run. */
  export(format: ExportFormat, sink: TextSink): Promise<void>;
}

/** Native runs are aligned, and so tell at which lines they part. */
export type SidesCompared = Comparison & { readonly alignment?: Alignment; readonly leaks?: readonly Finding[] };

export interface Reports {
  readonly run: { readonly kind: 'run'; readonly sides: readonly [Side] };
  readonly compare: {
    readonly kind: 'compare';
    readonly sides: readonly [Side, Side];
    readonly comparison: SidesCompared;
  };
  /** For a picture, the sides are a leak's two inputs, or else the user's and another. Otherwise there are none. */
  readonly check: {
    readonly kind: 'check';
    /** Of the algorithm or the program. */
    readonly name: string;
    readonly check: Check;
    readonly sides: readonly Side[];
    readonly comparison?: SidesCompared;
  };
  readonly upload: { readonly kind: 'upload'; readonly description: Description };
}

export type Report = Reports[keyof Reports];

/** What a kind of subject has to find. The rest of a report is the same for all. */
export interface Outcome {
  readonly sides: readonly Side[];
  /** `known` is the text of a program's known findings. */
  readonly checked?: { readonly name: string; readonly check: Check; readonly known?: string };
}
