/** A check's findings in the Static Analysis Results Interchange Format 2.1.0, which code hosts turn into annotations. */
import { relative, sep } from 'node:path';
import { version } from '../../package.json';
import type { Place } from '../engine/base/errors';
import { describeFindings, type Findings } from '../engine/leaks/findings';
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

export function sarifOf(findings: Findings): string {
  const { leak, suspects = [] } = findings;
  const cause = leak?.cause;
  const results: object[] = suspects
    .filter((suspect) => suspect.path !== cause?.path)
    .map((suspect) => ({
      ...{ ruleId: 'suspect', level: 'warning', message: { text: suspect.reason } },
      locations: [locationOf(suspect)],
      codeFlows: codeFlows(suspect.path),
    }));
  if (leak) {
    const text = [...Object.values(describeFindings(findings)), cause?.reason ?? []].flat().join(' ');
    results.unshift({
      ...{ ruleId: 'leak', level: 'error', message: { text } },
      locations: cause && [locationOf(cause)],
      relatedLocations: leak.place && [locationOf(leak.place, 'This line made the first differing access.')],
      codeFlows: codeFlows(cause?.path),
    });
  }
  const runs = [{ tool: { driver: { name: 'oblivious', version, rules: RULES } }, results }];
  return `${JSON.stringify({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs }, null, 2)}\n`;
}
