import type { Status } from '../../src/protocol/panel';
import { fill, h } from './dom';
import { button } from './toolkit';
import { fileName } from './file-name';

interface Actions {
  run(): void;
  cancel(): void;
  revealProblem?(): void;
  trust?(): void;
}

export const MANAGE_TRUST = 'Manage Workspace Trust';

/** Says that a run is under way, was cancelled, failed or is out of date, and offers the next step. */
export class StatusBanner {
  readonly element = h('div', { hidden: true });
  private readonly text = h('span', { class: 'message' });
  private readonly bar = h('progress', { max: 1, 'aria-label': 'Progress' });
  private kind?: Status['kind'];

  constructor(private readonly actions: Actions) {}

  show(status: Status): void {
    document.body.dataset.status = status.kind;
    this.text.textContent = messageFor(status);
    if (status.kind === 'running' && status.done !== undefined) this.bar.value = status.done;
    else this.bar.removeAttribute('value');
    // The button must not be replaced under the pointer at each step of progress.
    if (status.kind === this.kind && status.kind === 'running') return;
    this.kind = status.kind;

    const { run, cancel, revealProblem, trust } = this.actions;
    const running = status.kind === 'running';
    this.element.hidden = status.kind === 'done';
    this.element.className = `banner status ${status.kind}`;
    if (status.kind === 'done') return fill(this.element);
    this.element.setAttribute('role', status.kind === 'failed' ? 'alert' : running ? 'group' : 'status');
    fill(
      this.element,
      this.text,
      status.kind === 'failed' && status.place && revealProblem && button('Go to line', revealProblem),
      status.kind === 'failed' && status.lacksTrust && trust && button(MANAGE_TRUST, trust, { primary: true }),
      running ? button('Cancel', cancel) : button('Run again', run),
      running && this.bar,
    );
  }
}

function messageFor(status: Status): string {
  switch (status.kind) {
    case 'running':
      return status.message;
    case 'failed':
      return status.place
        ? `Line ${status.place.line}${status.place.file ? ` of ${fileName(status.place.file)}` : ''}: ${status.message}`
        : status.message;
    case 'cancelled':
      return 'Cancelled.';
    case 'waiting':
      return 'The server of a stored graph is contacted only when you ask.';
    case 'stale':
      return 'Stale: a file has changed since this run.';
    case 'done':
      return '';
  }
}
