import * as vscode from 'vscode';
import { explain, pathOf } from '../../engine/trace/round-names';
import { counted } from '../../engine/base/wording';
import type { Explorer } from '../panels/explorer';
import type { Explorers } from '../panels/explorers';
import type { SideInfo } from '../../protocol/run-summary';
import { ignoreObsolete } from '../../protocol/rpc';
import { inMarkdown } from '../escape';

const SHOW = 'oblivious.showRound';
const RERUN = 'oblivious.rerun';

function link(text: string, command: string, ...args: unknown[]): string {
  const query = encodeURIComponent(JSON.stringify(args)).replace(
    /[()]/g,
    (bracket) => `%${bracket.charCodeAt(0).toString(16)}`,
  );
  return `[${text}](command:${command}?${query})`;
}

function aboutRun({ headline, facts }: SideInfo, explorer: Explorer): string[] {
  const lines = [facts.input, facts.parameters, facts.cost, facts.method && `Method: ${facts.method}`, facts.usage]
    .filter((line) => line !== undefined)
    .map(inMarkdown)
    .join('  \n');
  return [
    `**${inMarkdown(explorer.panel.title)}:** ${inMarkdown(headline)}`,
    lines,
    link('Show the trace', SHOW, explorer.uri, -1),
  ];
}

function aboutRound({ rounds }: SideInfo, round: number, explorer: Explorer): string[] {
  const found = rounds[round];
  if (!found) return [];
  const { name, reads, writes } = found;
  return [
    `Taken in **${inMarkdown(pathOf(rounds, round))}**: ${counted(reads, 'read')}, ${counted(writes, 'write')}.  \n${inMarkdown(explain(name))}`,
    link('Show in trace', SHOW, explorer.uri, round),
  ];
}

async function paragraphsAt(explorer: Explorer, { line, character }: vscode.Position): Promise<string[]> {
  const { status } = explorer.runner;
  const side = explorer.summary?.sides[0];
  if (status.kind === 'stale')
    return [`The file has changed since its last run. ${link('Run again', RERUN, explorer.uri)}`];
  if (status.kind !== 'done' || !side?.graph) return [];
  const position = { line: line + 1, column: character + 1 };
  const caveat = side.caveat === undefined ? [] : [`*${inMarkdown(side.caveat)}*`];
  if (await explorer.runner.engine.isLeftOut(position)) return ['**This edge was left out of the run.**', ...caveat];
  const item = await explorer.runner.engine.itemAt(position);
  if (!item) return aboutRun(side, explorer).toSpliced(1, 0, ...caveat);
  const { title, text, round } = await explorer.runner.engine.describe(0, item);
  const source =
    round === undefined ? [link('Show the trace', SHOW, explorer.uri, -1)] : aboutRound(side, round, explorer);
  return [`**${inMarkdown(title)}**  \n${inMarkdown(text)}`, ...caveat, ...source];
}

export function registerHover(explorers: Explorers): vscode.Disposable {
  const runOf = (uri: string): Explorer | undefined => explorers.runOf(vscode.Uri.parse(uri));
  return vscode.Disposable.from(
    vscode.languages.registerHoverProvider('*', {
      async provideHover(document, position) {
        const explorer = explorers.runOf(document.uri);
        const paragraphs = explorer && (await paragraphsAt(explorer, position).catch(ignoreObsolete));
        if (!paragraphs?.length) return undefined;
        const markdown = new vscode.MarkdownString(paragraphs.join('\n\n'));
        markdown.isTrusted = { enabledCommands: [SHOW, RERUN] };
        return new vscode.Hover(markdown);
      },
    }),
    vscode.commands.registerCommand(RERUN, (uri: string) => runOf(uri)?.run()),
    vscode.commands.registerCommand(SHOW, (uri: string, round: number) => {
      runOf(uri)?.panel.reveal(undefined, true);
      if (round >= 0) runOf(uri)?.tell((page) => page.zoomToRound(round));
    }),
  );
}
