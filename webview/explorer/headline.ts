import type { Check, Finding } from '../../src/engine/leaks/findings';
import { withTwin } from '../../src/protocol/job';
import type { RunSummary, SideInfo } from '../../src/protocol/run-summary';
import { h, type Child } from '../base/dom';
import { send } from '../base/host';
import { explainTerm } from '../base/terms';
import { button } from '../base/toolkit';
import type { Actions } from './actions';
import { samplesPlot } from './samples-plot';
import { fileName } from '../base/file-name';
import { freshSeed } from '../base/seed';

const SIGNS = { identical: '✓', different: '✗', expected: '≈', unequal: '≠', unproved: '=', suspect: '?' };
const WHY_IDENTICAL =
  'Every step scans or sorts a table whose length is public, so the graph never decides which block is touched.';

/** The result of a run, or the verdict on two, and the notes that qualify it. */
export function headlineSection(summary: RunSummary, actions: Actions): HTMLElement {
  const notes = summary.notes.map((note) => h('p', { class: 'note' }, note));
  const { knownLeak } = actions.setup;
  return h(
    'section',
    { class: 'summary', 'aria-label': 'Summary' },
    knownLeak && !summary.check?.witness && reminder(knownLeak, actions),
    ...(verdict(summary, actions) ?? result(summary.sides[0], actions)),
    ...notes,
  );
}

function reminder({ title, leaks }: Check, { host }: Actions): HTMLElement {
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
    hasLine(leaks) && button('Go to line', () => send(host.revealProblem())),
  );
}

const hasLine = (findings: readonly Finding[] = []): boolean => Boolean(findings[0]?.line);

function result({ headline, failed, facts, caveat, unfinished }: SideInfo, actions: Actions): Child[] {
  const input = h('p', { class: 'muted input' }, facts.input);
  const limits = caveat && h('p', { class: 'caveat' }, caveat);
  const goOn =
    unfinished &&
    button('Go on until finished', () => actions.runUntilFinished(), {
      primary: true,
      title: explainTerm('Until finished'),
    });
  if (!failed)
    return [
      h('div', { class: 'row baseline' }, h('p', { class: 'headline', role: 'status' }, headline), limits, input),
      goOn && h('div', { class: 'row' }, goOn),
    ];
  const graph = actions.subject?.graph;
  const mayNarrow = actions.algorithm?.wantsBiconnected && graph?.kind === 'file' && !graph.largestBlock;
  const title = 'That is the largest part which stays connected whichever one vertex is removed.';
  const remedy =
    mayNarrow &&
    button('Run on the largest biconnected component', () => actions.runOnPart(true), { primary: true, title });
  return [
    h('div', { class: 'banner failed', role: 'alert' }, h('p', { class: 'message headline failed' }, headline), remedy),
    input,
  ];
}

function verdict(summary: RunSummary, actions: Actions): Child[] | undefined {
  const { comparison, check, findings, native, sides } = summary;
  if (!comparison) return undefined;
  const { host, setup, algorithm } = actions;
  const kind = check ? (summary.hasNewLeak ? 'different' : 'identical') : comparison.verdict.kind;
  const { title, detail } = check ?? comparison.verdict;
  const proof = (!check || check.proved) && comparison.verdict.proof;
  // A green verdict may stand above two traces that differ.
  const below =
    check?.reveals.length && comparison.verdict.kind === 'expected' && ` The pair below: ${comparison.verdict.detail}`;
  const why =
    !check &&
    (kind === 'identical'
      ? algorithm?.nature === 'oblivious' && WHY_IDENTICAL
      : kind === 'different' && algorithm?.nature === 'leaky' && algorithm.summary);
  // One matching pair is good news only about an algorithm that is known to be oblivious.
  const unproved =
    kind === 'identical' &&
    (setup.knownLeak !== undefined || check?.isQualified || (!check && algorithm?.nature !== 'oblivious'));
  const tone = findings.length > 0 && kind === 'identical' ? 'suspect' : unproved && 'unproved';
  const items = findings.flatMap((finding, i) =>
    finding.reason === title ? [] : findingItem(finding, () => send(host.revealProblem(i))),
  );
  const reveals = (check?.reveals ?? []).map(({ what, ...place }, i) =>
    h(
      'p',
      { class: 'reveals' },
      linkTo(place, () => send(host.revealProblem(findings.length + i))),
      ` Reveals: ${what}`,
    ),
  );
  const text = h(
    'div',
    { class: 'message' },
    h('strong', {}, `${SIGNS[tone || kind]} ${title}`),
    proof && h('span', { class: 'proof' }, ` ${proof}`),
    h(
      'p',
      {},
      detail,
      why && ` ${why}`,
      check && ` Seed ${check.seed}${native && check.statistics ? ', which replays only the inputs' : ''}.`,
      below || '',
    ),
    native && check?.witness && check.statistics && samplesPlot(check.statistics, sides[0].name),
    items.length + reveals.length > 0 && h('div', { class: 'scroller suspects' }, ...items, ...reveals),
  );
  const live = actions.subject?.graph.kind === 'file';
  const checkable = live && (kind === 'expected' || (unproved && !setup.knownLeak));
  const banner = h(
    'div',
    { class: `banner verdict ${kind}${tone ? ` ${tone}` : ''}`, role: 'status' },
    text,
    checkable && button('Check for leaks', () => actions.withJob(host.check), { primary: true }),
    !native && hasLine(check?.leaks) && button('Go to line', () => send(host.revealProblem())),
  );
  return [banner, live && nextSteps(kind === 'different', actions)];
}

function linkTo({ file, line }: Pick<Finding, 'file' | 'line'>, onclick: () => void): Child {
  return (
    line > 0 && h('button', { class: 'plain link', title: 'Go to this line.', onclick }, `${fileName(file)}:${line}`)
  );
}

function findingItem({ reason, level, known, ...place }: Finding, onclick: () => void): HTMLElement {
  return h(
    'p',
    {},
    linkTo(place, onclick),
    known ? ` Known ${level}: ` : level === 'suspect' ? ' Suspect: ' : ' ',
    ...reason.split('`').map((part, i) => (i % 2 ? h('code', {}, part) : part)),
    known?.reason && ` Accepted: ${known.reason}`,
  );
}

function nextSteps(different: boolean, actions: Actions): HTMLElement {
  const leaky = actions.algorithm?.nature === 'leaky';
  const leaks = different || leaky || actions.setup.knownLeak !== undefined;
  const workOut = 'What Bob can work out';
  const [text, algorithm] = leaks ? ['Try an oblivious algorithm', 'mst'] : ['Try a leaky algorithm', 'kruskal'];
  const anotherTwin = (): void => actions.withJob((job) => actions.host.run(withTwin(job, freshSeed())));
  return h(
    'div',
    { class: 'row' },
    leaky &&
      button(workOut, () => actions.withJob(actions.host.workOut), { primary: true, title: explainTerm(workOut) }),
    button(text, () => actions.runAlgorithm(algorithm), {
      title: `Compare the traces of ${algorithm} on these two inputs.`,
    }),
    button('Another twin', anotherTwin, { title: 'A twin is a random graph with as many vertices and edges.' }),
    button('File…', () => actions.withJob(actions.host.chooseSecondFile), { title: 'Compare with a file instead.' }),
  );
}
