/** What a panel's dialogs and its links to the editor need of it. */
import type * as vscode from 'vscode';
import type { Place } from '../../engine/base/errors';
import type { PanelJob } from '../../protocol/job';
import type { ExplorerPage } from '../../protocol/panel';
import type { Remote } from '../../protocol/rpc';
import type { RunSummary } from '../../protocol/run-summary';
import type { Choices } from '../decisions/choices';
import type { Room } from '../decisions/placing';
import type { Runner } from './runner';

export interface ExplorerState {
  readonly panel: vscode.WebviewPanel;
  readonly page: Remote<ExplorerPage>;
  readonly runner: Runner;
  readonly job: PanelJob;
  readonly summary?: RunSummary;
  /** The file of the first side. */
  readonly uri: string;
  /** The URIs of the user's code that the run depends on. */
  readonly codeFiles: readonly string[];
  /** Where the error or the leak is, with `file` as a URI. */
  readonly problem?: Place;
  /** What the last click in the picture selected in the editor. */
  revealed?: vscode.Range;
  /** The engine knows a user's code by its paths. */
  uriOf(file?: string): string;
  run(job?: PanelJob): void;
}

/** Shows a job in the panel that is there for it, or else in a new one. `workOut` is as in `Setup`. */
export type OpenJob = (job: PanelJob, room?: Room, workOut?: boolean) => void;

/** What a panel needs of all the others. */
export interface Panels {
  readonly open: OpenJob;
  readonly choices: Choices;
  /** The latest first. */
  viewedGraphs(): Promise<vscode.Uri[]>;
}
