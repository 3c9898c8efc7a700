/**
 * The controls for what belongs to this algorithm on this file. They come from the job, so each value that is in force
 * can be seen and changed whether the run succeeded, failed or was cancelled.
 */
import { shortened } from '../../src/engine/base/wording';
import type { AlgorithmOnFile } from '../../src/protocol/job';
import type { Role, SideInfo } from '../../src/protocol/run-summary';
import type { Child } from '../base/dom';
import { explainTerm } from '../base/terms';
import { button } from '../base/toolkit';
import { SETTING, type Actions } from './actions';

const ROLES: Record<Role, string> = { root: 'Root', source: 's', sink: 't' };

/** @param side gives the labels of the vertices, and those that were not chosen. */
export function ownChoices(subject: AlgorithmOnFile, actions: Actions, side?: SideInfo): Child[] {
  const { graph, options } = subject;
  const [pair] = options.pairs ?? [];
  const allEdges = (): void => actions.runWith({ pairs: undefined });
  return [
    ...roleButtons(subject, actions, side),
    pair &&
      button(`Pair: ${shortened(pair.u)}, ${shortened(pair.v)} ✕`, allEdges, {
        id: 'pair',
        title: 'Go back to the ends of every edge.',
      }),
    ...settingFields(subject, actions),
    options.untilFinished &&
      button('Until finished ✕', () => actions.runWith({ untilFinished: undefined }), {
        title: `${explainTerm('Until finished')} Click to go back to a public number of rounds.`,
      }),
    graph.kind === 'file' && graph.largestBlock && button('Use the whole graph', () => actions.runOnPart(false)),
  ];
}

function roleButtons({ options }: AlgorithmOnFile, actions: Actions, side?: SideInfo): HTMLElement[] {
  const needs = actions.algorithm?.needs ?? [];
  const isOwn = needs.includes('vertices');
  const isPlain = isOwn || needs.includes('source');
  const isUsed = (role: Role): boolean =>
    isOwn
      ? options[role] !== undefined || actions.setup.uses.some((use) => 'role' in use && use.role === role)
      : needs.some((need) => need === role || (need === 'ends' && role !== 'root'));
  return (['root', 'source', 'sink'] as const).filter(isUsed).map((role) => {
    // A run that has failed may have gone on with another vertex than the one that it lacks.
    const found = side?.failed && options[role] !== undefined ? undefined : side?.graph?.roles[role]?.label;
    const text = `${isPlain ? role : ROLES[role]}: ${shortened(found ?? options[role] ?? 'automatic')}`;
    const title = `${explainTerm(isPlain ? 'private input' : ROLES[role])} Click to choose another.`;
    return button(text, () => actions.withJob((job) => actions.host.chooseVertex(job, role)), { id: role, title });
  });
}

function settingFields({ options }: AlgorithmOnFile, actions: Actions): HTMLElement[] {
  const given = new Map(Object.entries(options.settings ?? {}));
  const usual = new Map(
    actions.setup.uses.flatMap((use) => ('setting' in use ? [[use.setting, use.usual] as const] : [])),
  );
  return [...new Set([...usual.keys(), ...given.keys()])].map((name) =>
    actions.fields.field(SETTING + name, {
      ...{ name, label: `Setting ${name}`, title: explainTerm('setting'), kind: 'any' },
      value: given.get(name),
      usual: usual.get(name),
      enter: () => actions.runWith(),
    }),
  );
}
