/** A check's findings in the Static Analysis Results Interchange Format 2.1.0, which code hosts turn into annotations. */
import { relative, sep } from 'node:path';
import { version } from '../../../package.json';
import type { Place } from '../base/errors';
import { findingsOf, type Check, type Finding } from './findings';

const RULES = [
  { id: 'leak', shortDescription: { text: 'Two inputs of the same size give the server different traces.' } },
  {
    id: 'suspect',
    shortDescription: { text: 'A secret may decide a request, so the algorithm is not proved oblivious.' },
  },
  { id: 'division', shortDescription: { text: 'A secret may decide how long a division takes.' } },
];

/** Relative to the working folder, which in a CI job is the repository. */
function locationOf({ file = '', line, column, length }: Place, text?: string): object {
  const uri = relative('.', file).split(sep).map(encodeURIComponent).join('/');
  const region = { startLine: line, startColumn: column, endColumn: column && length && column + length };
  return { physicalLocation: { artifactLocation: { uri }, region }, message: text && { text } };
}

function codeFlows(path: Finding['path']): object[] | undefined {
  const locations = path.map((step) => ({ location: locationOf(step, step.note) }));
  return locations.length > 0 ? [{ threadFlows: [{ locations }] }] : undefined;
}

/** @param subject the file to stand for a finding that has no line, since a code host refuses a result without a place. */
export function sarifOf(check: Check, subject: string): string {
  const results = (check.functions ?? [check]).flatMap((each) => resultsOf(each, subject));
  const runs = [{ tool: { driver: { name: 'oblivious', version, rules: RULES } }, results }];
  return `${JSON.stringify({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs }, null, 2)}\n`;
}

function resultsOf(check: Check, subject: string): object[] {
  const { title, detail, witness } = check;
  return findingsOf(check).map((finding) => {
    const { level, reason, line, path, native, known } = finding;
    const isLeak = level === 'leak';
    const access = isLeak ? witness?.place : undefined;
    return {
      ruleId: native?.kind === 'division' ? native.kind : level,
      level: isLeak ? 'error' : 'warning',
      message: { text: isLeak ? [...new Set([reason, title, detail])].join(' ') : reason },
      locations: [locationOf(line ? finding : { file: subject, line: 1 })],
      suppressions: known && [{ kind: 'external', status: 'accepted', justification: known.reason || undefined }],
      codeFlows: codeFlows(path),
      relatedLocations: access && [locationOf(access, 'This line made the first differing access.')],
    };
  });
}
