/** The job that a panel saved before a reload, which an earlier release may have done in another form. */
import type { ReadChoices } from '../../engine/formats/graph-file';
import type { StoredSource } from '../../engine/jobs/job';
import type { RunOptions } from '../../engine/runs/run';
import type { FileSource, PanelJob } from '../../protocol/job';

interface UntaggedSource extends ReadChoices {
  readonly kind: 'graph' | 'stored' | 'trace' | 'input' | 'twin';
  readonly uri?: string;
  readonly seed?: number;
}

/** The first form, whose optional fields said what kind of job it was. */
export interface UntaggedJob {
  readonly algorithm: string;
  readonly sources: readonly [UntaggedSource, UntaggedSource?];
  readonly options: RunOptions;
  readonly native?: { readonly function: string; readonly args: readonly string[] };
  readonly checkSeed?: number;
}

export function savedJob(saved: PanelJob | UntaggedJob): PanelJob {
  if ('kind' in saved) return saved;
  const { algorithm, options, native, checkSeed } = saved;
  const [first, second] = saved.sources;
  const graph = sourceOf(first);
  const subject: PanelJob['subject'] = native
    ? { kind: 'program', program: algorithm, ...native, input: graph.file, block: options.block }
    : first.kind === 'trace'
      ? { kind: 'trace', file: graph.file }
      : { kind: 'algorithm', algorithm, graph, options };
  if (native || checkSeed !== undefined) return { kind: 'check', subject, seed: checkSeed ?? 0 };
  if (!second) return { kind: 'run', subject };
  return {
    kind: 'compare',
    subject,
    other: second.kind === 'twin' ? { kind: 'twin', seed: second.seed ?? 0 } : sourceOf(second),
  };
}

function sourceOf({ kind, uri = '', ...rest }: UntaggedSource): FileSource | StoredSource {
  return { ...rest, kind: kind === 'stored' ? kind : 'file', file: uri };
}
