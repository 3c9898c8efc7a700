import type { RunSummary, SideInfo } from '../../src/protocol/run-summary';
import { h, type Child } from '../base/dom';
import { send } from '../base/host';
import { button } from '../base/toolkit';
import type { Actions } from './actions';

const SIGNS = { identical: '✓', different: '✗', expected: '≈' };
const WHY_IDENTICAL =
  'Every step scans or sorts a table whose length is public, so the graph never decides which block is touched.';

/** The result of a run, or the verdict on two, and the notes that qualify it. */
export function headlineSection(summary: RunSummary, actions: Actions): HTMLElement {
  const notes = summary.notes.map((note) => h('p', { class: 'note' }, note));
  return h(
    'section',
    { class: 'summary', 'aria-label': 'Summary' },
    ...(verdict(summary, actions) ?? result(summary.sides[0])),
    ...notes,
  );
}

function result({ headline, failed, facts }: SideInfo): Child[] {
  return [
    h(
      'p',
      failed ? { class: 'banner failed headline', role: 'alert' } : { class: 'headline', role: 'status' },
      headline,
    ),
    h('p', { class: 'muted input' }, facts.input),
  ];
}

function verdict({ comparison, findings }: RunSummary, actions: Actions): Child[] | undefined {
  if (!comparison) return undefined;
  const { host, setup, algorithm } = actions;
  const { sources, checkSeed } = setup.job;
  const kind = findings ? (findings.leak ? 'different' : 'identical') : comparison.verdict.kind;
  const { title, detail } = findings ?? comparison.verdict;
  const why =
    !findings &&
    (kind === 'identical'
      ? algorithm?.nature === 'oblivious' && WHY_IDENTICAL
      : algorithm?.nature === 'leaky' && algorithm.summary);
  const text = h(
    'div',
    { class: 'message' },
    h('strong', {}, `${SIGNS[kind]} ${title}`),
    h('p', {}, detail, why && ` ${why}`, findings && ` Seed ${checkSeed}.`),
  );
  const banner = h(
    'div',
    { class: `banner verdict ${kind}`, role: 'status' },
    text,
    kind === 'expected' && button('Check for leaks', () => send(host.check()), { primary: true }),
    findings?.leak?.place && button('Go to line', () => send(host.revealProblem())),
  );
  if (sources[0].kind === 'trace') return [banner];

  const swap =
    algorithm?.nature === 'leaky' ? ['Try an oblivious algorithm', 'mst'] : ['Try a leaky algorithm', 'kruskal'];
  const anotherTwin = (): void =>
    actions.run({ sources: [sources[0], { kind: 'twin', seed: Math.floor(Math.random() * 2 ** 31) }] });
  const next = h(
    'div',
    { class: 'row' },
    button(swap[0], () => actions.run({ algorithm: swap[1] })),
    button('Another twin', anotherTwin),
    button('File…', () => send(host.chooseSecondFile()), { title: 'Compare with a file instead' }),
  );
  return [banner, next];
}
