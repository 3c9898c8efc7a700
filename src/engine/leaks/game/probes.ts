/**
 * Rewrites a user's code so that each suspect reports its values as it runs, and each loop its turns. Comparing the
 * reports of two runs shows which suspect decided their difference.
 */
import type { AnyNode, Node } from 'acorn';
import { full } from 'acorn-walk';
import type { Algorithm } from '../../catalog/algorithm';
import { Rows, Table } from '../../primitives/table';
import type { FileAlgorithm } from '../../user-code/load';
import { WATCHER, type SourceFile } from '../../user-code/program';
import type { Proof } from '../flow/prove';
import type { Candidate } from '../flow/suspects';

export interface Report {
  readonly candidate: Candidate;
  readonly value: string;
  /** How many events the trace had by then. */
  readonly event: number;
}

export class Probes {
  readonly algorithm: Algorithm;
  /** The turns that loops may still take. An odd input must not hang the check. */
  fuel = Infinity;
  listener?: (candidate: Candidate, value: string) => void;

  constructor(
    original: FileAlgorithm,
    private readonly proof: Proof,
  ) {
    this.algorithm = original.rewritten((file) => this.rewrite(file), {
      turn: () => {
        if (--this.fuel < 0) throw new Error('The algorithm computes for too long.');
      },
      report: (index: number, value: unknown) => {
        const candidate = proof.candidates[index];
        this.listener?.(candidate, candidate.probe?.reports === 'value' ? summaryOf(value) : String(Boolean(value)));
        return value;
      },
    });
  }

  /** Nothing that it adds has a line break, so lines keep their numbers. */
  private rewrite(file: SourceFile): string {
    const syntax = this.proof.files.find((each) => each.file === file);
    if (!syntax) return file.code;
    const wraps: { node: Node; before: string; after: string }[] = [];
    full(syntax.tree, (node: AnyNode) => {
      if (/^(While|DoWhile|For|ForIn|ForOf)Statement$/.test(node.type) && 'body' in node)
        wraps.push({ node: node.body as Node, before: `{${WATCHER}.turn();`, after: '}' });
    });
    this.proof.candidates.forEach(({ probe }, index) => {
      if (probe?.syntax !== syntax) return;
      const node = probe.node as AnyNode;
      wraps.push({
        node: node.type === 'ThrowStatement' ? node.argument : node,
        before: ` ${WATCHER}.report(${index},(`,
        after: '))',
      });
    });
    // Outer ones open first, and close last.
    wraps.sort((a, b) => a.node.start - b.node.start || b.node.end - a.node.end);
    const insertions = [
      ...wraps.toReversed().map(({ node, after }) => ({ at: node.end, text: after })),
      ...wraps.map(({ node, before }) => ({ at: node.start, text: before })),
    ].sort((a, b) => a.at - b.at);
    const pieces = insertions.map(({ at, text }, i) => file.code.slice(insertions[i - 1]?.at ?? 0, at) + text);
    return pieces.join('') + file.code.slice(insertions.at(-1)?.at ?? 0);
  }
}

/** As much of a value as a request could show. */
function summaryOf(value: unknown, depth = 3): string {
  if (value instanceof Rows)
    return `${value.length} ${value.layout.signature} ${value instanceof Table && value.span.array}`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Map || value instanceof Set) return String(value.size);
  const entries = depth > 0 ? Object.entries(value).filter(([key]) => key !== 'session' && key !== 'initial') : [];
  return entries.map(([key, inner]) => `${key}:${summaryOf(inner, depth - 1)}`).join();
}

/**
 * Of the suspects that went differently in two runs before their traces parted, the last to do so. An earlier one was
 * followed by requests that still matched.
 */
export function decidingSuspect(runs: readonly { reports: readonly Report[]; event: number }[]): Candidate | undefined {
  const [first, second] = runs.map(({ reports, event }) => reports.filter((report) => report.event <= event));
  const differing = [first, second].flatMap((own, side) => {
    const others = new Map<Candidate, Report[]>();
    for (const report of (side === 0 ? second : first).toReversed())
      if (!others.get(report.candidate)?.push(report)) others.set(report.candidate, [report]);
    return own.filter(({ candidate, value, event }) => {
      const other = others.get(candidate)?.pop();
      return candidate.probe?.reports === 'throw'
        ? other?.event !== event
        : other !== undefined && other.value !== value;
    });
  });
  const last = differing.reduce((most, { event }) => Math.max(most, event), 0);
  const candidates = differing.filter(({ event }) => event === last).map(({ candidate }) => candidate);
  return candidates.find(({ follows }) => !follows) ?? candidates[0];
}
