import assert from 'node:assert/strict';
import { clean as cleanInLibrary } from '../../../src/api';
import { clean } from '../../../src/engine/storage/clean';
import { describeWithGateway, usePrefix } from '../../s3/gateway';
import { oblivious } from '../../support/cli';
import { nameOfDeadRun } from './cleaning';
import { useFolder, type Place } from './places';
import { refused } from './runs';

function itListsGraphs(place: Place, runFile: string) {
  const graph = `ograph-${'ab'.repeat(16)}`;
  const kept = [`${graph}/edges.0`, `${graph}/names.0`, 'ograph-notes/edges.0', `deeper/${graph}/edges.0`].sort();
  beforeEach(async () => {
    for (const name of kept) await place.plant(name);
  });

  it('gives their sizes apart from the runs, and never removes them', async () => {
    await place.plant(`${nameOfDeadRun()}/${runFile}`);
    await refused(clean(place.spec, { remove: true, names: [graph] }), /no run named/);
    const { runs, graphs } = await clean(place.spec, { remove: true });
    assert.deepEqual(graphs, [{ name: graph, files: 2, bytes: 16, lastWritten: graphs[0].lastWritten }]);
    assert.deepEqual([runs.length, runs[0].removed, await place.names()], [1, true, kept]);
    assert.deepEqual(await cleanInLibrary(place.spec), []);
  });

  it('shows them in the command', () => {
    const command = (...flags: string[]) => oblivious(['clean', '--store', place.spec, ...flags]).stdout;
    assert.match(command(), /^ograph-\w+ +stored graph +2 files · 16 B · .*\n\nNo leftovers.\n1 stored graph, 16 B/);
    const { runs, graphs } = JSON.parse(command('--json'));
    assert.deepEqual([runs, graphs[0].name, graphs[0].bytes], [[], graph, 16]);
  });
}

describe('cleaning a folder with stored graphs', () => itListsGraphs(useFolder(), '0'));
describeWithGateway('cleaning a bucket with stored graphs', () => itListsGraphs(usePrefix(), '0/0-0.0'));
