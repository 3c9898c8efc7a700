/**
 * Shows a scene with vis-network, which gives it panning, zooming and picking. Physics is off: the worker lays it out.
 * It must have component-emitter 1: with version 2, all networks of a page hear each other's events.
 */
import { DataSet } from 'vis-data/esnext';
import { Network, type Edge, type Node } from 'vis-network/esnext';
import type { Item } from '../../src/protocol/run-summary';
import { canvasSurface, contains } from '../base/surface';
import { drawSelectionRing } from './selection-ring';
import { drawLabels, labelsOf, type Label } from './labels';
import { growth, type Scene } from './scene';
import { edgeInk, vertexInk } from './style';

export interface NetworkEvents {
  clicked(item: Item | undefined): void;
  hovered(item: Item | undefined, event: MouseEvent): void;
}

/** Resizing every dot and line is too slow for each step of a zoom. */
const REST_MILLISECONDS = 150;

export class NetworkView {
  private readonly nodes = new DataSet<Node>();
  private readonly edges = new DataSet<Edge>();
  private readonly network: Network;
  private readonly given = new Map<unknown, string>();
  private scene?: Scene;
  private lit?: Item;
  private lettering?: { zoom: number; labels: Label[] };
  /** What dots and lines are multiplied by, to undo part of the zoom. */
  private thinning = 1;
  private resting?: ReturnType<typeof setTimeout>;

  constructor(container: HTMLElement, events: NetworkEvents, signal: AbortSignal) {
    this.network = new Network(
      container,
      { nodes: this.nodes, edges: this.edges },
      {
        physics: false,
        autoResize: false,
        layout: { improvedLayout: false },
        nodes: { chosen: false, borderWidth: 0 },
        edges: { chosen: false, smooth: false, color: { inherit: false } },
        interaction: {
          dragNodes: false,
          selectable: false,
          keyboard: { enabled: true, bindToWindow: false, autoFocus: false },
        },
      },
    );
    this.network.on('click', ({ pointer }) => events.clicked(this.itemAt(pointer.DOM)));
    this.network.on('afterDrawing', (context) => this.overlay(context));
    container.addEventListener('pointermove', (event) =>
      events.hovered(event.buttons ? undefined : this.itemAt({ x: event.offsetX, y: event.offsetY }), event),
    );
    container.addEventListener('pointerleave', (event) => events.hovered(undefined, event));
    // The picture stays in view, dimmed, until the next one replaces it.
    signal.addEventListener('abort', () => {
      const still = container.querySelector('canvas');
      clearTimeout(this.resting);
      this.network.destroy();
      if (still) container.append(still);
    });
  }

  show(scene: Scene): void {
    const before = this.scene;
    [this.scene, this.lettering] = [scene, undefined];
    this.emit('_blockRedraw');
    if (before?.drawing !== scene.drawing) {
      this.edges.clear();
      this.nodes.clear();
      this.given.clear();
    }
    if (before?.drawing !== scene.drawing || before.width !== scene.width || before.height !== scene.height) {
      this.network.setSize(`${scene.width}px`, `${scene.height}px`);
      this.fit();
    }
    const zoom = this.network.getScale();
    this.thinning = growth(scene, zoom) / zoom;
    this.nodes.update(nodesOf(scene, this.thinning).filter((node) => this.isNew(node.id, node)));
    this.edges.update(edgesOf(scene, this.thinning).filter((edge) => this.isNew(edge.id, edge)));
    this.emit('_allowRedraw');
    this.network.redraw();
  }

  fit(): void {
    if (this.scene) this.network.moveTo({ scale: 1, position: { x: this.scene.width / 2, y: this.scene.height / 2 } });
  }

  /** Zooms in on a vertex far enough to read the names. */
  approach(vertex: number): void {
    if (this.scene && this.scene.namesFrom > 1) this.network.focus(vertex, { scale: 1.3 * this.scene.namesFrom });
    else this.fit();
  }

  light(item: Item | undefined): void {
    this.lit = item;
    this.network.redraw();
  }

  /** vis-network redraws everything at each change, unless held back by these undocumented events. Without them it is only slower. */
  private emit(event: '_blockRedraw' | '_allowRedraw'): void {
    (this.network as unknown as { emit(event: string): void }).emit(event);
  }

  /** vis-network takes long over every item that it is given, so it gets only those that changed. */
  private isNew(id: unknown, options: object): boolean {
    const [before, now] = [this.given.get(id), JSON.stringify(options)];
    this.given.set(id, now);
    return before !== now;
  }

  private itemAt(point: { x: number; y: number }): Item | undefined {
    const { zoom = 1, labels = [] } = this.lettering ?? {};
    const { x, y } = this.network.DOMtoCanvas(point);
    const label = labels.find(({ box }) => contains(box, [x * zoom, y * zoom]));
    if (label) return label.item;
    const vertex = this.network.getNodeAt(point);
    const id = vertex ?? this.network.getEdgeAt(point);
    return id === undefined
      ? undefined
      : { kind: vertex === undefined ? 'edge' : 'vertex', id: Number(String(id).replace('e', '')) };
  }

  /** Labels and the selection ring are drawn here, at a steady size. vis-network's own labels would run into each other. */
  private overlay(context: CanvasRenderingContext2D): void {
    const { scene, lit } = this;
    if (!scene) return;
    const zoom = this.network.getScale();
    if (this.lettering?.zoom !== zoom) this.lettering = { zoom, labels: labelsOf(scene, zoom) };
    context.save();
    context.scale(1 / zoom, 1 / zoom);
    const surface = canvasSurface(context);
    if (lit) drawSelectionRing(surface, scene, lit, zoom);
    drawLabels(surface, this.lettering.labels);
    context.restore();
    clearTimeout(this.resting);
    if (growth(scene, zoom) / zoom !== this.thinning)
      this.resting = setTimeout(() => this.show(scene), REST_MILLISECONDS);
  }
}

function nodesOf(scene: Scene, thinning: number): Node[] {
  return scene.drawing.vertices.map(({ id }, i) => {
    const { shape, radius, fill, opacity } = vertexInk(scene.styles.vertices[i], scene.scale);
    const [x, y] = scene.points.get(id) ?? [0, 0];
    return { id, x, y, shape, size: radius * thinning, color: fill, opacity };
  });
}

function edgesOf(scene: Scene, thinning: number): Edge[] {
  const edges = scene.drawing.edges.map(({ id, from, to }, i) => {
    const style = scene.styles.edges[i];
    const { stroke, width, opacity, dash } = edgeInk(style, scene);
    const { bend } = scene.curves[i];
    return {
      ...{ id: `e${id}`, from, to, width: width * thinning },
      color: { color: stroke, opacity },
      dashes: dash?.map((length) => length * thinning) ?? false,
      ...(style.arrow && {
        arrows: {
          [style.arrow === 'forward' ? 'to' : 'from']: { enabled: true, scaleFactor: 0.45 * scene.scale * thinning },
        },
      }),
      ...(bend !== 0 && {
        smooth: { enabled: true, type: bend > 0 ? 'curvedCW' : 'curvedCCW', roundness: Math.abs(bend) },
      }),
    };
  });
  return edges.sort((a, b) => a.width - b.width);
}
