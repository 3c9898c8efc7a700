/** `npm run bench` measures everything, and `npm run bench -- sort mst` just those. It prints a Markdown table. */
import { cpus, totalmem } from 'node:os';
import { script } from '../scripts/editor/programs';
import { analysis } from './analysis';
import { commandLine } from './command-line';
import { counts } from './counts';
import { commandToPicture } from './editor';
import { ENGINE_BENCHMARKS } from './engine';
import { layout } from './layout';
import { longAlgorithm, longTrace } from './long-trace';
import type { Benchmark } from './measure';
import { native } from './native';
import { againstScipy } from './scipy';

const BENCHMARKS: Record<string, Benchmark> = {
  ...ENGINE_BENCHMARKS,
  counts,
  analysis,
  cli: commandLine,
  scipy: againstScipy,
  layout,
  native,
  editor: commandToPicture,
  trace: longTrace,
  rounds: longAlgorithm,
};

script(async () => {
  const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
  if (!chosen.every((name) => name in BENCHMARKS))
    throw new Error(`The benchmarks are: ${Object.keys(BENCHMARKS).join(', ')}.`);
  console.log(
    `${cpus().length} × ${cpus()[0].model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}\n`,
  );
  console.log('| Work | Measured | Target |\n| --- | --- | --- |');
  for (const name of chosen) {
    for (const { work, measured, target } of await BENCHMARKS[name]()) {
      console.log(`| ${work} | ${measured} | ${target ? `${target.text}${target.met ? '' : ', **missed**'}` : ''} |`);
    }
  }
});
