/** A leak or a suspect as lines of text. */
import type { Finding } from '../engine/leaks/findings';
import { describeFrame } from '../engine/native/source-lines';
import { located } from './terminal';

export function findingInWords(finding: Finding, label: string = finding.level): string[] {
  const { reason, line, path, native, known } = finding;
  // A program's frames say more than its path, since they include those without source.
  const steps = native
    ? native.frames.slice(line ? 1 : 0).map((frame) => `in ${describeFrame(frame)}`)
    : path.map((step) => located(step.note, step));
  const notes = [...steps, ...(known?.reason ? [`accepted: ${known.reason}`] : [])];
  return [
    located(`${known ? 'known ' : ''}${label}: ${reason}`, line ? finding : undefined),
    ...notes.map((note) => `  ${note}`),
  ];
}
