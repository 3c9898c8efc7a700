import { shortened } from '../../src/engine/base/wording';
import { MODES } from '../../src/engine/catalog/parameters';
import type { ReadChoices } from '../../src/engine/formats/graph-file';
import { hasMethods, methodOf } from '../../src/engine/runs/describe';
import type { AlgorithmOnFile } from '../../src/protocol/job';
import { readWith, withChoice } from '../../src/protocol/reading';
import type { RunSummary, SideInfo } from '../../src/protocol/run-summary';
import { fill, h, refill, type Child } from '../base/dom';
import { fileName } from '../base/file-name';
import { explainTerm } from '../base/terms';
import { button, dropdown, labelled, toggle } from '../base/toolkit';
import type { Actions } from './actions';
import { nativeControls } from './native-controls';
import { ownChoices } from './own-choices';
import { plain, readingControls } from './reading-controls';

const CLASSES = ['any', 'tree', 'planar', 'minor-closed:2', 'minor-closed:4', 'minor-closed:8'] as const;
const METHODS: [string, string][] = [
  ['auto', 'by size'],
  ['never', methodOf({ shortcuts: false })],
  ['always', methodOf({ shortcuts: true })],
];

/** The controls above the pictures. Choosing from a list runs at once; typed numbers wait for Enter or Run. */
export class Toolbar {
  readonly element = h('div', { class: 'toolbar', role: 'group', 'aria-label': 'Run' });
  private expanded = false;

  constructor(private readonly exportAs: () => void) {}

  render(actions: Actions, summary?: RunSummary): void {
    const { host, setup } = actions;
    const { job, algorithms } = setup;
    const { subject } = job;
    const side = summary?.sides[0];
    const exporting =
      summary && button('Export…', this.exportAs, { title: 'Save the result, the trace or a picture.' });
    if (subject.kind === 'trace') {
      const compare = button('Compare with…', () => actions.withJob(host.chooseSecondFile), {
        title: 'Put another saved trace beside this one.',
      });
      return refill(this.element, h('div', { class: 'row' }, compare, exporting));
    }

    if (subject.kind === 'program')
      return refill(this.element, h('div', { class: 'row' }, ...nativeControls(subject, actions), exporting));

    const stored = subject.graph.kind === 'stored';
    const offered = algorithms.filter(
      ({ name, nature }) => !stored || hasMethods(nature) || name === subject.algorithm,
    );
    const titles = offered.map(
      ({ name, title, nature }) => [name, /leaky|randomised/.test(nature) ? `${title} (${nature})` : title] as const,
    );
    const options = h('div', { class: 'row options' });
    const expand = (expanded: boolean): void => {
      // The toolkit's controls are slow to make, so these wait until they are wanted.
      if (expanded && !options.firstChild) fill(options, ...optionControls(subject, actions, side));
      options.hidden = !(this.expanded = expanded);
    };
    expand(this.expanded);
    const algorithm = dropdown('Algorithm', titles, subject.algorithm, (name) => actions.runAlgorithm(name));
    algorithm.title = actions.algorithm?.summary ?? '';
    refill(
      this.element,
      h(
        'div',
        { class: 'row' },
        algorithm,
        button(`on ${shortened(fileName(subject.graph.file))}`, () => actions.withJob(host.chooseGraph), {
          id: 'graph',
          title: 'The graph that it runs on. Click to choose another.',
        }),
        button('Run', () => actions.runWith(), { primary: true, title: 'Run again, on the file as it is now.' }),
        job.kind === 'run' &&
          button('Compare', () => actions.withJob(host.compare), {
            title: `Compare the trace with that of ${stored ? 'another stored graph' : 'a twin: a random graph of the same size'}.`,
          }),
        job.kind !== 'run' &&
          !stored &&
          button('Check', () => actions.withJob(host.check), {
            title: 'Check for leaks, on many inputs of this size.',
          }),
        job.kind === 'run' &&
          button('Beside…', () => actions.withJob(host.runBeside), {
            id: 'beside',
            title: 'Run another algorithm on this file, beside this one.',
          }),
        exporting,
        toggle('Options', 'How the file is read, and the public parameters.', this.expanded, expand),
        ...ownChoices(subject, actions, side),
      ),
      options,
    );
  }
}

/** How the file is read, and what its runs cost. */
function optionControls({ graph, options }: AlgorithmOnFile, actions: Actions, side?: SideInfo): Child[] {
  const number = (
    key: 'block' | 'memory' | 'padVertices' | 'padEdges',
    name: string,
    label: string,
    usual?: number,
  ): HTMLElement =>
    actions.fields.field(key, {
      ...{ name, label, usual, value: options[key], title: explainTerm(name.replace('Pad ', '')) },
      kind: key.startsWith('pad') ? 'count' : 'size',
      enter: () => actions.runWith(),
    });
  const choice = (key: 'graphClass' | 'shortcuts' | 'trim', label: string, choices: [string, string][]): HTMLElement =>
    labelled(
      label,
      explainTerm(label) ?? explainTerm(label.toLowerCase()),
      dropdown(label, choices, options[key] ?? choices[0][0], (value) => actions.runWith({ [key]: value })),
    );
  const reread = (change: ReadChoices): void => {
    if (graph.kind === 'file')
      actions.runChanged((subject) => ({ ...subject, graph: readWith(graph, withChoice(graph, change)) }));
  };
  const chooseTable = (): void => actions.withJob(actions.host.chooseVertexTable);
  return [
    ...(graph.kind === 'file'
      ? readingControls(graph, side?.graph?.reading, actions.setup.formats, reread, chooseTable)
      : []),
    number('block', 'B', 'B: records per block', side?.block),
    number('memory', 'M', 'M: records of private memory', side?.memory),
    graph.kind === 'file' && number('padVertices', 'Pad V', 'Public bound on the vertices'),
    graph.kind === 'file' && number('padEdges', 'Pad E', 'Public bound on the edges'),
    choice('graphClass', 'Class', plain(CLASSES)),
    choice('shortcuts', 'Method', METHODS),
    choice('trim', 'Trim', plain(MODES)),
  ];
}
