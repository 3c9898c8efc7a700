import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { UserError } from '../../engine/base/errors';
import { counted } from '../../engine/base/wording';
import { deleteGraph } from '../../engine/stored/delete';
import { describeStored } from '../../engine/stored/describe';
import { objectCount, storedBytes } from '../../engine/stored/layout';
import { isStoredGraph, placeOf, usualOgraphName } from '../../engine/stored/ograph';
import { upload } from '../../engine/stored/upload';
import { wholeNumber } from '../arguments';
import { about } from '../files';
import { parent } from '../parent';
import { aligned, located, print, printJson, showProgress, warn } from '../terminal';
import { expectWords, type Command } from './command';

const USAGE = 'upload <file> --store file:DIR|s3://BUCKET/PREFIX [--to NAME.ograph]';

export const uploadCommand: Command = async (words, flags) => {
  expectWords(words, 1, 1, USAGE);
  const [path = ''] = words;
  const { store, to = usualOgraphName(basename(path)) } = flags;
  if (store === undefined) throw new UserError(`An upload needs a store. Usage: oblivious ${USAGE}.`);
  if (isStoredGraph(path)) throw new UserError(`${path} is a stored graph already.`);
  const file = path === '-' ? undefined : await about(path, () => stat(path));
  if (!file?.isFile())
    throw new UserError('An upload reads its file twice, so that cannot be standard input, a pipe or a folder.');
  for (const name of ['class', 'shortcuts', 'trim'] as const)
    if (flags[name] !== undefined) warn(located(`note: --${name} is not stored. Give it to each run.`));

  const options = {
    block: wholeNumber(flags, 'block'),
    memory: wholeNumber(flags, 'memory'),
    padVertices: wholeNumber(flags, 'pad-vertices'),
    padEdges: wholeNumber(flags, 'pad-edges'),
    padNames: wholeNumber(flags, 'pad-names', 1),
  };
  const { description, notices } = await upload(
    { open: () => createReadStream(path), bytes: file.size, reading: { ...flags, fileName: path }, store, to, options },
    {
      onProgress: showProgress,
      onWait: parent.onWait,
      onCreated: () => parent.notify.uploading(to),
      reading: (work) => about(path, work),
    },
  );
  for (const { message, line } of notices) warn(located(`note: ${message}`, { file: path, line }));

  const { parameters, graph } = description;
  if (flags.json) {
    const { vertices, edges, format, weightFrom } = graph;
    const size = { objects: objectCount(parameters), bytes: storedBytes(parameters) };
    printJson({
      file: to,
      place: placeOf(description),
      graph: { vertices, edges, format, weightFrom },
      parameters,
      ...size,
    });
  } else {
    const facts = describeStored(description);
    const rows = [
      ['Input', facts.input],
      ['Public', facts.parameters],
      ['Place', facts.place],
      ['Size', facts.size],
    ];
    const advice = `${to} holds the only key. Without it the graph is lost. Keep it out of version control.`;
    print(`Uploaded ${path}`, '', ...aligned(rows), '', advice);
  }
  return 0;
};

export const deleteCommand: Command = async (words, flags) => {
  expectWords(words, 1, 1, 'delete <graph.ograph>');
  const [path = ''] = words;
  if (!isStoredGraph(path)) throw new UserError(`Only a stored graph can be deleted, and ${path} is no .ograph.`);
  const { place, objects, notes } = await about(path, () => deleteGraph(path, { onWait: parent.onWait }));
  for (const note of notes) warn(located(`note: ${note}`, { file: path }));
  if (flags.json) printJson({ file: path, place: place ?? null, objects });
  else print(`Deleted ${path}${objects > 0 ? `, and ${counted(objects, 'object')} at ${place}` : ''}`);
  return 0;
};
