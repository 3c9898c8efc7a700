/** How a graph file was read, for showing to its user. */
import type { Place } from '../engine/base/errors';
import { counted } from '../engine/base/wording';
import type { Fix, GraphFile, ReadChoices } from '../engine/formats/graph-file';
import type { FileSource } from './job';

export interface Reading extends Pick<GraphFile, 'format' | 'weightFrom' | 'weightChoices' | 'columns'> {
  /** Whether it has a word such as `#rain`, which may be a name or a comment. */
  readonly hasHashtags: boolean;
  readonly directed: boolean;
  readonly vertices: number;
  readonly edges: number;
}

export const DIRECTIONS = ['directed', 'undirected'];

export interface ReadProblem {
  readonly message: string;
  readonly place?: Place;
  readonly fixes: readonly Fix[];
}

/** Either a reading and its notices, or the one error that ended it. */
export interface ReadReport {
  readonly reading?: Reading;
  readonly problems: readonly ReadProblem[];
}

/** Only those that are set, so that they can be compared, and laid over others. */
export function choicesIn({ format, ends, weight, hashtags, direction, vertices }: ReadChoices): ReadChoices {
  return Object.fromEntries(
    Object.entries({ format, ends, weight, hashtags, direction, vertices }).filter(([, value]) => value !== undefined),
  );
}

/** Such as `CSV: 5 vertices, 7 edges · from – to · weight from km`. */
export function describeChosen(
  { columns, weightFrom, directed, vertices, edges }: Reading,
  formatTitle: string,
): string {
  const parts = [
    `${formatTitle}: ${counted(vertices, 'vertex', 'vertices')}, ${counted(edges, directed ? 'arc' : 'edge')}`,
    columns?.ends.map((index) => columns.names[index]).join(directed ? ' → ' : ' – '),
    weightFrom === null ? 'no weights' : weightFrom === 'weight' ? 'weighted' : `weight from ${weightFrom}`,
  ];
  return parts.filter(Boolean).join(' · ');
}

/** The same file, with these choices in place of its own. */
export function readWith({ kind, file, largestBlock }: FileSource, choices: ReadChoices): FileSource {
  return { kind, file, largestBlock, ...choicesIn(choices) };
}

/** Another format has other columns, so their choices lapse. The weight lapses too if its column becomes an end. */
export function withChoice(choices: ReadChoices, change: ReadChoices): ReadChoices {
  const { format, ends, weight, ...always } = choices;
  const newEnds = `,${change.ends},`.replace(/,\s*(\d+)\s*(?=,)/g, ',column $1');
  const isTaken = change.ends !== undefined && newEnds.toLowerCase().includes(`,${weight?.toLowerCase()},`);
  const kept = 'format' in change ? always : { ...always, format, ends, weight: isTaken ? undefined : weight };
  return choicesIn({ ...kept, ...change });
}

/** The choice that makes one column an end. Taking the other end's column swaps the two. */
export function withEnd({ names, ends }: NonNullable<Reading['columns']>, end: 0 | 1, column: number): ReadChoices {
  const pair = ends.map((each, at) => (at === end ? column : each === column ? ends[end] : each));
  const nameOf = (index: number): string => {
    const name = names[index];
    return name !== undefined && names.indexOf(name) === index ? name : `column ${index + 1}`;
  };
  return { ends: pair.map(nameOf).join() };
}
