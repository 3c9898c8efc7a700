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
import { againstScipy, analytics } from './scipy';
import { hundredMillion, storedAnalytics, storedGraphs } from './stored';

const BENCHMARKS: Record<string, Benchmark> = {
  ...ENGINE_BENCHMARKS,
  counts,
  analysis,
  cli: commandLine,
  scipy: againstScipy,
  analytics,
  stored: storedGraphs,
  layout,
  native,
  editor: commandToPicture,
  trace: longTrace,
  rounds: longAlgorithm,
};

/** These run only when they are named. */
const LONG: Record<string, Benchmark> = { 'stored-analytics': storedAnalytics, 'hundred-million': hundredMillion };

script(async () => {
  const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
  const all = { ...BENCHMARKS, ...LONG };
  if (!chosen.every((name) => name in all)) throw new Error(`The benchmarks are: ${Object.keys(all).join(', ')}.`);
  console.log(
    `${cpus().length} × ${cpus()[0].model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}\n`,
  );
  console.log('| Work | Measured | Target |\n| --- | --- | --- |');
  for (const name of chosen) {
    for (const { work, measured, target } of await all[name]()) {
      console.log(`| ${work} | ${measured} | ${target ? `${target.text}${target.met ? '' : ', **missed**'}` : ''} |`);
    }
  }
});
