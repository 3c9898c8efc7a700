import assert from 'node:assert/strict';
import fc from 'fast-check';
import type { ReadChoices } from '../../src/engine/formats/graph-file';
import { subjectFor, withReadings, type Choices } from '../../src/extension/decisions/choices';
import { takesPlaceOf } from '../../src/extension/decisions/placing';
import { onGraph, withAlgorithm, withTwin, type AlgorithmOnFile, type PanelJob } from '../../src/protocol/job';

const FILES = ['file:///a.csv', 'file:///b.csv'];
const ALGORITHMS = ['mst', 'ears', 'file:///bfs.oblivious.ts', 'file:///paths.oblivious.ts'];

type Subjects = typeof subjectFor;

/** The open panels, the latest last, as the extension keeps them. */
class Window {
  panels: PanelJob[] = [];
  readonly readings = new Map<string, ReadChoices>();

  get choices(): Choices {
    return { panels: this.panels, readingOf: (file) => this.readings.get(file), defaults: {} };
  }

  /** In the place of `old`, or else of the panel that is there for the job. */
  show(job: PanelJob, old = this.panels.findLast((each) => takesPlaceOf(job, each))) {
    this.panels = [...this.panels.filter((each) => each !== old), withReadings(job, this.choices)];
  }
}

const subjectOf = (job: PanelJob) => onGraph(job) as AlgorithmOnFile;
/** Each choice that changes an answer is made under the name of its owner, so that it can be told where it turns up. */
const ownerOf = ({ algorithm, graph }: AlgorithmOnFile) => `${algorithm} on ${graph.file}`;

const steps = fc.array(
  fc.record({
    step: fc.constantFrom(
      'run',
      'check',
      'compare',
      'switch',
      'move',
      'choose',
      'narrow',
      'cost',
      'read',
      'look',
      'close',
    ),
    file: fc.constantFrom(...FILES),
    algorithm: fc.constantFrom(...ALGORITHMS),
    pick: fc.nat(),
  }),
  { maxLength: 30, size: 'max' },
);

function holdsFor(subjects: Subjects) {
  return fc.property(steps, (all) => {
    const window = new Window();
    const narrowed = new Set<string>();
    for (const { step, file, algorithm, pick } of all) {
      const { panels, choices } = window;
      const panel = panels.at(pick % panels.length);
      const change = (changes: (subject: AlgorithmOnFile) => Partial<AlgorithmOnFile>) =>
        panel && window.show({ ...panel, subject: { ...subjectOf(panel), ...changes(subjectOf(panel)) } }, panel);
      const last = panels.map(subjectOf).findLast(({ graph }) => graph.file === file);
      const asked = subjects(file, step === 'compare' ? undefined : algorithm, choices);
      assert.equal(asked.options.block, last?.options.block, 'the cost is that of the file’s last run');
      assert.equal(asked.algorithm, step === 'compare' ? (last?.algorithm ?? 'mst') : algorithm);

      if (step === 'run') window.show({ kind: 'run', subject: asked });
      if (step === 'check') window.show({ kind: 'check', subject: asked, seed: 1 });
      if (step === 'compare') window.show(withTwin({ kind: 'run', subject: asked }, 1));
      if (step === 'switch') change((subject) => withAlgorithm(subject, algorithm));
      if (step === 'move') change((subject) => subjects(file, subject.algorithm, choices));
      if (step === 'cost') change(({ options }) => ({ options: { ...options, block: 1 + (pick % 9) } }));
      if (step === 'look') change(() => ({}));
      if (step === 'close') window.panels = panels.filter((each) => each !== panel);
      if (step === 'choose')
        change((subject) => {
          const mine = ownerOf(subject);
          const own = { root: mine, source: mine, sink: mine, pairs: [{ u: mine, v: mine }], settings: { [mine]: 2 } };
          return { options: { ...subject.options, ...own } };
        });
      if (step === 'narrow')
        change((subject) => (narrowed.add(ownerOf(subject)), { graph: { ...subject.graph, largestBlock: true } }));
      if (step === 'read') {
        window.readings.set(file, { weight: `${file} ${pick}` });
        window.panels = panels.map((job) => withReadings(job, window.choices));
      }

      for (const subject of window.panels.map(subjectOf)) {
        const { root, source, sink, pairs = [], settings = {} } = subject.options;
        for (const owner of [root, source, sink, ...pairs.map(({ u }) => u), ...Object.keys(settings)])
          assert.ok(owner === undefined || owner === ownerOf(subject), `${ownerOf(subject)} has a choice of ${owner}`);
        assert.ok(subject.graph.kind === 'file');
        assert.ok(!subject.graph.largestBlock || narrowed.has(ownerOf(subject)), `${ownerOf(subject)} is on a part`);
        assert.equal(subject.graph.weight, window.readings.get(subject.graph.file)?.weight);
      }
    }
  });
}

describe('whose a choice is', () => {
  it('holds after any sequence of commands', () => fc.assert(holdsFor(subjectFor), { seed: 1, numRuns: 400 }));

  it('does not hold if a run takes on the last panel’s choices', () => {
    const inheriting: Subjects = (file, algorithm, choices) => {
      const last = subjectFor(file, undefined, choices);
      return { ...last, algorithm: algorithm ?? last.algorithm };
    };
    assert.throws(() => fc.assert(holdsFor(inheriting), { seed: 1, numRuns: 400, endOnFailure: true }));
  });

  it('keeps an algorithm’s own choices when it is run again, with the file’s latest cost', () => {
    const window = new Window();
    const run = (algorithm: string, options: object) =>
      window.show({ kind: 'run', subject: { ...subjectFor(FILES[0], algorithm, window.choices), options } });
    run('ears', { source: 'x', block: 2 });
    run('mst', { block: 4 });
    const { source, block } = subjectFor(FILES[0], 'ears', window.choices).options;
    assert.deepEqual([source, block], ['x', 4]);
  });

  it('leaves B and M of a stored graph to its upload', () => {
    const choices = { panels: [], readingOf: () => undefined, defaults: { block: 8, shortcuts: 'never' } } as const;
    const [stored, held] = ['file:///g.ograph', FILES[0]].map((file) => subjectFor(file, 'mst', choices));
    assert.deepEqual(
      [stored.graph.kind, stored.options.block, stored.options.shortcuts],
      ['stored', undefined, 'never'],
    );
    assert.equal(held.options.block, 8);
  });
});
