/** What narrows or bounds an answer, to be said wherever the answer goes. */
import { count, counted } from '../base/wording';
import type { Usage } from '../catalog/algorithm';
import type { RunSetup } from './input-graph';

/** Undefined for a whole graph under the algorithm's own defaults. */
export function caveatOn({ input: { part, reading }, options }: RunSetup, usage: Usage): string | undefined {
  const settings = Object.entries(options.settings ?? {}).filter(([name]) => usage.settings.has(name));
  const sentences = [
    part &&
      `Only the ${part.name}: ${count(reading.vertices)} of ${counted(part.of.vertices, 'vertex', 'vertices')}, ` +
        `and ${count(reading.edges)} of ${counted(part.of.edges, 'edge')}.`,
    settings.length > 0 && `With ${settings.map(([name, value]) => `${name} = ${value}`).join(', ')}.`,
  ];
  return sentences.filter(Boolean).join(' ') || undefined;
}
