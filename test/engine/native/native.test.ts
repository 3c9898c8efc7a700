import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { align } from '../../../src/engine/native/align';
import { requireLinux } from '../../../src/engine/native/build-tools';
import { countsOf } from '../../../src/engine/native/compare';
import { inputsLike } from '../../../src/engine/native/inputs';
import { picture } from '../../../src/engine/native/picture';
import { plainName } from '../../../src/engine/native/symbols';
import { Random } from '../../../src/engine/random/random';
import { decodeTrace } from '../../../src/engine/trace/otrace';
import { Kind } from '../../../src/engine/trace/recording';

describe('native programs', () => {
  it('point to WSL or a remote window on other systems', () => {
    assert.throws(() => requireLinux({ platform: 'win32', arch: 'x64' }), /needs Linux on x86-64.*WSL/);
    assert.throws(() => requireLinux({ platform: 'darwin', arch: 'arm64' }), /remote window/);
  });

  it('have functions with plain names', () => {
    for (const [signature, name] of [
      ['sort.constprop.0', 'sort'],
      ['void ns::sort<std::pair<int, int> >(int*, bool (*)(int, int)) [clone .isra.0]', 'ns::sort'],
      ['(anonymous namespace)::Table::find(unsigned long) const', 'Table::find'],
      ['bool Less::operator()<int>(int, int) const', 'Less::operator()'],
      ['bool operator< <int>(Key<int> const&, Key<int> const&)', 'operator<'],
      ['operator new(unsigned long)', 'operator new'],
      ['oram::Tree<T>::read', 'oram::Tree::read'],
      ['<oram::Tree as oram::Store>::read', '<oram::Tree as oram::Store>::read'],
    ])
      assert.equal(plainName(signature), name);
  });

  it('find their footing after a branch, and count no wait as a read', () => {
    const sites = [0, 1, 2, 3, 4].map((address) => ({ address, object: '', offset: 0, function: 'f' }));
    const regions = [{ key: 'stack', name: 'stack', base: 0 }];
    const recording = (...steps: number[][]) => {
      const all = [[0, Kind.call, 1], ...steps, [3, Kind.store, 0], [4, Kind.return, 0]];
      const records = Uint32Array.from(all.flatMap(([site, kind, value]) => [8 * site + kind, 0, value]));
      return { function: 'f', records, sites, regions, threads: false };
    };
    const short = recording([1, Kind.branch, 3]);
    const long = recording([1, Kind.branch, 2], [2, Kind.load, 0], [2, Kind.load, 64]);
    const alignment = align(short, long, 64);
    assert.deepEqual(alignment.stretches, [[1, 2, 1, 4]]);
    const rounds = picture([short, long], 64, alignment).map(({ trace }) => trace.rounds[0]);
    assert.deepEqual(
      rounds.map(({ end, reads, writes }) => [end, reads, writes]),
      [
        [5, 2, 1],
        [5, 4, 1],
      ],
    );
  });

  for (const [text, kind, shape] of [
    ['17 250 -3\n', /decimal text$/, /^[1-9]\d [12]\d\d -\d\n$/],
    ['3\n10 20 30\n', /public count$/, /^3\n\d\d \d\d \d\d\n$/],
    ['00ff17a0\n', /hexadecimal text$/, /^[\da-f]{8}\n$/],
    ['key=Ab1\n', /for text$/, /^[a-z]{3}=[A-Z][a-z]\d\n$/],
    ['\0\x01\xff\x07', /bytes$/, /^.{4}$/s],
  ] as const) {
    it(`get other inputs of the same length and kind as ${JSON.stringify(text)}`, () => {
      const { others, origin } = inputsLike({ name: 'own', bytes: Buffer.from(text, 'latin1') }, new Random(1));
      const texts = others.map(({ bytes }) => Buffer.from(bytes).toString('latin1'));
      assert.match(origin, kind);
      for (const other of texts) assert.match(other, shape);
      assert.ok(new Set(texts).size >= 6 && !texts.includes(text));
    });
  }
});

describe('a saved trace of format version 2', () => {
  const bytes = readFileSync(join(__dirname, '../../fixtures/version-2.otrace'));

  it('still opens', () => {
    const { algorithm, parameters, trace, recording } = decodeTrace(bytes);
    assert.deepEqual([algorithm, parameters], ['cases', { function: 'library', block: 64, inputBytes: 128 }]);
    assert.deepEqual(recording && countsOf(recording), { loads: 1549, stores: 783, branches: 785, calls: 175 });
    assert.equal(trace.digest, '09b2a2b278932477f806742d991dcdadad06e8cffde9df1dba62c7ac3198eaa3');
  });

  it('that is damaged gets a clear message', () => {
    const body = gunzipSync(bytes.subarray(8)).toString('latin1');
    for (const [from, to, message] of [
      ['"records":', '"records":9', /more or fewer records/],
      ['"regions":[', '"regions":[],"other":[', /refers to nothing/],
      ['"sites"', '"other"', /lacks a field/],
      ['"block":64', '"block":1', /do not match its digest/],
    ] as const) {
      const damaged = Buffer.concat([bytes.subarray(0, 8), gzipSync(Buffer.from(body.replace(from, to), 'latin1'))]);
      assert.throws(() => decodeTrace(damaged), message);
    }
  });
});
