import { byteSize, counted } from '../base/wording';
import { describeParameters, describeReading, describeWeights } from '../runs/describe';
import { objectCount, placeOf, storedBytes } from '../storage/stored-layout';
import type { Description } from './ograph';

/** The facts of a stored graph in a line each. */
export function describeStored(
  stored: Description,
): Record<'input' | 'reading' | 'parameters' | 'place' | 'size', string> {
  const { graph, parameters } = stored;
  const attributes = graph.attributes?.map(({ name }) => name).join(', ');
  return {
    input: describeReading({ ...graph, format: null, directed: parameters.directed || undefined }),
    reading: [
      graph.format,
      graph.ends?.join(' – '),
      describeWeights(graph.weightFrom),
      attributes && `attributes ${attributes}`,
    ]
      .filter(Boolean)
      .join(' · '),
    parameters: describeParameters({ ...parameters, class: 'any' }),
    place: placeOf(stored),
    size: `${byteSize(storedBytes(parameters))} in ${counted(objectCount(parameters), 'object')}`,
  };
}

/** What `upload --json` prints and the library returns. Scripts rely on it: add to it, and take nothing away. */
export function storedAsJson(stored: Description): {
  place: string;
  graph: Omit<Description['graph'], 'labelled' | 'ends'>;
  parameters: Description['parameters'];
  objects: number;
  bytes: number;
} {
  const { parameters } = stored;
  const { vertices, edges, format, weightFrom } = stored.graph;
  const size = { objects: objectCount(parameters), bytes: storedBytes(parameters) };
  return { place: placeOf(stored), graph: { vertices, edges, format, weightFrom }, parameters, ...size };
}
