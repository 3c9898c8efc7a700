import { basename } from 'node:path';
import { UserError } from '../../engine/base/errors';
import { about } from '../../engine/base/file-error';
import { counted } from '../../engine/base/wording';
import { runJob } from '../../engine/jobs/run-job';
import { deleteGraph, GraphNotFound } from '../../engine/stored/delete';
import { describeStored, storedAsJson } from '../../engine/stored/describe';
import { usualOgraphName } from '../../engine/stored/ograph';
import { wholeNumber } from '../arguments';
import { hostOf } from '../shell';
import { fileSource } from '../subjects';
import { aligned } from '../terminal';
import { expectWords, type Command } from './command';

const USAGE = 'upload <file> --store file:DIR|s3://BUCKET/PREFIX [--to NAME.ograph]';

export const uploadCommand: Command = async (words, flags, shell) => {
  const { terminal } = shell;
  expectWords(words, 1, 1, USAGE);
  const [path = ''] = words;
  const { store, to = usualOgraphName(basename(path)) } = flags;
  if (store === undefined) throw new UserError(`An upload needs a store. Usage: oblivious ${USAGE}.`);
  for (const name of ['class', 'shortcuts', 'trim'] as const)
    if (flags[name] !== undefined) terminal.note(`--${name} is not stored. Give it to each run.`);

  const options = {
    block: wholeNumber(flags, 'block'),
    memory: wholeNumber(flags, 'memory'),
    padVertices: wholeNumber(flags, 'pad-vertices'),
    padEdges: wholeNumber(flags, 'pad-edges'),
    padNames: wholeNumber(flags, 'pad-names', 1),
  };
  const job = { kind: 'upload', graph: fileSource(path, flags), store, to, options } as const;
  const { description } = await runJob(job, hostOf(shell));
  if (flags.json) terminal.printJson({ file: to, ...storedAsJson(description) });
  else {
    const facts = describeStored(description);
    const rows = [
      ['Input', facts.input],
      ['Read as', facts.reading],
      ['Public', facts.parameters],
      ['Place', facts.place],
      ['Size', facts.size],
    ];
    const advice = `${to} holds the only key. Without it the graph is lost. Keep it out of version control.`;
    terminal.print(`Uploaded ${path}`, '', ...aligned(rows), '', advice);
  }
  return 0;
};

export const deleteCommand: Command = async (words, flags, shell) => {
  const { terminal } = shell;
  expectWords(words, 1, 1, 'delete <graph.ograph>');
  const [path = ''] = words;
  const deleting = (): ReturnType<typeof deleteGraph> =>
    deleteGraph(path, { force: flags.force, onWait: hostOf(shell).onWait }).catch((error: unknown) => {
      throw error instanceof GraphNotFound ? new UserError(`${error.message} To give it up, add --force.`) : error;
    });
  const { place, objects, notes } = await about(path, deleting);
  for (const note of notes) terminal.note(note, { file: path });
  if (flags.json) terminal.printJson({ file: path, place: place ?? null, objects });
  else terminal.print(`Deleted ${path}${objects > 0 ? `, and ${counted(objects, 'object')} at ${place}` : ''}`);
  return 0;
};
