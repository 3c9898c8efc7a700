import { byteSize, counted } from '../base/wording';
import { describeParameters, describeReading } from '../runs/describe';
import { objectCount, placeOf, storedBytes } from '../storage/stored-layout';
import type { Description } from './ograph';

/** The facts of a stored graph in a line each. */
export function describeStored(stored: Description): Record<'input' | 'parameters' | 'place' | 'size', string> {
  const { graph, parameters } = stored;
  return {
    input: describeReading(graph),
    parameters: describeParameters({ ...parameters, class: 'any' }),
    place: placeOf(stored),
    size: `${byteSize(storedBytes(parameters))} in ${counted(objectCount(parameters), 'object')}`,
  };
}

/** What `upload --json` prints and the library returns. Scripts rely on it: add to it, and take nothing away. */
export function storedAsJson(stored: Description): {
  place: string;
  graph: Omit<Description['graph'], 'labelled'>;
  parameters: Description['parameters'];
  objects: number;
  bytes: number;
} {
  const { parameters } = stored;
  const { vertices, edges, format, weightFrom } = stored.graph;
  const size = { objects: objectCount(parameters), bytes: storedBytes(parameters) };
  return { place: placeOf(stored), graph: { vertices, edges, format, weightFrom }, parameters, ...size };
}
