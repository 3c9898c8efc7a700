/** What narrows or bounds an answer, to be said wherever the answer goes. */
import { count, counted } from '../base/wording';
import type { Usage } from '../catalog/algorithm';
import { exportedAttributes, type RunSetup } from './input-graph';

/** Undefined for a whole graph under the algorithm's own defaults. */
export function caveatOn({ input: { part, reading }, options }: RunSetup, usage: Usage): string | undefined {
  const settings = Object.entries(options.settings ?? {}).filter(([name]) => usage.settings.has(name));
  const sentences = [
    part &&
      `Only the ${part.name}: ${count(reading.vertices)} of ${counted(part.of.vertices, 'vertex', 'vertices')}, ` +
        `and ${count(reading.edges)} of ${counted(part.of.edges, 'edge')}.`,
    usage.settling?.finished === false && `Not finished after ${counted(usage.settling.rounds, 'round')}.`,
    settings.length > 0 && `With ${settings.map(([name, value]) => `${name} = ${value}`).join(', ')}.`,
  ];
  return sentences.filter(Boolean).join(' ') || undefined;
}

export function unfinished({ settling }: Usage): string[] {
  if (settling?.finished !== false) return [];
  const remedy =
    'Raise the setting “rounds” (--set rounds=N), or let the server learn about how many it takes (--until-finished).';
  return [`The result had not settled after ${counted(settling.rounds, 'round')}, and is not final. ${remedy}`];
}

export function unexported({ algorithm, input, wanted }: RunSetup): string[] {
  const all = wanted.export ? exportedAttributes(algorithm, { ...input, stored: undefined }) : [];
  const texts = all.filter(({ isText }) => input.stored && isText).map(({ name }) => name);
  return texts.length > 0
    ? [`A stored graph keeps only the hashes of texts, so the export lacks: ${texts.join(', ')}.`]
    : [];
}
