import assert from 'node:assert/strict';
import { join } from 'node:path';
import { baseName, exportStem, titleOf } from '../../src/extension/decisions/names';
import { columnForText, takesPlaceOf, usualRoom } from '../../src/extension/decisions/placing';
import { savedJob } from '../../src/extension/decisions/saved-job';
import { argumentsIn, mistakeInStore, storeIn, typedStore } from '../../src/extension/decisions/typed';
import { withSubject, withTwin, type AlgorithmOnFile, type PanelJob } from '../../src/protocol/job';

const [A, B, OWN] = ['file:///w/my%20roads.csv.gz', 'file:///w/b.edges', 'file:///w/bfs.oblivious.ts'];
const on = (algorithm: string, file = A): AlgorithmOnFile => ({
  ...{ kind: 'algorithm', algorithm, options: {} },
  graph: { kind: 'file', file },
});
const run = (algorithm: string, file = A): PanelJob => ({ kind: 'run', subject: on(algorithm, file) });
const check = (algorithm: string): PanelJob => ({ kind: 'check', subject: on(algorithm), seed: 7 });

describe('what the extension decides', () => {
  it('names files, panels and exports', () => {
    assert.deepEqual([A, 'untitled:Untitled-1', 'git:/w/a%23b.dot?%7B%7D', 'mst'].map(baseName), [
      ...['my roads.csv.gz', 'Untitled-1', 'a#b.dot', 'mst'],
    ]);
    const trace: PanelJob = { kind: 'run', subject: { kind: 'trace', file: 'file:///w/run.otrace' } };
    const jobs = [run('mst', B), run('ears', B), run(OWN, B), withTwin(run('mst', B), 1), check(OWN), trace];
    assert.deepEqual(jobs.map(titleOf), [
      ...['MST · b.edges', 'ears · b.edges', 'bfs.oblivious.ts · b.edges'],
      ...['Trace diff · b.edges', 'Leak check · my roads.csv.gz', undefined],
    ]);
    assert.deepEqual([run('mst'), run(OWN), trace].map(exportStem), ['my roads-mst', 'my roads-bfs', 'run']);
  });

  it('gives a file a panel for each algorithm, and one comparison, which takes the whole width', () => {
    const shown = [run('mst'), run('ears'), run('mst', B), withTwin(run('mst'), 1)];
    const placeOf = (job: PanelJob) => shown.findIndex((each) => takesPlaceOf(job, each));
    assert.deepEqual([run('ears'), run('sort'), run('mst', B), check('mst')].map(placeOf), [1, -1, 2, 3]);
    assert.deepEqual([run('mst'), shown[3], check('mst')].map(usualRoom), ['aside', 'wide', 'aside']);
  });

  it('does not repeat a check for another choice', () => {
    assert.deepEqual(withSubject(check('mst'), on('dfs')), withTwin(run('dfs'), 7));
  });

  it('reads what is typed', () => {
    assert.deepEqual(argumentsIn(`{} "a b" 'c "d"' e`), ['{}', 'a b', 'c "d"', 'e']);
    const stores = ['file:bob', 'file:/bob', 'file:~/bob', 's3://b/p', 'memory'];
    assert.deepEqual(
      stores.map((spec) => storeIn('/w', spec)),
      stores.with(0, `file:${join('/w', 'bob')}`),
    );
  });

  it('takes a plain path for a folder, and refuses at once what cannot be a store', () => {
    const typed = [' bob ', '/srv/bob', 'C:\\bob', '~/bob', 'file:bob', 's3://maps/x'].map(typedStore);
    assert.deepEqual(typed, ['file:bob', 'file:/srv/bob', 'file:C:\\bob', 'file:~/bob', 'file:bob', 's3://maps/x']);
    assert.deepEqual(new Set(typed.map(mistakeInStore)), new Set([undefined]));
    for (const text of ['memory', 'https://maps', 's3://', 'file:'])
      assert.match(mistakeInStore(typedStore(text)) ?? '', /store/);
  });

  it('shows a line where it covers no panel and no walkthrough', () => {
    const groups = (...kinds: string[]) =>
      kinds.map((kind, i) => ({ column: i + 1, takesText: kind !== 'panel', showsTheFile: kind === 'it' }));
    const layouts = [groups('panel'), groups('panel', 'panel'), groups('panel', 'text'), groups('text', 'panel', 'it')];
    assert.deepEqual(layouts.map(columnForText), [undefined, undefined, 2, 3]);
  });

  it('brings back each kind of panel that the first release saved', () => {
    const graph = { kind: 'graph', uri: A, weight: 'km', largestBlock: true } as const;
    const subject = {
      ...on('mst'),
      options: { block: 2 },
      graph: { kind: 'file', file: A, weight: 'km', largestBlock: true },
    };
    const old = { algorithm: 'mst', options: { block: 2 } };
    const twin = { kind: 'twin', seed: 3 } as const;
    assert.deepEqual(savedJob({ ...old, sources: [graph] }), { kind: 'run', subject });
    assert.deepEqual(savedJob({ ...old, sources: [graph, twin] }), { kind: 'compare', subject, other: twin });
    assert.deepEqual(savedJob({ ...old, sources: [graph, twin], checkSeed: 5 }), { kind: 'check', subject, seed: 5 });
    const stored = { kind: 'stored', uri: B, place: '/bob' } as const;
    assert.deepEqual(savedJob({ ...old, sources: [stored, stored] }), {
      kind: 'compare',
      subject: { ...subject, graph: { kind: 'stored', file: B, place: '/bob' } },
      other: { kind: 'stored', file: B, place: '/bob' },
    });
    const traces = [A, B].map((uri) => ({ kind: 'trace', uri }) as const);
    assert.deepEqual(savedJob({ algorithm: '', options: {}, sources: [traces[0], traces[1]] }), {
      ...{ kind: 'compare', subject: { kind: 'trace', file: A } },
      other: { kind: 'file', file: B },
    });
    const native = { function: 'f', args: ['{}'] };
    assert.deepEqual(
      savedJob({ ...old, algorithm: A, native, sources: [{ kind: 'input', uri: B }, twin], checkSeed: 5 }),
      {
        ...{ kind: 'check', seed: 5 },
        subject: { kind: 'program', program: A, ...native, input: B, block: 2 },
      },
    );
    assert.deepEqual(savedJob(check('mst')), check('mst'));
  });
});
