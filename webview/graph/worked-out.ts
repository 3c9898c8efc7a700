import type { Interval } from '../../src/engine/trace/interval';
import { captioned } from '../base/caption';
import { fill, h, refill } from '../base/dom';
import { coalesced, send } from '../base/host';
import type { Figure } from '../base/surface';
import { button, iconButton } from '../base/toolkit';
import type { Actions } from '../explorer/actions';
import type { Model } from '../explorer/model';
import { GraphCanvas } from './graph-canvas';

const PLAY_MILLISECONDS = 8000;
const TICK_MILLISECONDS = 50;

/** The graph that Bob draws from the trace alone, as the accesses go by. */
export class WorkedOutView {
  readonly element: HTMLElement;
  readonly player = h('div', { class: 'row tight player', role: 'group', 'aria-label': 'Play the trace' });
  readonly explanation = h('div', { class: 'row lesson' });

  private readonly canvas: GraphCanvas;
  private readonly score = h('strong', { class: 'score' }, 'Bob is at work…');
  private readonly caveat = h('span', { class: 'muted' });
  private readonly slider: HTMLInputElement;
  /** The time in which there is something to see. */
  private span: Interval;
  private summary = '';
  private timer?: number;

  constructor(
    private readonly model: Model,
    private readonly actions: Actions,
  ) {
    this.span = [0, model.summary.length];
    this.canvas = new GraphCanvas(model, 0, 'The graph that Bob has worked out');
    this.element = h(
      'div',
      { class: 'side worked-out' },
      h('p', { class: 'side-title' }, this.score),
      this.canvas.element,
    );
    const oninput = (): void => {
      this.pause();
      model.update({ playhead: this.slider.valueAsNumber });
    };
    const title = 'How many accesses Bob has seen';
    this.slider = h('input', { type: 'range', min: 0, max: model.summary.length, title, 'aria-label': title, oninput });
    model.watch(['playhead', 'layout', 'workOut'], this.refresh);
    model.watch(['workOut'], () => this.pause());
    model.signal.addEventListener('abort', () => clearInterval(this.timer));
    this.pause();
    send(this.begin());
  }

  async figure(): Promise<Figure> {
    const title = `What Bob can work out from the trace of ${this.model.summary.sides[0].name}`;
    return captioned(await this.canvas.figure(), title, [
      this.score.textContent,
      this.summary,
      this.caveat.textContent,
    ]);
  }

  private async begin(): Promise<void> {
    const { model, actions } = this;
    const { summary, span, byBlock } = await model.ask.workedOut(0);
    const title = 'With one vertex in each block, every access names a vertex.';
    const closer =
      byBlock && actions.algorithm && button('Run with B = 1', () => actions.runWith({ block: 1 }), { title });
    this.summary = summary;
    fill(this.explanation, h('p', {}, summary, ' ', this.caveat), closer);
    if (span) this.span = span;
    if (span && model.view.playhead === undefined && !document.body.classList.contains('vscode-reduce-motion'))
      this.play();
    this.refresh();
  }

  private readonly refresh = coalesced(async () => {
    const { model } = this;
    const { playhead = model.summary.length, layout, workOut } = model.view;
    if (!workOut) return;
    this.slider.valueAsNumber = playhead;
    const [key, drawing] = [{ layout, bob: true }, this.canvas.painted?.drawing];
    const painted =
      drawing?.key.layout === layout
        ? { drawing, styles: await model.ask.paint(0, key, playhead) }
        : await model.ask.draw(0, key, playhead);
    this.caveat.textContent = painted.drawing.caveat ?? '';
    this.canvas.element.classList.toggle('empty', painted.drawing.vertices.length === 0);
    // Most accesses teach him nothing, and drawing a large graph takes time.
    if (painted.drawing !== drawing || painted.styles.title !== this.score.textContent) this.canvas.show(painted);
    this.score.textContent = painted.styles.title;
  });

  private play(): void {
    const { model } = this;
    const [first, last] = this.span;
    const { playhead = last } = model.view;
    const [from, began] = [playhead >= last ? first : Math.max(first, playhead), performance.now()];
    const tick = (): void => {
      const now = from + ((last - first) * (performance.now() - began)) / PLAY_MILLISECONDS;
      model.update({ playhead: now < last ? Math.floor(now) : model.summary.length });
      if (now >= last) this.pause();
    };
    this.timer = window.setInterval(tick, TICK_MILLISECONDS);
    this.showButton('pause', 'Pause', () => this.pause());
    tick();
  }

  private pause(): void {
    if (this.timer === undefined && this.player.firstChild) return;
    clearInterval(this.timer);
    this.timer = undefined;
    this.showButton('play', 'Play the trace', () => this.play());
  }

  /** The slider stays in place, or a drag that pauses the play would be cut short. */
  private showButton(icon: 'play' | 'pause', name: string, onclick: () => void): void {
    if (!this.player.firstChild) this.player.append(h('span', { class: 'row' }), this.slider);
    refill(this.player.children[0], iconButton(icon, name, onclick, 'replay'));
  }
}
