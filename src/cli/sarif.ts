/** A check's findings in the Static Analysis Results Interchange Format 2.1.0, which code hosts turn into annotations. */
import { relative, sep } from 'node:path';
import { version } from '../../package.json';
import type { Place } from '../engine/base/errors';
import type { Suspect } from '../engine/leaks/flow/suspects';

const RULES = [
  { id: 'leak', shortDescription: { text: 'Two inputs of the same size give the server different traces.' } },
  {
    id: 'suspect',
    shortDescription: { text: 'A secret may decide a request, so the algorithm is not proved oblivious.' },
  },
];

/** Relative to the working folder, which in a CI job is the repository. */
function locationOf({ file = '', line, column, length }: Place, text?: string): object {
  const uri = relative('.', file).split(sep).map(encodeURIComponent).join('/');
  const region = { startLine: line, startColumn: column, endColumn: column && length && column + length };
  return { physicalLocation: { artifactLocation: { uri }, region }, message: text && { text } };
}

function codeFlows(path: Suspect['path'] = []): object[] | undefined {
  const locations = path.map((step) => ({ location: locationOf(step, step.note) }));
  return locations.length > 0 ? [{ threadFlows: [{ locations }] }] : undefined;
}

type Marked = Place & Partial<Pick<Suspect, 'reason' | 'path'>>;

export interface Marks {
  /** `place` is the line of the first differing access. */
  readonly leaks: readonly { text: string; cause?: Marked; place?: Place }[];
  readonly suspects: readonly Marked[];
}

export function sarifOf({ leaks, suspects }: Marks): string {
  const resultOf = (ruleId: string, level: string, text = '', at?: Marked): object => ({
    ...{ ruleId, level, message: { text } },
    locations: at?.line ? [locationOf(at)] : undefined,
    codeFlows: codeFlows(at?.path),
  });
  const results = [
    ...leaks.map(({ text, cause, place }) => ({
      ...resultOf('leak', 'error', text, cause),
      relatedLocations: place && [locationOf(place, 'This line made the first differing access.')],
    })),
    ...suspects.map((suspect) => resultOf('suspect', 'warning', suspect.reason, suspect)),
  ];
  const runs = [{ tool: { driver: { name: 'oblivious', version, rules: RULES } }, results }];
  return `${JSON.stringify({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs }, null, 2)}\n`;
}
