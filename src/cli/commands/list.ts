import { CATALOG } from '../../engine/catalog/catalog';
import { aligned, print, printJson } from '../terminal';
import { expectWords, type Command } from './command';

export const listCommand: Command = async (words, flags) => {
  expectWords(words, 0, 0, 'list');
  if (flags.json)
    printJson({ algorithms: CATALOG.map(({ name, title, nature, summary }) => ({ name, title, nature, summary })) });
  else print(...aligned(CATALOG.map(({ name, nature, summary }) => [name, nature, summary])));
  return 0;
};
