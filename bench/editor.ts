/** From a command to its pictures, in a real VS Code. */
import { setTimeout as sleep } from 'node:timers/promises';
import { readGraph } from '../src/engine/formats/read';
import { asEdgeList } from '../src/engine/formats/write';
import { drawnAt, inEditor } from './clocked-editor';
import { checkWeight, graphOf, mediumGraph } from './inputs';
import { atMost, median, type Benchmark } from './measure';

export const commandToPicture: Benchmark = () => {
  const medium = mediumGraph();
  const files = { 'medium.txt': medium.text, 'large.txt': asEdgeList(graphOf(15_000, 60_000)) };
  return inEditor({ files }, async (editor) => {
    /** The seconds until both pictures are there, in new panels and when each is used again. */
    async function seconds(file: keyof typeof files): Promise<{ fresh: number[]; again: number[] }> {
      const [fresh, again]: number[][] = [[], []];
      for (let i = 0; i < 7; i++) {
        await editor.startOver(file);
        for (const times of [fresh, again]) {
          await sleep(2000);
          await editor.command('Oblivious: Run Oblivious MST');
          // Polling meanwhile would compete for the processor.
          await sleep(file === 'large.txt' ? 4000 : 2500);
          const panel = await editor.panel('body[data-status="done"] main:has([data-plotted]):has([data-vertices])');
          checkWeight(await panel.locator('.headline').innerText(), readGraph(files[file]).graph);
          times.push(((await drawnAt(panel)) - (await editor.page.evaluate<number>('clock.enter'))) / 1000);
        }
      }
      return { fresh, again };
    }
    const [{ fresh, again }, large] = [await seconds('medium.txt'), await seconds('large.txt')];
    return [
      atMost(`In the editor, from the command to both pictures in a new panel: ${medium.name}`, median(fresh), 1, 's'),
      { work: 'The first of them, in a browser that has never shown a webview', measured: `${fresh[0].toFixed(2)} s` },
      atMost('In a panel that is open', median(again), 1, 's'),
      atMost('In a new panel: 60,000 edges', median(large.fresh), 3, 's'),
    ];
  });
};
