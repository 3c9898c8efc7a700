/** The text of instructions, which says what a place is where no line does. */
import { outputOf } from './programs';

/** How many bytes one call of objdump covers. Data among the code can put it out of step, so it starts afresh for the rest. */
const STRETCH = 8192;
const LONGEST_INSTRUCTION = 15;

/** By their offsets in the object. */
export async function disassemble(object: string, offsets: readonly number[]): Promise<Map<number, string>> {
  const texts = new Map<number, string>();
  for (const start of offsets.toSorted((a, b) => a - b)) {
    if (texts.has(start)) continue;
    const last = offsets.reduce((most, offset) => (offset > most && offset < start + STRETCH ? offset : most), start);
    const range = [`--start-address=${start}`, `--stop-address=${last + LONGEST_INSTRUCTION}`];
    const listing = await outputOf('objdump', ['--disassemble', '--no-show-raw-insn', ...range, object]);
    for (const [, offset, text] of listing.matchAll(/^ *([0-9a-f]+):\t([^#<\n]+)/gm))
      if (parseInt(offset, 16) <= last) texts.set(parseInt(offset, 16), text.trim().replace(/\s+/g, ' '));
  }
  return texts;
}
