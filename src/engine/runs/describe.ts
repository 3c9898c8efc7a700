/** The facts of a run in a line each, for the command line, the panels and the hovers. */
import type { Algorithm } from '../catalog/algorithm';
import type { Parameters } from '../catalog/parameters';
import type { InputGraph } from './input-graph';
import type { Run } from './run';
import { accessCount, type Totals } from '../trace/trace';
import { byteSize, count, counted, duration } from '../base/wording';

export function describeReading({ vertices, edges, format, weightFrom, directed }: InputGraph['reading']): string {
  const size = `${counted(vertices, 'vertex', 'vertices')} · ${counted(edges, directed ? 'directed edge' : 'edge')}`;
  return format === null ? size : `${size} · ${format}, ${describeWeights(weightFrom)}`;
}

export function describeWeights(weightFrom: string | null): string {
  return weightFrom === null ? 'every weight 1' : `weights from ${weightFrom}`;
}

export function describeParameters(parameters: Partial<Record<keyof Parameters, unknown>>): string {
  const [vertices, edges, block, memory] = [
    parameters.vertices,
    parameters.edges,
    parameters.block,
    parameters.memory,
  ].map(Number);
  const sizes = `V = ${count(vertices)} · E = ${count(edges)} · B = ${count(block)} · M = ${count(memory)}`;
  const settings = Object.entries(parameters.settings ?? {}).map(([name, value]) => `${name} = ${value}`);
  const names = parameters.nameBytes ? [`names of ${counted(Number(parameters.nameBytes), 'byte')}`] : [];
  const flags = [...(parameters.directed ? ['directed'] : []), ...(parameters.untilFinished ? ['until finished'] : [])];
  return [
    sizes,
    ...names,
    ...flags,
    ...(parameters.class === 'any' ? [] : [`class ${parameters.class}`]),
    ...settings,
  ].join(' · ');
}

/** The baselines are not from the paper, and have one way of working. */
export const hasMethods = (nature: Algorithm['nature']): boolean => nature === 'oblivious' || nature === 'unknown';

export function methodOf({ shortcuts }: { readonly shortcuts?: unknown }): string {
  return shortcuts ? 'fastest' : 'the paper’s rounds';
}

/** The method that a run is labelled with. A user's algorithm has rounds of its own, and can only take shortcuts. */
export function methodShown(
  nature: Algorithm['nature'],
  parameters: { readonly shortcuts?: unknown },
): string | undefined {
  return nature === 'oblivious' || (hasMethods(nature) && parameters.shortcuts) ? methodOf(parameters) : undefined;
}

export function describeTotals(totals: Totals): string {
  const { reads, writes, bytes, roundTrips } = totals;
  const split = `${counted(reads, 'read')}, ${counted(writes, 'write')}`;
  return `${counted(accessCount(totals), 'I/O')} (${split}) · ${byteSize(bytes)} · ${counted(roundTrips, 'round trip')}`;
}

export function describeUsage(io: Run['io'], store = 'memory'): string {
  return `waited ${duration(io.waitMilliseconds)} for the store (${store}) · held at most ${counted(io.peakPrivateRecords, 'record')}`;
}
