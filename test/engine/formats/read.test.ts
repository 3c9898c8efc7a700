import assert from 'node:assert/strict';
import fc from 'fast-check';
import { UserError } from '../../../src/engine/base/errors';
import { LineIndex, placeOf } from '../../../src/engine/formats/lines';
import { FORMATS } from '../../../src/engine/formats/formats';
import { GraphBuilder } from '../../../src/engine/formats/builder/graph-builder';
import { readGraph, readInto } from '../../../src/engine/formats/read';
import { csv } from '../../../src/engine/formats/readers/csv';
import { Source } from '../../../src/engine/formats/text/source';
import { assertReads, assertRefuses, assertThrowsAt, slices } from './reading';
import { PATH, SAMPLES } from './samples';

describe('every format', () => {
  for (const { format, text, lastEdge } of SAMPLES) {
    it(`${format}: is detected and keeps its spans, however it is saved`, () => {
      const saved = [text, text.trimEnd(), `\ufeff${text}`, `\n\n${text}\n\n`];
      for (const variant of [...saved, text.replaceAll('\n', '\r\n'), text.replaceAll('\n', '\r')]) {
        const file = assertReads(variant, PATH);
        assert.equal(file.format, format);
        assert.equal(slices(variant, file.edgeSpans)[1], lastEdge);
        assert.match(slices(variant, file.vertexSpans)[1], /2/);
        assertReads(variant, PATH, { format });
      }
    });

    it(`${format}: goes by content before extension`, () => {
      for (const fileName of ['g.csv', 'g.json', 'g.dot', 'g.graph']) assertReads(text, PATH, { fileName });
    });

    it(`${format}: offers its weight, and none`, () => {
      const { weightFrom, weightChoices } = readGraph(text);
      assert.deepEqual(weightChoices, [weightFrom, 'none']);
      assertReads(text, PATH, { weight: weightChoices[0] });
      assert.equal(assertReads(text, '1-2 2-3', { weight: 'none' }).weightFrom, null);
      assertRefuses(text, undefined, /no "height".*"none"/, { weight: 'height' });
    });

    // A TGF label need not be a weight.
    if (format === 'tgf') continue;
    it(`${format}: refuses a weight that is no finite number, at its line`, () => {
      const { line } = placeOf(text, text.indexOf('2.5'));
      for (const bad of ['NaN', '-Infinity', '1e999', 'heavy', '0x10']) {
        const written = /json|dot/.test(format) ? `"${bad}"` : bad;
        assertRefuses(text.replaceAll('2.5', written), line, /is not a (finite )?number/);
      }
    });
  }

  it('refuses a file that is cut short, where the format can tell', () => {
    for (const { format, text } of SAMPLES.filter(({ format }) => /dot|gml|graphml|gexf|json$/.test(format))) {
      for (let end = 1; end < text.trimEnd().length; end++) {
        assert.throws(() => readGraph(text.slice(0, end), { format }), UserError, text.slice(0, end));
      }
      const cut = text.slice(0, text.lastIndexOf('4'));
      assertRefuses(cut, placeOf(cut, cut.length).line, /cut short/);
    }
  });

  it('returns a sound graph or a located error for any damaged file', () => {
    const pieces = [...'"\'\\,;\t\n\r #%{}[]<>/*=:-019ae.', '--', '->', '\0', '\ufeff', '99999', '__proto__', 'NaN'];
    const edit = fc.record({ at: fc.nat(400), cut: fc.nat(6), piece: fc.constantFrom('', ...pieces) });
    const format = fc.option(fc.constantFrom(...FORMATS.map(({ name }) => name)), { nil: undefined, freq: 2 });
    const property = fc.property(
      fc.constantFrom(...SAMPLES),
      fc.array(edit, { maxLength: 4 }),
      format,
      (sample, edits, format) => {
        let { text } = sample;
        for (const { at, cut, piece } of edits) {
          const start = at % (text.length + 1);
          text = text.slice(0, start) + piece + text.slice(start + cut);
        }
        for (const options of [{ format }, { format: sample.format }]) assertSoundOrLocated(text, options);
      },
    );
    fc.assert(property, { seed: 1, numRuns: Number(process.env.MUTATIONS ?? 4000) });
  });
});

function assertSoundOrLocated(text: string, options: { format?: string }) {
  let file;
  try {
    file = readGraph(text, options);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    assert.ok(
      error.place && error.place.line >= 1 && error.place.line <= placeOf(text, text.length).line,
      error.message,
    );
    assert.doesNotMatch(error.message, /\n|undefined/);
    return;
  }
  const { graph, edgeSpans, vertexSpans } = file;
  assert.equal(new Set(graph.names).size, graph.names.length);
  assert.equal(vertexSpans.starts.length, graph.names.length);
  graph.sources.forEach((u, e) => {
    assert.ok(u !== graph.targets[e] && u in graph.names && graph.targets[e] in graph.names);
    assert.ok(Number.isFinite(graph.weights[e]));
    assert.ok(edgeSpans.starts[e] < edgeSpans.ends[e] && edgeSpans.ends[e] <= text.length);
  });
}

describe('what a file means', () => {
  it('drops self-loops but keeps their vertices', () => {
    assertReads('a b\nc c', 'a-b c', { notice: /Dropped 1 self-loop/ });
  });

  it('keeps one of each pair where every edge is listed both ways', () => {
    const text = 'a b 1\nb c 2\nc b 2\nb a 1\na b 1\nb a 1';
    const file = assertReads(text, 'a-b b-c:2 a-b', { notice: /both ways/ });
    assert.deepEqual(slices(text, file.mirrorSpans), ['b a 1', 'c b 2', 'b a 1']);
  });

  it('keeps parallel edges that do not pair off exactly', () => {
    assertReads('a b 1\nb a 2', 'a-b b-a:2');
    assertReads('a b\nb a\na b', 'a-b b-a a-b');
    assertReads('a b\nb c\nc a', 'a-b b-c c-a');
  });

  it('takes names as text', () => {
    assertReads('007 7\n9007199254740993 9007199254740992', '007-7 9007199254740993-9007199254740992');
    assertReads('__proto__ constructor\n=1+1 [x](command:y)', '__proto__-constructor =1+1-[x](command:y)');
    assertReads('<a> "<img onerror=x>"', '<a>-<img onerror=x>');
  });

  it('points out names that only look alike', () => {
    assertReads('Oslo Rome\nOSLO Bern', 'Oslo-Rome OSLO-Bern', { notice: /"Oslo" and "OSLO" look alike/ });
    assertReads('caf\u00e9 cafe\u0301', 'caf\u00e9-cafe\u0301', { notice: /look alike/ });
  });

  it('reads weights exactly', () => {
    const decimal = fc.tuple(fc.nat(), fc.stringMatching(/^\d{0,12}$/)).map((parts) => parts.join('.'));
    const written = fc.oneof(decimal, fc.double({ noNaN: true, noDefaultInfinity: true }).map(String));
    const property = fc.property(written, (weight) => readGraph(`a b ${weight}`).graph.weights[0] === Number(weight));
    fc.assert(property, { seed: 2, numRuns: 1000 });
    assertReads('a b 0\nb c −2\nc d 1.5D+2\nd e +.5', 'a-b:0 b-c:-2 c-d:150 d-e:0.5');
  });

  it('prefers weight, then value, length, cost, distance and dist', () => {
    const names = ['WEIGHT', 'value', 'Length', 'cost', 'distance', 'dist'];
    names.forEach((name, i) => {
      const header = names.slice(i).reverse();
      assert.equal(readGraph(`from,to,${header}\na,b,${header.map(() => 2)}`).weightFrom, name);
    });
  });

  it('refuses an empty file, binary data and an unknown format', () => {
    assertRefuses(' \n', 1, /empty/);
    assertRefuses('# nothing\n', 1, /no vertices/);
    assertRefuses('a b\n\0\0\0', 2, /binary/);
    assertRefuses('a b', undefined, /no format "xls".*edgelist/, { format: 'xls' });
  });

  it('reads a broken file as the format that its extension promises', () => {
    assertRefuses('grpah {\na -- b\n}', 1, /"graph" or "digraph"/, { fileName: 'g.DOT' });
    assertRefuses('e 1 2\ne 2 3 x y', 1, /problem line/, { fileName: 'g.col' });
  });
});

describe('limits', () => {
  it('refuses a long table before it numbers a name, unless it may list each edge both ways', () => {
    const builderOf = (text: string) => new GraphBuilder(new Source(text), {}, { vertices: 100, edges: 3 });
    const long = builderOf('from,to\na,b\nb,b\nb,c\nc,d\nd,e\ne,f\n');
    assertThrowsAt(() => readInto(long, csv), 6, /more edges than the limit of 3/);
    assert.equal(long.vertices.names.length, 0);

    for (const text of ['from,to\na,b\nb,c\nc,d\nfrom,to\n"b",a\nc,b\nd,c\n', 'from,to\na,b\nb,b\n# c\nb,c\nc,d\n']) {
      const builder = builderOf(text);
      readInto(builder, csv);
      assert.equal(builder.finish('csv').graph.sources.length, 3);
    }
  });

  it('refuses a header that claims too much', () => {
    const claims = [
      (n: number, m: number) => `${n} ${m}\n1 2 3`,
      (n: number, m: number) => `p edge ${n} ${m}`,
      (n: number, m: number) => `%%MatrixMarket matrix coordinate real general\n${n} ${n} ${m}`,
      (n: number, m: number) => `<gexf><nodes count="${n}"><edges count="${m}">`,
    ];
    for (const claim of claims) {
      const line = claim(0, 0).startsWith('%') ? 2 : 1;
      assertRefuses(claim(10_000_001, 1), line, /more vertices than the limit of 10,000,000/);
      assertRefuses(claim(5, 10_000_001), line, /more edges than the limit of 10,000,000/);
    }
    assertRefuses('*Vertices 99999999999', 1, /limit/);
    assertRefuses('99999999999 1\n2\n1', 1, /limit/, { format: 'metis' });
  });

  it('refuses a product of subgraphs that is too large, before making it', () => {
    const side = Array.from({ length: 4000 }, (_, i) => i).join(' ');
    assertRefuses(`graph {\n{${side}} -- {${side}} }`, 2, /more edges than the limit/);
  });

  it('takes nesting up to 1,000 deep, and no deeper', () => {
    const nested = [
      (n: number) => `graph ${'{'.repeat(n)} a ${'}'.repeat(n)}`,
      (n: number) => `graph [ node [ id "a" ] ${'x [ '.repeat(n - 1)}${'] '.repeat(n)}`,
      (n: number) => `<graphml><node id="a"/>${'<x>'.repeat(n - 1)}${'</x>'.repeat(n - 1)}</graphml>`,
      (n: number) => `{"edges": [], "nodes": [{"id": "a", "x": ${'['.repeat(n - 3)}${']'.repeat(n - 3)}}]}`,
    ];
    for (const text of nested) {
      assertReads(text(1000), 'a');
      assertRefuses(text(1001), 1, /Nesting is deeper/);
    }
  });

  it('refuses a table that is all one line', () => {
    assertRefuses('1 2 '.repeat(9000), 1, /over 16,384 fields/);
  });
});

describe('LineIndex', () => {
  it('agrees with splitting into lines, in both directions', () => {
    const property = fc.property(fc.array(fc.constantFrom('a', '\n', '\r', '\r\n', '😀')), (pieces) => {
      const text = pieces.join('');
      const index = new LineIndex(text);
      for (let offset = 0; offset <= text.length; offset++) {
        if (text.startsWith('\r\n', offset - 1) && offset > 0) continue;
        const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
        const place = { line: lines.length, column: lines[lines.length - 1].length + 1 };
        assert.deepEqual(index.placeAt(offset), place);
        assert.deepEqual(placeOf(text, offset), place);
        assert.equal(index.offsetAt(place.line, place.column), offset);
      }
    });
    fc.assert(property, { seed: 3 });
  });

  it('stops at the end of a line and of the text', () => {
    const index = new LineIndex('ab\ncd');
    assert.deepEqual([index.offsetAt(1, 9), index.offsetAt(2, 9), index.offsetAt(9)], [2, 5, 5]);
  });
});
