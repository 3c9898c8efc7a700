import { count, counted } from '../../engine/base/wording';
import { bobsViewOf, reconstruct } from '../../engine/leaks/reconstruct/reconstruct';
import { decodeTrace } from '../../engine/trace/otrace';
import { about, readBytes } from '../files';
import { aligned, print, printJson } from '../terminal';
import { expectWords, type Command } from './command';

const SHOWN_EDGES = 40;

export const reconstructCommand: Command = async (words, flags) => {
  expectWords(words, 1, 1, 'reconstruct <run.otrace>');
  const [path = ''] = words;
  const view = await about(path, async () => bobsViewOf(decodeTrace(await readBytes(path))));
  const { naming, edges, summary } = await about(path, async () => reconstruct(view));
  const ofBlocks = naming === 'block';
  if (flags.json) {
    const pairs = edges.map(([u, v]) => [u, v]);
    const { algorithm, vertices } = view;
    printJson({ algorithm, vertices, edges: ofBlocks ? [] : pairs, ...(ofBlocks && { blockEdges: pairs }), summary });
    return 0;
  }
  print(summary);
  if (edges.length === 0) return 0;
  const end = ofBlocks ? 'block' : 'vertex';
  const rows = edges.slice(0, SHOWN_EDGES).map(([u, v, time]) => [String(u), String(v), count(time)]);
  print('', ...aligned([[end, end, 'accesses seen'], ...rows], '  '));
  if (rows.length < edges.length)
    print(`  and ${counted(edges.length - rows.length, 'more edge')}; --json gives them all`);
  return 0;
};
