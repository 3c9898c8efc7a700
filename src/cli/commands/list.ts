import { CATALOG } from '../../engine/catalog/catalog';
import { aligned } from '../terminal';
import { expectWords, type Command } from './command';

export const listCommand: Command = async (words, flags, { terminal }) => {
  expectWords(words, 0, 0, 'list');
  if (flags.json)
    terminal.printJson({
      algorithms: CATALOG.map(({ name, title, nature, summary }) => ({ name, title, nature, summary })),
    });
  else terminal.print(...aligned(CATALOG.map(({ name, nature, summary }) => [name, nature, summary])));
  return 0;
};
