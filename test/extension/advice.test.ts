import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { typedNumber } from '../../src/engine/base/typed-count';
import { forEditor } from '../../src/protocol/advice';
import { DocumentReadings } from '../../src/worker/document-readings';
import { ROOT } from '../support/cli';

const SHELL =
  /--(format|weight|ends|hashtags|set|block|memory|pad-|store|timeout|class|root|largest|force)|["`]oblivious (?!stored)\w/;

describe('advice in the editor', () => {
  it('has no flag and no shell command, from any message of the engine', () => {
    const lines = ['src/engine', 'src/subprocess'].flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
        .filter((name) => name.endsWith('.ts'))
        .flatMap((name) => readFileSync(join(ROOT, folder, name), 'utf8').split('\n')),
    );
    const messages = lines
      .filter((line) => !/^\s*(\/\/|\/?\*)/.test(line) && SHELL.test(line))
      .map((line) => line.replaceAll('\\`', '`').replace('pad-${what}', 'pad-edges'));
    assert.ok(messages.length > 10);
    for (const message of messages) assert.doesNotMatch(forEditor(message), SHELL);
  });

  it('names the control for a way to read a file, whatever a column is called', () => {
    const { problems } = new DocumentReadings().read('file', 'a b 1\nb c x\nc d 3\n', {});
    assert.match(
      problems[0].message,
      /choose the weight "none" \(in a panel’s Options, or with Choose How to Read\)\.$/,
    );
    assert.equal(forEditor('Choose (--weight "km (road)"). Or (not).'), forEditor('Choose (--ends A,B). Or (not).'));
  });

  it('quotes what was typed where a number should be', () => {
    assert.deepEqual(
      [typedNumber('64k', 'size'), typedNumber('1k', 'count'), typedNumber('-.5', 'any')],
      [65_536, 1000, -0.5],
    );
    assert.equal(typedNumber('abc', 'size'), 'must be a whole number, not “abc”.');
    for (const text of ['0,5', '1,000']) assert.match(String(typedNumber(text, 'any')), /must be a number.*no comma/);
  });
});
