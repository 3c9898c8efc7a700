/** Which of the user's earlier choices a new run takes on. */
import type { ReadChoices } from '../../engine/formats/graph-file';
import type { RunOptions } from '../../engine/runs/input-graph';
import { isStoredGraph } from '../../engine/stored/ograph';
import { onGraph, optionsOfFile, withAlgorithm, type AlgorithmOnFile, type PanelJob } from '../../protocol/job';
import { readWith } from '../../protocol/reading';
import { baseName } from './names';

export interface Choices {
  /** The jobs of the open panels. The one that was last run or looked at comes last. */
  readonly panels: readonly PanelJob[];
  readingOf(file: string): ReadChoices | undefined;
  /** From the settings. */
  readonly defaults: RunOptions;
}

/**
 * An algorithm on a file: read as the file is read, at the cost chosen for the file's last run, and with the settings
 * and vertices of this very algorithm's panel on it.
 * @param algorithm by default, the one that was last looked at on this file.
 */
export function subjectFor(file: string, algorithm: string | undefined, choices: Choices): AlgorithmOnFile {
  const onFile = choices.panels.flatMap((job) => onGraph(job) ?? []).filter(({ graph }) => graph.file === file);
  const latest = onFile.at(-1) ?? freshSubject(file, choices.defaults);
  const own =
    onFile.findLast((each) => each.algorithm === algorithm) ?? withAlgorithm(latest, algorithm ?? latest.algorithm);
  return { ...own, graph: asChosen(own.graph, choices), options: { ...own.options, ...optionsOfFile(latest.options) } };
}

function freshSubject(file: string, defaults: RunOptions): AlgorithmOnFile {
  const isStored = isStoredGraph(baseName(file));
  // A stored graph has a B and an M of its own.
  const options = isStored ? { shortcuts: defaults.shortcuts } : defaults;
  return {
    kind: 'algorithm',
    algorithm: 'mst',
    graph: isStored ? { kind: 'stored', file } : { kind: 'file', file },
    options,
  };
}

/** A file as the second of a comparison. No panel's choices apply to it. */
export function secondGraph(file: string, choices: Choices): AlgorithmOnFile['graph'] {
  return asChosen(freshSubject(file, {}).graph, choices);
}

/** The job, with each of its files read as the user last chose, wherever that was. */
export function withReadings(job: PanelJob, choices: Pick<Choices, 'readingOf'>): PanelJob {
  if (job.subject.kind !== 'algorithm') return job;
  const subject = { ...job.subject, graph: asChosen(job.subject.graph, choices) };
  if (job.kind !== 'compare' || job.other.kind === 'twin') return { ...job, subject };
  return { ...job, subject, other: asChosen(job.other, choices) };
}

function asChosen(
  graph: AlgorithmOnFile['graph'],
  { readingOf }: Pick<Choices, 'readingOf'>,
): AlgorithmOnFile['graph'] {
  return graph.kind === 'file' ? readWith(graph, readingOf(graph.file) ?? {}) : graph;
}
