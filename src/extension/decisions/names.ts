/** What panels and exported files are called. */
import { CATALOG } from '../../engine/catalog/catalog';
import { codeOf, filesOf, type PanelJob } from '../../protocol/job';

/** The last part of a URI's path. */
export function baseName(uri: string | { readonly path: string }): string {
  const path = typeof uri === 'string' ? decodeURIComponent(uri.replace(/^[\w+.-]+:|[?#].*/g, '')) : uri.path;
  return path.slice(path.lastIndexOf('/') + 1);
}

/** Undefined for one saved trace, which is an editor of its file and has that file's name. */
export function titleOf(job: PanelJob): string | undefined {
  const { subject } = job;
  if (subject.kind === 'program') return `Leak check · ${[subject.function].flat().join(', ')}`;
  const file = baseName(filesOf(job)[0]);
  if (job.kind !== 'run') return `${job.kind === 'compare' ? 'Trace diff' : 'Leak check'} · ${file}`;
  if (subject.kind === 'trace') return undefined;
  const name = CATALOG.find((each) => each.name === subject.algorithm)?.name;
  return `${name?.replace(/^(mst|lca|dfs)$/, (short) => short.toUpperCase()) ?? baseName(subject.algorithm)} · ${file}`;
}

/** The start of the name that is suggested for an export, such as `islands-mst`. */
export function exportStem(job: PanelJob): string {
  const names = [filesOf(job)[0], codeOf(job) ?? ''].map((uri) => baseName(uri).replace(/(?<=.)\..*/, ''));
  return names.filter(Boolean).join('-');
}
