import { fitsCloseView, type Item, type Lettering, type PaintedDrawing } from '../../src/protocol/drawing';
import { afterFrame, h, onResize } from '../base/dom';
import { send } from '../base/host';
import { canvasSurface, contains, paint, type Figure, type Point, type Size, type Surface } from '../base/surface';
import { onThemeChange } from '../base/theme';
import type { Model } from '../explorer/model';
import { closeTo, FITTED, maxZoom, MIN_ZOOM, moved, type Camera } from './camera';
import { drawFar, drawNear } from './draw-scene';
import { FarLayer } from './far-layer';
import { drawLabels, labelsOf, type Label } from './labels';
import { NetworkView } from './network';
import { arrange, type Scene, type Some } from './scene';
import { drawSelectionRing } from './selection-ring';

export interface CanvasEvents {
  clicked(item: Item | undefined): void;
  hovered(item: Item | undefined, event: MouseEvent): void;
}

/** With more, vis-network would hold up the panel's first picture, by about 0.2 s for a thousand. */
const SKETCH_ABOVE_EDGES = 300;
/** A click picks a vertex from so many pixels away, however small its dot. */
const REACH = 6;
const EXPORT_SIZES = { small: { width: 900, height: 600 }, large: { width: 1600, height: 1200 } };
const NOTHING: Some = { vertices: [], edges: [] };

/** A drawing on screen, from the whole of it down to names and weights. */
export class GraphCanvas {
  readonly element: HTMLElement;
  painted?: PaintedDrawing;
  private readonly box: HTMLElement;
  private readonly network: NetworkView;
  private readonly far = new FarLayer();
  private camera = FITTED;
  private scene?: Scene;
  private labels: readonly Label[] = [];
  private item?: Item;

  constructor(
    private readonly model: Model,
    private readonly side: number,
    name: string,
    events?: CanvasEvents,
  ) {
    const onpointermove = (event: PointerEvent): void =>
      events?.hovered(event.buttons ? undefined : this.itemAt([event.offsetX, event.offsetY]), event);
    const onpointerleave = (event: PointerEvent): void => events?.hovered(undefined, event);
    this.box = h('div', { role: 'figure', 'aria-label': name, onpointermove, onpointerleave });
    this.element = h('div', { class: 'frame graph' }, this.box);
    this.network = new NetworkView(
      this.box,
      {
        clicked: (point) => events?.clicked(this.itemAt(point)),
        rested: (to, factor) => this.scene && this.look(moved(this.camera, this.scene, to, factor)),
        allowed: (factor) => {
          const [{ zoom }, most] = [this.camera, this.painted ? maxZoom(this.painted.drawing) : 1];
          return Math.max(MIN_ZOOM / zoom, Math.min(most / zoom, factor));
        },
        drawBelow: (context) => this.drawBelow(context),
        // vis-network's own labels would run into each other.
        drawAbove: (context) => isolated(context, (surface) => drawLabels(surface, this.labels)),
      },
      model.signal,
    );
    onResize(this.box, model.signal, () => this.render());
    onThemeChange(() => this.render(), model.signal);
  }

  /** The same drawing at another stage keeps its view. */
  show(painted: PaintedDrawing): void {
    if (painted.drawing !== this.painted?.drawing) [this.camera, this.scene] = [FITTED, undefined];
    this.painted = painted;
    // A gesture ends with a new scene anyway.
    if (!this.scene || !this.network.moving) this.render();
  }

  has({ kind, id }: Item): boolean {
    return this.painted?.drawing[kind === 'edge' ? 'edges' : 'vertices'].includes(id) ?? false;
  }

  /** With `approach`, goes close enough to read the names around it. */
  light(item: Item | undefined, approach = false): void {
    this.item = item;
    const { vertices } = this.lit;
    if (approach && this.painted && vertices.length > 0)
      this.camera = closeTo(this.painted.drawing, this.size, vertices);
    this.render();
  }

  fit(): void {
    this.look(FITTED);
  }

  /** The whole drawing, whatever the zoom on screen. */
  async figure(): Promise<Figure> {
    if (!this.painted) throw new Error('The graph has not been drawn yet.');
    const scene = arrange(
      this.painted,
      EXPORT_SIZES[fitsCloseView(this.painted.drawing) ? 'small' : 'large'],
      FITTED,
      NOTHING,
    );
    return figureOf(scene, labelsOf(scene, letteringAtHand(scene) ?? (await this.askLettering(scene))));
  }

  private get size(): Size {
    return { width: this.box.clientWidth, height: this.box.clientHeight };
  }

  private get lit(): Some {
    const { item, painted } = this;
    if (!item || !painted || !this.has(item)) return NOTHING;
    const { vertices, edges, sources, targets } = painted.drawing;
    if (item.kind === 'vertex') return { vertices: [vertices.indexOf(item.id)], edges: [] };
    const edge = edges.indexOf(item.id);
    return { vertices: [sources[edge], targets[edge]], edges: [edge] };
  }

  private look(camera: Camera): void {
    this.camera = camera;
    this.render();
  }

  private render(): void {
    const { painted, size, camera } = this;
    if (!painted || size.width === 0 || size.height === 0 || this.model.signal.aborted) return;
    const isFirst = !this.box.dataset.vertices;
    const scene = (this.scene = arrange(painted, size, camera, this.lit));
    const lettering = letteringAtHand(scene);
    this.labels = lettering ? labelsOf(scene, lettering) : [];
    this.box.dataset.vertices = String(painted.drawing.vertices.length);
    if (isFirst && scene.near.edges.length > SKETCH_ABOVE_EDGES) return this.sketch(scene);
    this.far.paint(scene, camera);
    this.network.show(scene);
    if (!lettering) send(this.letter(scene));
  }

  /** Shows the picture as it would be exported, until vis-network has taken it in. */
  private sketch(scene: Scene): void {
    const sketch = h('canvas', { class: 'sketch' });
    paint(sketch, figureOf(scene, this.labels));
    this.box.after(sketch);
    afterFrame(() => {
      this.render();
      sketch.remove();
    });
  }

  private askLettering({ drawing, styles, lettered }: Scene): Promise<Lettering> {
    return this.model.ask.letter(this.side, drawing.key, styles.stage, [...lettered.vertices], [...lettered.edges]);
  }

  private async letter(scene: Scene): Promise<void> {
    const lettering = await this.askLettering(scene);
    if (scene !== this.scene || this.model.signal.aborted) return;
    this.labels = labelsOf(scene, lettering);
    this.network.redraw();
  }

  private drawBelow(context: CanvasRenderingContext2D): void {
    const { scene, lit } = this;
    this.far.draw(context, this.network.moving);
    if (scene) isolated(context, (surface) => drawSelectionRing(surface, scene, lit));
  }

  private itemAt(onScreen: Point): Item | undefined {
    if (!this.scene) return undefined;
    const point = this.network.inScene(onScreen);
    const label = this.labels.find(({ box }) => contains(box, point));
    return label?.item ?? vertexNear(this.scene, point) ?? this.network.itemAt(onScreen);
  }
}

function isolated(context: CanvasRenderingContext2D, draw: (surface: Surface) => void): void {
  context.save();
  draw(canvasSurface(context));
  context.restore();
}

function letteringAtHand({ styles: { lettering }, lettered: { vertices, edges } }: Scene): Lettering | undefined {
  if (!lettering) return vertices.length === 0 ? { vertices: [], edges: [] } : undefined;
  return { vertices: vertices.map((i) => lettering.vertices[i]), edges: edges.map((i) => lettering.edges[i]) };
}

function figureOf(scene: Scene, labels: readonly Label[]): Figure {
  return {
    width: scene.width,
    height: scene.height,
    draw(surface) {
      drawFar(surface, scene);
      drawNear(surface, scene);
      drawLabels(surface, labels);
    },
  };
}

function vertexNear({ drawing, xs, ys }: Scene, [x, y]: Point): Item | undefined {
  let [nearest, least] = [-1, REACH ** 2];
  for (let vertex = 0; vertex < xs.length; vertex++) {
    const distance = (xs[vertex] - x) ** 2 + (ys[vertex] - y) ** 2;
    if (distance < least) [nearest, least] = [vertex, distance];
  }
  return nearest < 0 ? undefined : { kind: 'vertex', id: drawing.vertices[nearest] };
}
