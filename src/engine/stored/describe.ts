import { byteSize, counted } from '../base/wording';
import { describeParameters, describeReading } from '../runs/describe';
import { objectCount, storedBytes } from './layout';
import { placeOf, type Description } from './ograph';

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
