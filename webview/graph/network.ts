/**
 * Shows a scene with vis-network, which draws what is near and gives it panning and picking. Physics is off: the worker
 * lays it out. A gesture moves the picture as it is, and once it rests the owner makes a scene for the new view.
 * It must have component-emitter 1: with version 2, all networks of a page hear each other's events.
 */
import { DataSet } from 'vis-data/esnext';
import { Network, type Edge, type Node } from 'vis-network/esnext';
import type { Item } from '../../src/protocol/drawing';
import type { Point } from '../base/surface';
import { styleAt, type Scene } from './scene';
import { edgeInk, vertexInk } from './style';

export interface NetworkOwner {
  clicked(point: Point): void;
  /** A gesture has brought the scene's pixel `to` into the middle, and magnified it by `factor`. */
  rested(to: Point, factor: number): void;
  /** As much of a factor as there is zoom left for. */
  allowed(factor: number): number;
  /** These two draw in the scene's pixels. */
  drawBelow(context: CanvasRenderingContext2D): void;
  drawAbove(context: CanvasRenderingContext2D): void;
}

/** A new scene is too slow for each step of a gesture. */
const REST_MILLISECONDS = 150;

export class NetworkView {
  private readonly nodes = new DataSet<Node>();
  private readonly edges = new DataSet<Edge>();
  private readonly network: Network;
  private given = new Map<unknown, string>();
  private scene?: Scene;
  private dragging = false;
  private resting?: ReturnType<typeof setTimeout>;

  constructor(
    container: HTMLElement,
    private readonly owner: NetworkOwner,
    signal: AbortSignal,
  ) {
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
    this.network.on('click', ({ pointer }) => owner.clicked([pointer.DOM.x, pointer.DOM.y]));
    this.network.on('dragStart', () => (this.dragging = true));
    this.network.on('dragEnd', () => ((this.dragging = false), this.awaitRest()));
    this.network.on('beforeDrawing', (context) => owner.drawBelow(context));
    this.network.on('afterDrawing', (context) => (owner.drawAbove(context), this.awaitRest()));
    container.addEventListener('wheel', (event) => this.wheel(event), { capture: true, passive: false });
    // The picture stays in view, dimmed, until the next one replaces it.
    signal.addEventListener('abort', () => {
      const still = container.querySelector('canvas');
      clearTimeout(this.resting);
      this.network.destroy();
      if (still) container.append(still);
    });
  }

  /** Whether a gesture has moved the picture since it was shown. */
  get moving(): boolean {
    if (!this.scene) return false;
    const { x, y } = this.network.getViewPosition();
    const off = Math.hypot(x - this.scene.width / 2, y - this.scene.height / 2);
    return this.dragging || off > 0.75 || Math.abs(this.network.getScale() - 1) > 1e-6;
  }

  show(scene: Scene): void {
    const before = this.scene;
    this.scene = scene;
    this.emit('_blockRedraw');
    if (before?.width !== scene.width || before.height !== scene.height)
      this.network.setSize(`${scene.width}px`, `${scene.height}px`);
    this.network.moveTo({ scale: 1, position: { x: scene.width / 2, y: scene.height / 2 } });
    const placed = this.give(nodesOf(scene), edgesOf(scene));
    this.emit('_allowRedraw');
    this.redraw();
    // vis-network skips a node that it believes to be out of view, and learns where a node is only by passing over it.
    if (placed) this.redraw();
  }

  redraw(): void {
    this.network.redraw();
  }

  /** From the screen's pixels to the scene's. */
  inScene([x, y]: Point): Point {
    const point = this.network.DOMtoCanvas({ x, y });
    return [point.x, point.y];
  }

  itemAt([x, y]: Point): Item | undefined {
    const vertex = this.network.getNodeAt({ x, y });
    const id = vertex ?? this.network.getEdgeAt({ x, y });
    return id === undefined
      ? undefined
      : { kind: vertex === undefined ? 'edge' : 'vertex', id: Number(String(id).replace('e', '')) };
  }

  /** vis-network takes long over every item that it is given, so it gets only the changes. Returns whether a node had one. */
  private give(nodes: Node[], edges: Edge[]): boolean {
    const before = this.given;
    this.given = new Map([...nodes, ...edges].map((each) => [each.id, JSON.stringify(each)]));
    const isChanged = ({ id }: Node | Edge): boolean => before.get(id) !== this.given.get(id);
    const [moved, restyled] = [nodes.filter(isChanged), edges.filter(isChanged)];
    // An edge that is only updated would keep its old arrow, and its place under the others.
    this.edges.remove([...this.edges.getIds().filter((id) => before.get(id) !== this.given.get(id))]);
    this.nodes.remove(this.nodes.getIds().filter((id) => !this.given.has(id)));
    this.nodes.update(moved);
    this.edges.add(restyled);
    return moved.length > 0;
  }

  /** vis-network redraws everything at each change, unless held back by these undocumented events. Without them it is only slower. */
  private emit(event: '_blockRedraw' | '_allowRedraw'): void {
    (this.network as unknown as { emit(event: string): void }).emit(event);
  }

  /** vis-network's own zoom takes equal steps however far the wheel turns, and knows no limits. */
  private wheel(event: WheelEvent): void {
    event.preventDefault();
    event.stopPropagation();
    const before = this.network.getScale();
    const scale = this.owner.allowed(before * Math.exp(-event.deltaY * (event.ctrlKey ? 0.01 : 0.003)));
    const [x, y] = this.inScene([event.offsetX, event.offsetY]);
    const middle = this.network.getViewPosition();
    const position = { x: x + ((middle.x - x) * before) / scale, y: y + ((middle.y - y) * before) / scale };
    this.network.moveTo({ scale, position });
  }

  private awaitRest(): void {
    clearTimeout(this.resting);
    if (this.dragging || !this.moving) return;
    this.resting = setTimeout(() => {
      const { x, y } = this.network.getViewPosition();
      if (!this.dragging) this.owner.rested([x, y], this.owner.allowed(this.network.getScale()));
    }, REST_MILLISECONDS);
  }
}

function nodesOf({ drawing, styles, near, xs, ys, scale }: Scene): Node[] {
  return near.vertices.map((vertex) => {
    const { shape, radius, fill, opacity } = vertexInk(styleAt(styles.vertices, vertex), scale);
    return { id: drawing.vertices[vertex], x: xs[vertex], y: ys[vertex], shape, size: radius, color: fill, opacity };
  });
}

function edgesOf(scene: Scene): Edge[] {
  const { drawing, styles, near, curves, scale } = scene;
  const edges = near.edges.map((edge, i) => {
    const style = styleAt(styles.edges, edge);
    const { stroke, width, opacity, dash } = edgeInk(style, scene);
    const [from, to] = [drawing.sources, drawing.targets].map((ends) => drawing.vertices[ends[edge]]);
    const { bend } = curves[i];
    return {
      ...{ id: `e${drawing.edges[edge]}`, from, to, width },
      color: { color: stroke, opacity },
      dashes: dash ? [...dash] : false,
      ...(style.arrow && {
        arrows: { [style.arrow === 'forward' ? 'to' : 'from']: { enabled: true, scaleFactor: 0.45 * scale } },
      }),
      ...(bend !== 0 && {
        smooth: { enabled: true, type: bend > 0 ? 'curvedCW' : 'curvedCCW', roundness: Math.abs(bend) },
      }),
    };
  });
  return edges.sort((a, b) => a.width - b.width);
}
