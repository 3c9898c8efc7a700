import { afterFrame, h } from '../base/dom';
import { send } from '../base/host';
import { withTerms } from '../base/terms';
import type { Actions } from '../explorer/actions';
import type { Model } from '../explorer/model';

/** What a run cost, by which method, and what the other method would cost. */
export function costLine(model: Model, actions: Actions): HTMLElement {
  const [{ facts, shortcuts }] = model.summary.sides;
  const method = h('span', { class: 'method' }, ...withTerms(`Method: ${facts.method}`));
  const offerOther = async (): Promise<void> => {
    const other = await model.ask.otherMethod(0);
    const onclick = (): void => actions.runWith({ shortcuts: shortcuts ? 'never' : 'always' });
    const title = 'Run again by the other method.';
    if (other)
      method.append(
        ' · ',
        h('button', { id: 'other-method', class: 'plain link', title, onclick }, `switch to ${other}`),
      );
  };
  // Counting takes a dry run, which must not hold up the pictures.
  if (actions.algorithm && facts.method) afterFrame(() => model.signal.aborted || send(offerOther()));
  return h(
    'p',
    { class: 'row muted costs' },
    h('span', { class: 'cost' }, ...withTerms(facts.cost)),
    facts.method && method,
  );
}
