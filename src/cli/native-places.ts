/** A leak or a suspect in a native program, as the command line prints it. */
import type { NativeLeak, NativePlace } from '../engine/native/findings';
import { describeFrame } from '../engine/native/source-lines';
import { located } from './terminal';

/** JSON leaves out what is undefined. */
export const lineOf = ({ file, line }: { file?: string; line?: number }): { file?: string; line?: number } =>
  line ? { file, line } : {};

export function placeAsJson(place: NativePlace & Partial<NativeLeak>): object {
  const { kind, granularity, reason, frames, path } = place;
  const calls = frames.map((frame) => ({ function: frame.function, ...lineOf(frame) }));
  return { ...lineOf(place), kind, granularity, reason, frames: calls, path: path.map(lineOf) };
}

export function placeInWords(label: string, place: NativePlace): string[] {
  return [
    located(`${label}: ${place.reason}`, lineOf(place)),
    ...place.frames.slice(place.line ? 1 : 0).map((frame) => `  in ${describeFrame(frame)}`),
  ];
}
