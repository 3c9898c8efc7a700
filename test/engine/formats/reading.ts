import assert from 'node:assert/strict';
import { UserError } from '../../../src/engine/base/errors';
import { ReadError, type ReadOptions, type Spans } from '../../../src/engine/formats/graph-file';
import { readGraph } from '../../../src/engine/formats/read';
import type { Graph } from '../../../src/engine/base/graph';

/** Such as `a-b:2 b-c d`: the edges in order, with the weight unless it is 1, and then the isolated vertices. */
export function sketch({ names, sources, targets, weights }: Graph) {
  const edges = Array.from(
    sources,
    (u, e) => `${names[u]}-${names[targets[e]]}${weights[e] === 1 ? '' : `:${weights[e]}`}`,
  );
  return [...edges, ...names.filter((_, v) => !sources.includes(v) && !targets.includes(v))].join(' ');
}

/** Asserts the graph, and that there is a notice like `notice` or, without one, no notice at all. */
export function assertReads(
  text: string,
  expected: string,
  { notice, ...options }: ReadOptions & { notice?: RegExp } = {},
) {
  const file = readGraph(text, options);
  assert.equal(sketch(file.graph), expected);
  const notices = file.notices.map(({ message }) => message).join('\n');
  if (notice) assert.match(notices, notice);
  else assert.equal(notices, '');
  return file;
}

export function assertThrowsAt(run: () => unknown, line: number | undefined, cause: RegExp) {
  assert.throws(run, (error) => {
    assert.ok(error instanceof UserError, String(error));
    assert.match(error.message, cause);
    assert.equal(error.place?.line, line, error.message);
    return true;
  });
}

export function assertRefuses(text: string, line: number | undefined, cause: RegExp, options?: ReadOptions) {
  assertThrowsAt(() => readGraph(text, options), line, cause);
}

export function slices(text: string, spans: Spans | undefined) {
  return Array.from(spans?.starts ?? [], (start, i) => text.slice(start, spans?.ends[i]));
}

/** The graph, whatever is said about it. */
export function assertGraph(text: string, expected: string, options?: ReadOptions) {
  assert.equal(sketch(readGraph(text, options).graph), expected, text);
}

/** The graph that each quick fix of the first doubt or error leads to, by the fix's options. */
export function fixesOf(text: string, options?: ReadOptions) {
  let fixes;
  try {
    fixes = readGraph(text, options).notices.find((notice) => notice.fixes?.length)?.fixes;
  } catch (error) {
    assert.ok(error instanceof ReadError, String(error));
    fixes = error.fixes;
  }
  return Object.fromEntries(
    (fixes ?? []).map((fix) => {
      const flags = Object.entries(fix.options).flat().join(' ');
      try {
        return [flags, sketch(readGraph(text, { ...options, ...fix.options }).graph)];
      } catch {
        return [flags, 'refused'];
      }
    }),
  );
}

/** A test for each text, so that one that fails does not hide the others. */
export function each(texts: string[], check: (text: string) => unknown) {
  for (const text of texts) it(JSON.stringify(text), () => void check(text));
}
