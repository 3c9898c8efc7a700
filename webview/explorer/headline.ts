import type { Place } from '../../src/engine/base/errors';
import type { CheckResult, RunSummary, SideInfo } from '../../src/protocol/run-summary';
import { h, type Child } from '../base/dom';
import { send } from '../base/host';
import { explainTerm } from '../base/terms';
import { button } from '../base/toolkit';
import type { Actions } from './actions';
import { fileName } from '../base/file-name';
import { freshSeed } from '../base/seed';

const SIGNS = { identical: '✓', different: '✗', expected: '≈', unproved: '=', suspect: '?' };
const WHY_IDENTICAL =
  'Every step scans or sorts a table whose length is public, so the graph never decides which block is touched.';

/** The result of a run, or the verdict on two, and the notes that qualify it. */
export function headlineSection(summary: RunSummary, actions: Actions): HTMLElement {
  const notes = summary.notes.map((note) => h('p', { class: 'note' }, note));
  const { knownLeak } = actions.setup;
  return h(
    'section',
    { class: 'summary', 'aria-label': 'Summary' },
    knownLeak && !summary.findings?.leak && reminder(knownLeak, actions),
    ...(verdict(summary, actions) ?? result(summary.sides[0], actions)),
    ...notes,
  );
}

function reminder({ title, leak }: CheckResult, { host }: Actions): HTMLElement {
  const text = h(
    'p',
    { class: 'message' },
    h('strong', {}, `✗ ${title}`),
    ' An earlier check found that, and it stands.',
  );
  return h(
    'div',
    { class: 'banner different known-leak', role: 'alert' },
    text,
    leak?.cause && button('Go to line', () => send(host.revealProblem())),
  );
}

function result({ headline, failed, facts }: SideInfo, actions: Actions): Child[] {
  const input = h('p', { class: 'muted input' }, facts.input);
  const scope = scopeSwitch(failed, actions);
  if (!failed)
    return [h('div', { class: 'row baseline' }, h('p', { class: 'headline', role: 'status' }, headline), input, scope)];
  return [
    h('div', { class: 'banner failed', role: 'alert' }, h('p', { class: 'message headline failed' }, headline), scope),
    input,
  ];
}

/** Between the whole graph and its largest biconnected component. */
function scopeSwitch(failed: boolean, actions: Actions): Child {
  const { sources, options } = actions.setup.job;
  const [source] = sources;
  if (source.kind !== 'graph') return undefined;
  const run = (largestBlock: boolean) => () =>
    actions.run({
      sources: [{ ...source, largestBlock }],
      options: { ...options, root: undefined, source: undefined, sink: undefined, pairs: undefined },
    });
  if (source.largestBlock) return button('Use the whole graph', run(false));
  const title = 'That is the largest part which stays connected whichever one vertex is removed.';
  const offered = failed && actions.algorithm?.wantsBiconnected;
  return offered && button('Run on the largest biconnected component', run(true), { primary: true, title });
}

function verdict({ comparison, findings, native, lines }: RunSummary, actions: Actions): Child[] | undefined {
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
  // One matching pair is good news only about an algorithm that is known to be oblivious.
  const unproved =
    kind === 'identical' && (setup.knownLeak !== undefined || (!findings && algorithm?.nature !== 'oblivious'));
  const suspects = native ? lines : findings && !findings.leak ? (findings.suspects ?? []) : [];
  const tone = suspects.length > 0 && kind === 'identical' ? 'suspect' : unproved && 'unproved';
  const text = h(
    'div',
    { class: 'message' },
    h('strong', {}, `${SIGNS[tone || kind]} ${title}`),
    h('p', {}, detail, why && ` ${why}`, findings && ` Seed ${checkSeed}.`),
    findings?.leak?.cause && lineItem(findings.leak.cause, () => send(host.revealProblem())),
    suspects.length > 0 &&
      h(
        'div',
        { class: 'scroller suspects' },
        ...suspects.map((suspect, i) => lineItem(suspect, () => send(host.revealProblem(i)))),
      ),
  );
  const live = sources[0].kind === 'graph';
  const checkable = live && (kind === 'expected' || (unproved && !setup.knownLeak));
  const banner = h(
    'div',
    { class: `banner verdict ${kind}${tone ? ` ${tone}` : ''}`, role: 'status' },
    text,
    checkable && button('Check for leaks', () => send(host.check()), { primary: true }),
    findings?.leak?.cause && button('Go to line', () => send(host.revealProblem())),
  );
  return [banner, live && nextSteps(kind === 'different', actions)];
}

function lineItem(
  { file = '', line, reason = '', leaks }: Place & { reason?: string; leaks?: boolean },
  onclick: () => void,
): HTMLElement {
  const where = h('button', { class: 'plain link', title: 'Go to this line.', onclick }, `${fileName(file)}:${line}`);
  return h(
    'p',
    {},
    line > 0 && where,
    leaks === false ? ' Suspect: ' : ' ',
    ...reason.split('`').map((part, i) => (i % 2 ? h('code', {}, part) : part)),
  );
}

function nextSteps(different: boolean, actions: Actions): HTMLElement {
  const leaky = actions.algorithm?.nature === 'leaky';
  const leaks = different || leaky || actions.setup.knownLeak !== undefined;
  const workOut = 'What Bob can work out';
  const [text, algorithm] = leaks ? ['Try an oblivious algorithm', 'mst'] : ['Try a leaky algorithm', 'kruskal'];
  const anotherTwin = (): void =>
    actions.run({
      sources: [actions.setup.job.sources[0], { kind: 'twin', seed: freshSeed() }],
    });
  return h(
    'div',
    { class: 'row' },
    leaky && button(workOut, () => send(actions.host.workOut()), { primary: true, title: explainTerm(workOut) }),
    button(text, () => actions.run({ algorithm }), {
      title: `Compare the traces of ${algorithm} on these two inputs.`,
    }),
    button('Another twin', anotherTwin, { title: 'A twin is a random graph with as many vertices and edges.' }),
    button('File…', () => send(actions.host.chooseSecondFile()), { title: 'Compare with a file instead.' }),
  );
}
