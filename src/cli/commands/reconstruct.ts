import { about } from '../../engine/base/file-error';
import { count, counted } from '../../engine/base/wording';
import { runJob } from '../../engine/jobs/run-job';
import { bobsViewOf, reconstruct } from '../../engine/leaks/reconstruct/reconstruct';
import { hostOf } from '../shell';
import { aligned } from '../terminal';
import { expectWords, type Command } from './command';

const SHOWN_EDGES = 40;

export const reconstructCommand: Command = async (words, flags, shell) => {
  const { terminal } = shell;
  expectWords(words, 1, 1, 'reconstruct <run.otrace>');
  const [path = ''] = words;
  const { sides } = await runJob({ kind: 'run', subject: { kind: 'trace', file: path } }, hostOf(shell));
  const view = await about(path, async () => bobsViewOf(sides[0].saved));
  const { naming, edges, summary } = await about(path, async () => reconstruct(view));
  const ofBlocks = naming === 'block';
  if (flags.json) {
    const pairs = edges.map(([u, v]) => [u, v]);
    const { algorithm, vertices } = view;
    terminal.printJson({
      algorithm,
      vertices,
      edges: ofBlocks ? [] : pairs,
      ...(ofBlocks && { blockEdges: pairs }),
      summary,
    });
    return 0;
  }
  terminal.print(summary);
  if (edges.length === 0) return 0;
  const end = ofBlocks ? 'block' : 'vertex';
  const rows = edges.slice(0, SHOWN_EDGES).map(([u, v, time]) => [String(u), String(v), count(time)]);
  terminal.print('', ...aligned([[end, end, 'accesses seen'], ...rows], '  '));
  if (rows.length < edges.length)
    terminal.print(`  and ${counted(edges.length - rows.length, 'more edge')}; --json gives them all`);
  return 0;
};
