import assert from 'node:assert/strict';
import { withChoice, withEnd } from '../../src/protocol/reading';
import { DocumentReadings } from '../../src/worker/document-readings';

describe('the reading of an open document', () => {
  const read = (text: string, options = {}) => new DocumentReadings().read('file', text, options);

  it('leads from each choice of an end to just those columns, whatever they are called', () => {
    for (const top of ['from,to,via,via', '"a,b",from,to,', 'to,from,1,2', 'A,a,from,to']) {
      const text = `${top}\np,q,r,s\nq,r,s,p\n`;
      const columns = read(text).reading?.columns;
      assert.ok(columns, top);
      for (const column of columns.names.keys()) {
        const [first, second] = columns.ends;
        const expected = [column, column === second ? first : second];
        assert.deepEqual(read(text, withEnd(columns, 0, column)).reading?.columns?.ends, expected, top);
      }
    }
  });

  it('keeps the other choices only where they still apply', () => {
    const chosen = { format: 'csv', ends: '1,2', weight: 'km', hashtags: 'names' };
    assert.deepEqual(withChoice(chosen, { weight: 'none' }), { ...chosen, weight: 'none' });
    assert.deepEqual(withChoice(chosen, { ends: '2,3' }), { ...chosen, ends: '2,3' });
    for (const [weight, ends] of [
      ['km', 'to,KM'],
      ['column 3', '3,1'],
      ['a,b', 'a,b,to'],
    ])
      assert.deepEqual(withChoice({ weight }, { ends }), { ends });
    assert.deepEqual(withChoice(chosen, { format: undefined }), { hashtags: 'names' });
  });

  it('has an error with its remedies, and the marks up to there', () => {
    const [documents, text] = [new DocumentReadings(), 'a b 1\nb c x\nc d 3\n'];
    const { reading, problems } = documents.read('file', text, {});
    assert.equal(reading, undefined);
    assert.equal(problems[0].place?.line, 2);
    assert.deepEqual(problems[0].fixes[0].options, { weight: 'none' });
    assert.deepEqual(documents.marksOf('file', 0, 3)?.vertex, [
      { start: 0, end: 1 },
      { start: 2, end: 3 },
    ]);
    documents.forget('file');
    assert.equal(documents.marksOf('file', 0, 3), undefined);
  });
});
