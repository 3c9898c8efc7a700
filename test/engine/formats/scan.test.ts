import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { findRepeats } from '../../../src/engine/formats/builder/streamed-mirrors';
import { decodeText } from '../../../src/engine/formats/decode';
import { unlessBroken } from '../../../src/engine/formats/graph-file';
import { readGraph } from '../../../src/engine/formats/read';
import { scanGraph } from '../../../src/engine/formats/scan';
import { Random } from '../../../src/engine/random/random';
import { SAMPLES } from './samples';

const PART_BYTES = 1500;

function opener(bytes: Uint8Array, chunk = 333) {
  return async function* () {
    for (let at = 0; at < bytes.length; at += chunk) yield bytes.subarray(at, at + chunk);
  };
}

async function edgesOf(batches) {
  const edges = [];
  let largest = 0;
  for await (const { sources, targets, weights } of batches) {
    sources.forEach((u, i) => edges.push([u, targets[i], weights[i]]));
    largest = Math.max(largest, sources.length);
  }
  return { edges, largest };
}

/** Returns the size of the largest batch. */
async function assertSameInParts(file: string | Uint8Array, options = {}) {
  const bytes = Buffer.from(file);
  const decoded = decodeText(bytes);
  const { graph, ...whole } = readGraph(decoded.text, options);
  const scanned = await scanGraph(opener(bytes), options, PART_BYTES);
  const { edges, largest } = await edgesOf(scanned.batches());
  assert.deepEqual(edges, (await edgesOf([graph])).edges);
  assert.deepEqual(
    Array.from({ length: scanned.vertices }, (_, v) => scanned.nameOf(v)),
    graph.names,
  );
  assert.deepEqual(
    [scanned.edges, scanned.format, scanned.weightFrom, scanned.labels],
    [edges.length, whole.format, whole.weightFrom, whole.labels],
  );
  assert.deepEqual(scanned.notices, [...decoded.notices, ...whole.notices]);
  return largest;
}

describe('scanGraph', () => {
  const random = new Random(1);
  const [V, E] = [300, 1200];
  const edges = Array.from({ length: E }, () => [1 + random.below(V), 1 + random.below(V), random.below(40) / 4]);
  const both = edges.flatMap(([u, v, w]) =>
    u === v
      ? []
      : [
          [u, v, w],
          [v, u, w],
        ],
  );
  const lines = (write, of = edges) => of.map(write).join('\n');
  const neighbours = (write) =>
    Array.from({ length: V }, (_, i) =>
      write(
        i + 1,
        both.filter(([u]) => u === i + 1),
      ),
    ).join('\n');

  const files = {
    'an edge list': `# roads\n${lines((edge) => edge.join(' '))}`,
    'counts that could be an edge': `${V} ${E}\n${lines(([u, v]) => `${u} ${v}`)}`,
    'counts, and a 0 at the very end': `${V + 1} ${E + 1}\n${lines((edge) => edge.join(' '))}\n0 1 1`,
    'a first row whose name recurs at the very end': `ann,bob\n${lines(([u, v]) => `n${u},n${v}`)}\nbob,n1`,
    'cells with line breaks': `from,to,km\n${lines(([u, v, w]) => `"東\n${u}\n","東\n${v}\n",${w}`)}`,
    'a notation that shows late': `from;to;km\n${lines(([u, v]) => `${u};${v};1.250`)}\n1;2;0,5`,
    'dictionaries, some empty': lines(([u, v, w]) => `${u} ${v} {${w > 1 ? `'weight': ${w}` : ''}}`),
    'edges listed both ways': lines(
      (edge) => edge.join('\t'),
      both.toSorted(([a], [b]) => a - b),
    ),
    'edges listed both ways with other weights': lines(([u, v, w]) => `${u} ${v} ${u < v ? w : w + 1}`, both),
    DIMACS: `p sp ${V} ${both.length}\n${lines((edge) => `a ${edge.join(' ')}`, both)}`,
    'Matrix Market': `%%MatrixMarket matrix coordinate real general\n${V} ${V + 1} ${E}\n${lines((edge) => edge.join(' '))}`,
    Pajek: `*Vertices ${V}\n${neighbours((u) => `${u} "town ${u}"`)}\n*Edges ${E}\n${lines((edge) => edge.join(' '))}`,
    METIS: `${V} ${both.length / 2} 1\n${neighbours((_, list) => list.map(([, v, w]) => `${v} ${w}`).join(' '))}`,
    'an adjacency list': neighbours((u, list) => `${u}: ${list.map(([, v]) => v).join(', ')}`),
    'JSON Lines': lines(([source, target, weight]) => JSON.stringify({ source, target, weight })),
    'tuples that are broken across lines': `[${lines(([u, v, w]) => `(${u},\n ${v}, ${w}),`)}]`,
  };
  for (const [name, text] of Object.entries(files)) {
    it(`gives what readGraph does, a few edges at a time: ${name}`, async () => {
      assert.ok((await assertSameInParts(text)) < E / 2);
    });
  }

  describe('under comments that fill the first part', () => {
    const block = (line: string, bytes: number) => `${line}\n`.repeat(Math.ceil(bytes / (line.length + 1)));
    const tops = (bytes: number) => [
      ...['# a remark', '#remark', '#7 8 9', '% a, b', '// a remark', 'c a remark', 'c-----', '', ',,'].map((line) =>
        block(line, bytes),
      ),
      `/*\n${block('Some words of a licence.', bytes)}*/\n`,
      `<?xml version="1.0"?>\n<!--\n${block('Some words of a licence.', bytes)}-->\n`,
    ];
    const isRead = (text: string) => unlessBroken(() => Boolean(readGraph(text)), false);

    for (const [name, text] of [...Object.entries(files), ...SAMPLES.map(({ format, text }) => [format, text])]) {
      it(`gives what readGraph does: ${name}`, async () => {
        const second = text.indexOf('\n') + 1;
        // The shorter comments end just before the part does, and leave it a row or two.
        const cases = [...tops(PART_BYTES - 20), ...tops(2 * PART_BYTES)].flatMap((top) => [
          top + text,
          text.slice(0, second) + top + text.slice(second),
        ]);
        const seeded = new Random(text.length);
        for (let left = 2; left > 0 && cases.length > 0;) {
          const [file] = cases.splice(seeded.below(cases.length), 1);
          if (!isRead(file)) continue;
          await assertSameInParts(file);
          left--;
        }
      });
    }

    it('still holds only a few edges at a time, also where names begin as comments do', async () => {
      for (const text of [
        block('# a remark', PART_BYTES) + files['an edge list'],
        lines(([u, v]) => `#tag${u} #tag${v}`),
        lines(([u, v]) => `#tag${u},user${v}`),
        lines(([u, v]) => `c${u} c${v}`),
      ])
        assert.ok((await assertSameInParts(text)) < E / 2);
    });
  });

  it('waits for the end of a list of vertices, but not for the end of edges from numbers to words', async () => {
    const vertices = Array.from({ length: PART_BYTES }, (_, id) => `${id} town${id}\n`).join('');
    await assertSameInParts(`${vertices}#\n0 1\n1 2\n`);
    await assertSameInParts(vertices);
    assert.ok((await assertSameInParts(lines(([u, v]) => `${u % 20} town${v}`))) < E / 2);
  });

  it('finds a footer wherever a part ends', async () => {
    for (let rows = 244; rows < 256; rows++)
      for (const footer of ['Total,,9\n\nSource: a survey of roads\n', `(${rows} rows)`])
        await assertSameInParts(`from,to,cost\n${'aa,bb,12345\n'.repeat(rows)}${footer}`);
  });

  it('takes gzip, any line end and any encoding', async () => {
    const text = `${files['an edge list']}\nZürich 1 2\n${files['an edge list']}\nZürich 2 2`;
    const saved = [gzipSync(text), text.replaceAll('\n', '\r\n'), text.replaceAll('\n', '\r')];
    for (const file of [...saved, Buffer.from(text, 'latin1'), Buffer.from(`\ufeff${text}`, 'utf16le')])
      assert.ok((await assertSameInParts(file)) < E / 2);
  });

  it('reads the other formats whole', async () => {
    for (const { text } of SAMPLES) await assertSameInParts(text);
    await assertSameInParts(JSON.stringify(edges, null, 1));
    await assertSameInParts(neighbours((u) => Array.from({ length: V }, (_, v) => Math.abs(u - 1 - v) % 3).join(' ')));
  });

  it('gives the line of a fault, however far down', async () => {
    const good = lines((edge) => edge.join(' '));
    for (const [bad, message] of [
      ['1 2 far', /"far"/],
      ['1', /two vertices/],
      ['1 2\0', /binary/],
    ] as const) {
      const scanning = scanGraph(opener(Buffer.from(`${good}\r\n${bad}\n${good}`)), {}, PART_BYTES);
      await assert.rejects(scanning, (error) => message.test(error.message) && error.place.line === E + 1);
    }
    await assert.rejects(scanGraph(opener(gzipSync(good).subarray(0, -20)), {}, PART_BYTES), /cut short/);
  });

  it('notices a file that changes between the two readings', async () => {
    const bytes = Buffer.from(files['an edge list']);
    const scanned = await scanGraph(opener(bytes), {}, PART_BYTES);
    bytes.write('7', bytes.indexOf('.5', 5000) + 1);
    await assert.rejects(edgesOf(scanned.batches()), /changed while it was being read/);
  });

  it('pairs edges alike in shares, and past the size at which order matters', async () => {
    const listed = async function* () {
      yield {
        sources: Int32Array.from(both, ([u]) => u),
        targets: Int32Array.from(both, ([, v]) => v),
        weights: Float64Array.from(both, ([, , w]) => w),
      };
    };
    const kept = async (...how) => (await edgesOf((await findRepeats(listed, ...how)).without(listed()))).edges;
    assert.deepEqual(
      await kept(both.length, 100),
      both.filter((_, i) => i % 2 === 0),
    );
    assert.deepEqual(
      await kept(1e9),
      both.filter(([u, v]) => u < v),
    );
  });
});
