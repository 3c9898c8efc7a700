import * as vscode from 'vscode';
import { freshSeed } from '../../engine/random/random';
import type { Shape } from '../../engine/random/shapes';
import { count } from '../../engine/base/wording';
import { EngineProcess } from '../engine-process';

/** An untitled buffer must stay below the size at which VS Code stops showing a document to extensions. */
const MAX_VERTICES = 500_000;
const MAX_EDGES = 1_500_000;

const SHAPES: readonly { label: Shape; description: string; anyEdges?: true }[] = [
  { label: 'random', description: 'connected, if it has enough edges', anyEdges: true },
  { label: 'biconnected', description: 'a cycle with random chords', anyEdges: true },
  { label: 'planar', description: 'a grid with random diagonals' },
  { label: 'grid', description: 'as nearly square as can be' },
  { label: 'tree', description: 'each vertex hangs from a random earlier one' },
];

async function askNumber(what: string, suggestion: number, least: number, most: number): Promise<number | undefined> {
  const parse = (text: string): number => Number(text.replace(/[\s,_]/g, ''));
  const answer = await vscode.window.showInputBox({
    title: 'New Random Graph',
    prompt: `How many ${what}?`,
    value: String(suggestion),
    validateInput: (text) =>
      Number.isInteger(parse(text)) && parse(text) >= least && parse(text) <= most
        ? undefined
        : `Enter a whole number from ${count(least)} to ${count(most)}.`,
  });
  return answer === undefined ? undefined : parse(answer);
}

export async function newRandomGraph(): Promise<void> {
  const shape = await vscode.window.showQuickPick(SHAPES, { title: 'New Random Graph', placeHolder: 'Which kind?' });
  const vertices = shape && (await askNumber('vertices', 30, 3, MAX_VERTICES));
  if (!shape || !vertices) return;
  const fewest = shape.label === 'biconnected' ? vertices : 1;
  const edges = shape.anyEdges && (await askNumber('edges', 2 * vertices, fewest, MAX_EDGES));
  if (shape.anyEdges && !edges) return;
  const content = await EngineProcess.once((engine) =>
    engine.generate({ shape: shape.label, vertices, edges }, freshSeed()),
  );
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content, language: 'graph-lines' }));
}
