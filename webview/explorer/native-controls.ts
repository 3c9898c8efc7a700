/** A native program is always checked, and never just run. */
import { shortened } from '../../src/engine/base/wording';
import type { ProgramOnInput } from '../../src/engine/jobs/job';
import type { PanelJob } from '../../src/protocol/job';
import type { Child } from '../base/dom';
import { fileName } from '../base/file-name';
import { send } from '../base/host';
import { freshSeed } from '../base/seed';
import { explainTerm } from '../base/terms';
import { button, dropdown, labelled, textField } from '../base/toolkit';
import type { Actions } from './actions';

const BLOCKS = [
  ['1', 'bytes'],
  ['64', 'cache lines'],
  ['4096', 'pages'],
] as const;

export function nativeControls(subject: ProgramOnInput, { host }: Actions): Child[] {
  let typed = subject;
  const jobWith = (change?: Partial<ProgramOnInput>): PanelJob => ({
    kind: 'check',
    subject: { ...typed, ...change },
    seed: freshSeed(),
  });
  const check = (change?: Partial<ProgramOnInput>): void => send(host.run(jobWith(change)));
  const field = (
    label: string,
    value: string,
    placeholder: string,
    read: (text: string) => Partial<ProgramOnInput>,
  ): Child => {
    const input = (text: string): void => void (typed = { ...typed, ...read(text.trim()) });
    const options = { id: label.toLowerCase().replace(' ', '-'), value, placeholder, size: 12, input };
    return labelled(
      label,
      explainTerm(label),
      textField(label, { ...options, enter: (text) => check(read(text.trim())) }),
    );
  };
  return [
    button('Check again', () => check(), { primary: true, title: 'Check the program as it is now, on new inputs.' }),
    labelled(
      'Bob sees',
      explainTerm('granularity'),
      dropdown('Bob sees', BLOCKS, String(subject.block ?? 64), (block) => check({ block: Number(block) })),
    ),
    field('Functions', [subject.function].flat().join(', '), '', (text) => ({
      function: text ? text.split(/\s*,\s*/).filter(Boolean) : subject.function,
    })),
    field('Public bytes', subject.public ?? '', 'none', (text) => ({ public: text || undefined })),
    button(
      `Known: ${subject.known ? shortened(fileName(subject.known)) : 'none'}`,
      () => send(host.chooseKnownFindings(jobWith())),
      { id: 'known', title: explainTerm('Known') },
    ),
  ];
}
