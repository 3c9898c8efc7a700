import { MODES } from '../../src/engine/catalog/parameters';
import type { ReadChoices } from '../../src/engine/formats/graph-file';
import type { ProgramOnInput } from '../../src/engine/jobs/job';
import { hasMethods, methodOf } from '../../src/engine/runs/describe';
import type { RunOptions } from '../../src/engine/runs/run';
import type { RunSummary, Role, SideInfo } from '../../src/protocol/run-summary';
import type { AlgorithmOnFile } from '../../src/protocol/job';
import { readWith, withChoice } from '../../src/protocol/reading';
import { fill, h, refill, type Child } from '../base/dom';
import { send } from '../base/host';
import { explainTerm } from '../base/terms';
import { button, dropdown, labelled, textField, toggle, wholeNumberIn } from '../base/toolkit';
import type { Actions } from './actions';
import { plain, readingControls } from './reading-controls';
import { freshSeed } from '../base/seed';

const ROLES: Record<Role, string> = { root: 'Root', source: 's', sink: 't' };
const CLASSES = ['any', 'tree', 'planar', 'minor-closed:2', 'minor-closed:4', 'minor-closed:8'] as const;
const METHODS: [string, string][] = [
  ['auto', 'by size'],
  ['never', methodOf({ shortcuts: false })],
  ['always', methodOf({ shortcuts: true })],
];

const BLOCKS = [
  ['1', 'bytes'],
  ['64', 'cache lines'],
  ['4096', 'pages'],
] as const;

/** A native program is always checked, and never just run. */
function nativeControls(subject: ProgramOnInput, actions: Actions): Child[] {
  const check = (block = subject.block): void =>
    actions.run({ kind: 'check', subject: { ...subject, block }, seed: freshSeed() });
  return [
    button('Check again', () => check(), { primary: true, title: 'Check the program as it is now, on new inputs.' }),
    labelled(
      'Bob sees',
      explainTerm('granularity'),
      dropdown('Bob sees', BLOCKS, String(subject.block ?? 64), (block) => check(Number(block))),
    ),
  ];
}

/** The controls above the pictures. Choosing from a list runs at once; typed numbers wait for Enter or Run. */
export class Toolbar {
  readonly element = h('div', { class: 'toolbar', role: 'group', 'aria-label': 'Run' });
  private expanded = false;
  private typed: RunOptions = {};

  constructor(private readonly exportAs: () => void) {}

  render(actions: Actions, summary?: RunSummary): void {
    const { host, setup } = actions;
    const { job, algorithms } = setup;
    const { subject } = job;
    const side = summary?.sides[0];
    const exporting =
      summary && button('Export…', this.exportAs, { title: 'Save the result, the trace or a picture.' });
    this.typed = {};
    if (subject.kind === 'trace') {
      const compare = button('Compare with…', () => send(host.chooseSecondFile()), {
        title: 'Put another saved trace beside this one.',
      });
      return refill(this.element, h('div', { class: 'row' }, compare, exporting));
    }

    if (subject.kind === 'program')
      return refill(this.element, h('div', { class: 'row' }, ...nativeControls(subject, actions), exporting));

    const run = (changes: Partial<AlgorithmOnFile> = {}): void =>
      actions.runChanged({ ...changes, options: { ...subject.options, ...this.typed, ...changes.options } });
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
      if (expanded && !options.firstChild) fill(options, ...this.options(subject, setup.formats, side, run));
      options.hidden = !(this.expanded = expanded);
    };
    expand(this.expanded);
    const own = actions.algorithm?.needs.includes('vertices');
    const roles = Object.entries(side?.graph?.roles ?? {}).map(([role, { label }]) =>
      button(
        `${own ? role : ROLES[role as Role]}: ${label.slice(0, 24)}`,
        () => send(host.chooseVertex(role as Role)),
        {
          id: role,
          title: `${explainTerm(own ? 'private input' : ROLES[role as Role])} Click to choose another.`,
        },
      ),
    );
    const given = new Map(Object.entries(subject.options.settings ?? {}));
    const settings = Object.entries(side?.settings ?? {}).map(([name, value]) => {
      const input = (text: string): void => {
        if (text.trim() !== '' && Number.isFinite(Number(text))) given.set(name, Number(text));
        else given.delete(name);
        this.typed.settings = Object.fromEntries(given);
      };
      const field = textField(`Setting ${name}`, {
        value: given.get(name)?.toString(),
        placeholder: String(value),
        size: 4,
        input,
        enter: () => run(),
      });
      return labelled(name, explainTerm('setting'), field);
    });
    const algorithm = dropdown('Algorithm', titles, subject.algorithm, (name) =>
      run({ algorithm: name, options: { settings: undefined } }),
    );
    algorithm.title = actions.algorithm?.summary ?? '';
    refill(
      this.element,
      h(
        'div',
        { class: 'row' },
        algorithm,
        button('Run', () => run(), { primary: true, title: 'Run again, on the file as it is now.' }),
        job.kind === 'run' &&
          button('Compare', () => send(host.compare()), {
            title: `Compare the trace with that of ${stored ? 'another stored graph' : 'a twin: a random graph of the same size'}.`,
          }),
        job.kind !== 'run' &&
          !stored &&
          button('Check', () => send(host.check()), { title: 'Check for leaks, on many inputs of this size.' }),
        job.kind === 'run' &&
          button('Beside…', () => send(host.runBeside()), {
            id: 'beside',
            title: 'Run another algorithm on this file, beside this one.',
          }),
        exporting,
        toggle('Options', 'How the file is read, and the public parameters.', this.expanded, expand),
        roles.length > 0 && h('span', { class: 'row' }, ...roles),
        ...settings,
      ),
      options,
    );
  }

  private options(
    subject: AlgorithmOnFile,
    formats: Actions['setup']['formats'],
    side: SideInfo | undefined,
    run: (changes?: Partial<AlgorithmOnFile>) => void,
  ): Child[] {
    const number = (
      key: 'block' | 'memory' | 'padVertices' | 'padEdges',
      text: string,
      label: string,
      actual?: number,
    ): HTMLElement => {
      const input = (typed: string): void =>
        void (this.typed[key] = wholeNumberIn(typed, key.startsWith('pad') ? 1000 : 1024));
      return labelled(
        text,
        explainTerm(text.replace('Pad ', '')),
        textField(label, {
          value: subject.options[key]?.toString(),
          placeholder: actual?.toString(),
          size: 4,
          input,
          enter: () => run(),
        }),
      );
    };
    const choice = (
      key: 'graphClass' | 'shortcuts' | 'trim',
      label: string,
      choices: [string, string][],
    ): HTMLElement =>
      labelled(
        label,
        explainTerm(label) ?? explainTerm(label.toLowerCase()),
        dropdown(label, choices, subject.options[key] ?? choices[0][0], (value) => run({ options: { [key]: value } })),
      );

    const source = subject.graph;
    const reread = (choice: ReadChoices): void => {
      if (source.kind === 'file') run({ graph: readWith(source, withChoice(source, choice)) });
    };
    return [
      ...(source.kind === 'file' ? readingControls(source, side?.graph?.reading, formats, reread) : []),
      number('block', 'B', 'B: records per block', side?.block),
      number('memory', 'M', 'M: records of private memory', side?.memory),
      source.kind !== 'stored' && number('padVertices', 'Pad V', 'Public bound on the vertices'),
      source.kind !== 'stored' && number('padEdges', 'Pad E', 'Public bound on the edges'),
      choice('graphClass', 'Class', plain(CLASSES)),
      choice('shortcuts', 'Method', METHODS),
      choice('trim', 'Trim', plain(MODES)),
    ];
  }
}
