/** The page of a stored graph: where it is, what Bob knows of it, and what can be done with it. */
import './base/base.css';
import './card/card.css';
import type { Card, CardHost, CardPage } from '../src/protocol/card';
import { h, refill, type Child } from './base/dom';
import { connect, send, vscode } from './base/host';
import { MANAGE_TRUST } from './base/status-banner';
import { button, dropdown } from './base/toolkit';

const UNTRUSTED = 'This workspace is not trusted, so no server is contacted. Trust it to run or delete this graph.';
const KEY = 'This file holds the only key. If it is lost, so is the graph. Keep it out of version control.';

const saved = (vscode.getState() ?? {}) as { algorithm?: string };
const element = h('main', { class: 'card' });

function controls({ algorithms, facts, deletable }: Card): Child[] {
  const place = facts?.place ?? '';
  let algorithm = (algorithms.find(({ name }) => name === saved.algorithm) ?? algorithms.at(0))?.name ?? '';
  const titles = algorithms.map(({ name, title }) => [name, title] as const);
  const choice = dropdown('Algorithm', titles, algorithm, () => {});
  choice.addEventListener('change', () => {
    saved.algorithm = algorithm = Reflect.get(choice, 'value');
    vscode.setState(saved);
  });
  const run = button('Run', () => send(host.run(algorithm, place)), {
    primary: true,
    title: 'Run on the server at this place.',
  });
  const remove = button('Delete…', () => send(host.remove(place)), {
    id: 'delete',
    title: 'Remove the graph from the server, and then this file.',
  });
  return [...(algorithms.length > 0 ? [choice, run] : []), deletable && remove];
}

const page: CardPage = {
  show(card) {
    const { name, facts, problem, trusted } = card;
    const lines = facts && [
      ['Place', facts.place, 'Where the encrypted blocks are.'],
      ['Public', facts.parameters, 'All that Bob, the server, knows of the graph.'],
      ['Size', facts.size, 'What the server holds. It follows from the public parameters.'],
      ['Private', facts.input, 'The true sizes, which padding hides.'],
      ['Read as', facts.reading, 'How the file was read when it was uploaded.'],
    ];
    refill(
      element,
      h('h2', { class: 'muted' }, 'Stored graph'),
      h('h1', {}, name),
      problem && h('p', { class: 'banner failed', role: 'alert' }, problem),
      lines && h('dl', {}, ...lines.flatMap(([term, text, title]) => [h('dt', { title }, term), h('dd', {}, text)])),
      trusted
        ? h('div', { class: 'row' }, ...controls(card))
        : h(
            'div',
            { class: 'banner untrusted', role: 'status' },
            h('span', { class: 'message' }, UNTRUSTED),
            button(MANAGE_TRUST, () => send(host.trust())),
          ),
      facts && !problem && h('p', { class: 'muted' }, 'Opening this file has contacted no server. ', KEY),
    );
  },
};

const host = connect<CardHost>(page);
document.body.append(element);
send(host.ready());
