import type { Program, SourceFile } from '../../user-code/program';
import { Analysis } from './analysis';
import type { Model } from './calls';
import type { Here } from './here';
import type { Cell, Value } from './values';

/** Where the analysed code ends, and the models that stand in for what lies beyond. */
export interface Boundary {
  /** Of the engine's objects. */
  readonly methods: Partial<Record<Value['kind'], Record<string, Model>>>;
  readonly fields?: Partial<Record<Value['kind'], Record<string, (here: Here) => Cell>>>;
  /** The model of a module, if it is not to be read. `file` is undefined for a package. */
  moduleAt(here: Here, specifier: string, file?: SourceFile): Cell | undefined;
  /** What the algorithm is given. */
  contextAt(here: Here): Cell;
  /** See `Analysis`. */
  readonly shareFramesFrom: number;
}

export class BoundedAnalysis extends Analysis {
  constructor(
    program: Program,
    readonly boundary: Boundary,
  ) {
    super(program, boundary.shareFramesFrom);
  }
}

export const boundaryOf = ({ analysis }: Here): Boundary => (analysis as BoundedAnalysis).boundary;
