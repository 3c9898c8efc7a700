import { explain, pathOf } from '../../src/engine/trace/round-names';
import { accessCount, type Round } from '../../src/engine/trace/trace';
import { count, counted } from '../../src/engine/base/wording';
import { h } from '../base/dom';
import { coalesced } from '../base/host';
import { contains, paint, type Box, type Figure, type Point } from '../base/surface';
import { hideTooltip, showTooltip } from '../base/tooltip';
import { namesOfOps } from '../base/terms';
import type { Model } from '../explorer/model';
import { drawTrace, projectionOf, type Sheet, type TracePicture } from './draw-trace';
import { flamesIn, Projection, regionsOf, type Regions } from './geometry';
import { describeAccess, lineOf } from './inspector';
import { plotsFor, sheetOf } from './sheets';

const CLICK_SLOP = 4;
const EXPORT_SIZE = { width: 1400, height: 800 };

/** One side's trace on a canvas, and what the pointer does there. Both sides share one model, which locks them together. */
export class TraceCanvas {
  readonly element: HTMLCanvasElement;
  detail?: Sheet;
  overview?: Sheet;
  /** Of the selected access. */
  address?: number;
  private marquee?: Box;
  private pointer?: PointerEvent;

  constructor(
    private readonly model: Model,
    private readonly side: number,
    onkeydown: (event: KeyboardEvent) => void,
    private readonly clickedAccess: (time: number) => void,
  ) {
    const { name, totals } = model.summary.sides[side];
    const accesses = accessCount(totals);
    this.element = h('canvas', {
      tabindex: 0,
      role: 'application',
      'aria-label': `Trace of ${name}: ${counted(accesses, 'access', 'accesses')}. Plus and minus zoom, the arrows pan, brackets select rounds, and comma and full stop select accesses.`,
      onkeydown,
      onpointerdown: (event: PointerEvent) => this.press(event),
      onpointermove: (event: PointerEvent) => this.hover(event.buttons ? undefined : event),
      onpointerleave: () => this.hover(undefined),
      ondblclick: (event: MouseEvent) => this.doubleClick(event),
    });
    this.element.addEventListener('wheel', (event) => this.wheel(event), { passive: false });
  }

  get regions(): Regions {
    const { clientWidth, clientHeight } = this.element;
    const flameRows = clientHeight < 200 ? 2 : clientHeight < 260 || this.model.summary.sides.length > 1 ? 3 : 4;
    return regionsOf(clientWidth, clientHeight, flameRows);
  }

  /** What is in view, plotted afresh at a size that does not depend on the panel's. */
  async figure(): Promise<Figure> {
    const { model, side, rounds, address } = this;
    const { view } = model;
    const regions = regionsOf(EXPORT_SIZE.width, EXPORT_SIZE.height, 4);
    const detail = sheetOf(await plotsFor(model, { time: view.time, addresses: view.addresses }, regions.plot), side);
    const overview = sheetOf(await plotsFor(model, { time: [0, model.summary.length] }, regions.minimap), side);
    const picture = { view, detail, overview, regions, rounds, revealed: this.revealed, address, wholeNames: true };
    return { ...EXPORT_SIZE, draw: (surface) => drawTrace(surface, picture) };
  }

  redraw(): void {
    const { picture, element } = this;
    const size = { width: element.clientWidth, height: element.clientHeight };
    paint(element, { ...size, draw: (surface) => picture && drawTrace(surface, picture) });
  }

  private get revealed(): TracePicture['revealed'] {
    return this.model.summary.sides[this.side].revealed;
  }

  private get rounds(): readonly Round[] {
    return this.model.summary.sides[this.side].rounds;
  }

  private get picture(): TracePicture | undefined {
    const { detail, overview, regions, rounds, address, marquee } = this;
    return (
      detail &&
      overview && {
        view: this.model.view,
        detail,
        overview,
        regions,
        rounds,
        revealed: this.revealed,
        address,
        marquee,
      }
    );
  }

  private roundAt(point: Point): number | undefined {
    const flames = flamesIn(this.rounds, new Projection(this.regions.flame, this.model.view.time));
    return flames.find(({ box }) => contains(box, point))?.round;
  }

  /** A drag pans, or with Shift selects a box; on the minimap it moves the window. A press that stays put is a click. */
  private press(down: PointerEvent): void {
    const { model, element, picture } = this;
    if (!picture || down.button !== 0) return;
    const start = pointOf(down);
    const before = projectionOf(picture);
    const whole = new Projection(picture.regions.minimap, [0, model.summary.length]);
    const onMinimap = contains(whole.box, start);
    let dragged = false;

    const move = (event: PointerEvent): void => {
      const [x, y] = pointOf(event);
      dragged ||= onMinimap || Math.hypot(x - start[0], y - start[1]) > CLICK_SLOP;
      if (!dragged) return;
      if (onMinimap) model.pan(whole.timeAt(x) - (model.view.time[0] + model.view.time[1]) / 2);
      else if (down.shiftKey) {
        this.marquee = {
          x: Math.min(x, start[0]),
          y: Math.min(y, start[1]),
          width: Math.abs(x - start[0]),
          height: Math.abs(y - start[1]),
        };
        this.redraw();
      } else {
        const [later, higher] = [
          before.timeAt(start[0]) - before.timeAt(x),
          before.addressAt(start[1]) - before.addressAt(y),
        ];
        const lowest = Math.max(0, before.addresses[0] + higher);
        const addresses =
          model.view.addresses && ([lowest, lowest + before.addresses[1] - before.addresses[0]] as const);
        model.showTime([before.time[0] + later, before.time[1] + later], addresses);
      }
    };
    const gesture = new AbortController();
    const release = (): void => {
      gesture.abort();
      if (this.marquee) this.zoomToBox(this.marquee, before);
      else if (!dragged) this.click(start, before);
    };
    element.setPointerCapture(down.pointerId);
    element.addEventListener('pointermove', move, gesture);
    element.addEventListener('lostpointercapture', release, gesture);
    move(down);
  }

  private zoomToBox({ x, y, width, height }: Box, view: Projection): void {
    this.marquee = undefined;
    const low = Math.max(0, Math.floor(view.addressAt(y + height)));
    const high = Math.max(low + 1, Math.ceil(view.addressAt(y)));
    // A flat box chooses a time alone.
    this.model.showTime([view.timeAt(x), view.timeAt(x + width)], height > 3 * CLICK_SLOP ? [low, high] : undefined);
  }

  private click(point: Point, view: Projection): void {
    if (!contains(view.box, point)) return this.model.selectRound(this.roundAt(point));
    this.model.selectAccess(view.timeAt(point[0]));
    this.clickedAccess(this.model.view.access ?? 0);
  }

  private doubleClick(event: MouseEvent): void {
    const round = this.roundAt(pointOf(event));
    if (round === undefined) this.model.frame();
    else this.model.zoomToRound(round);
  }

  private wheel(event: WheelEvent): void {
    const { model, picture } = this;
    if (!picture) return;
    event.preventDefault();
    const view = projectionOf(picture);
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) model.pan(view.timeAt(event.deltaX) - view.timeAt(0));
    else model.zoom(Math.exp(-event.deltaY * (event.ctrlKey ? 0.01 : 0.003)), view.timeAt(event.offsetX));
    this.hover(undefined);
  }

  private hover(event: PointerEvent | undefined): void {
    const round = event && this.roundAt(pointOf(event));
    this.pointer = event && contains(this.regions.plot, pointOf(event)) ? event : undefined;
    if (this.pointer) this.explainPointer();
    else if (event && round !== undefined)
      showTooltip(event, ...this.aboutRound(round), explain(this.rounds[round].name));
    else hideTooltip();
  }

  private readonly explainPointer = coalesced(async () => {
    const { model, pointer } = this;
    if (!pointer) return;
    const time = Math.floor(new Projection(this.regions.plot, model.view.time).timeAt(pointer.offsetX));
    const probe = await model.ask.probe(this.side, time);
    const projection = new Projection(this.regions.plot, model.view.time);
    const flag = this.revealed.find(({ at }) => Math.abs(projection.x(at) - pointer.offsetX) <= 5);
    const about = [
      ...(flag ? [`Reveals ${flag.what}: ${flag.value}`] : []),
      ...(probe.round < 0 ? [] : this.aboutRound(probe.round)),
    ];
    if (this.pointer)
      showTooltip(
        this.pointer,
        describeAccess(time, probe),
        lineOf(probe),
        ...about,
        probe.differs && '✗ The other run differs here.',
      );
  });

  private aboutRound(round: number): string[] {
    const { reads, writes } = this.rounds[round];
    const names = namesOfOps(this.model.summary.native);
    return [
      pathOf(this.rounds, round),
      `${count(reads)} ${names.reads} and ${count(writes)} ${names.writes} in this round`,
    ];
  }
}

function pointOf({ offsetX, offsetY }: MouseEvent): Point {
  return [offsetX, offsetY];
}
