/** Shows a scene with vis-network, which gives it panning, zooming and picking. Physics is off: the worker lays it out. */
import { DataSet } from 'vis-data/esnext';
import { Network, type Edge, type Node } from 'vis-network/esnext';
import type { Item } from '../../src/extension/protocol/exhibit';
import { theme } from '../base/theme';
import { edgeLabel, NAME_DISTANCE, vertexLabel, type Scene } from './scene';
import { edgeInk, vertexInk } from './style';

export interface NetworkEvents {
  clicked(item: Item | undefined): void;
  hovered(item: Item | undefined, event: MouseEvent): void;
}

/** vis-network hides text that is smaller than this on screen, so small text appears as one zooms in. */
const SCALING = { label: { drawThreshold: 9 } };

export class NetworkView {
  private readonly nodes = new DataSet<Node>();
  private readonly edges = new DataSet<Edge>();
  private readonly network: Network;
  private readonly given = new Map<unknown, string>();
  private scene?: Scene;
  private lit?: Item;

  constructor(container: HTMLElement, events: NetworkEvents, signal: AbortSignal) {
    this.network = new Network(
      container,
      { nodes: this.nodes, edges: this.edges },
      {
        physics: false,
        autoResize: false,
        layout: { improvedLayout: false },
        nodes: { chosen: false, borderWidth: 0, scaling: SCALING },
        edges: { chosen: false, smooth: false, color: { inherit: false }, scaling: SCALING },
        interaction: {
          dragNodes: false,
          selectable: false,
          keyboard: { enabled: true, bindToWindow: false, autoFocus: false },
        },
      },
    );
    this.network.on('click', ({ pointer }) => events.clicked(this.itemAt(pointer.DOM)));
    this.network.on('afterDrawing', (context) => this.drawHalo(context));
    container.addEventListener('pointermove', (event) =>
      events.hovered(event.buttons ? undefined : this.itemAt({ x: event.offsetX, y: event.offsetY }), event),
    );
    container.addEventListener('pointerleave', (event) => events.hovered(undefined, event));
    // The picture stays in view, dimmed, until the next one replaces it.
    signal.addEventListener('abort', () => {
      const still = container.querySelector('canvas');
      this.network.destroy();
      if (still) container.append(still);
    });
  }

  show(scene: Scene): void {
    const before = this.scene;
    this.scene = scene;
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
    const { text, muted } = theme();
    const nodeFont = font(scene.names ? 11 : 10 * scene.scale, text);
    const fonts = { nodes: { font: nodeFont }, edges: { font: font(10, muted) } };
    if (this.isNew('fonts', fonts)) this.network.setOptions(fonts);
    this.nodes.update(nodesOf(scene).filter((node) => this.isNew(node.id, node)));
    this.edges.update(edgesOf(scene).filter((edge) => this.isNew(edge.id, edge)));
    this.emit('_allowRedraw');
    this.network.redraw();
  }

  fit(): void {
    if (this.scene) this.network.moveTo({ scale: 1, position: { x: this.scene.width / 2, y: this.scene.height / 2 } });
  }

  /** Zooms in on a vertex far enough to read the names. */
  approach(vertex: number): void {
    if (this.scene && !this.scene.names) this.network.focus(vertex, { scale: 1 / this.scene.scale });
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
    const vertex = this.network.getNodeAt(point);
    const id = vertex ?? this.network.getEdgeAt(point);
    return id === undefined
      ? undefined
      : { kind: vertex === undefined ? 'edge' : 'vertex', id: Number(String(id).replace('e', '')) };
  }

  private drawHalo(context: CanvasRenderingContext2D): void {
    const { lit, scene } = this;
    if (!lit || !scene) return;
    const edge =
      lit.kind === 'edge' ? scene.drawing.edges.find(({ id }) => id === lit.id) : { from: lit.id, to: lit.id };
    const [from, to] = edge ? [scene.points.get(edge.from), scene.points.get(edge.to)] : [];
    if (!from || !to) return;
    const radius = 5 + 7 * scene.scale;
    const angle = Math.atan2(to[1] - from[1], to[0] - from[0]) + Math.PI / 2;
    context.save();
    context.beginPath();
    context.arc(...from, radius, angle, angle + Math.PI);
    context.arc(...to, radius, angle + Math.PI, angle);
    context.closePath();
    Object.assign(context, { strokeStyle: theme().text, lineWidth: 1.5, globalAlpha: 1 }).stroke();
    Object.assign(context, { fillStyle: theme().focus, globalAlpha: 0.25 }).fill();
    context.restore();
  }
}

function font(size: number, color: string): object {
  return { size, color, face: theme().font, strokeWidth: size / 2.5, strokeColor: theme().background };
}

function nodesOf(scene: Scene): Node[] {
  return scene.drawing.vertices.map(({ id }, i) => {
    const { shape, radius, fill, opacity } = vertexInk(scene.looks.vertices[i], scene.scale);
    const [x, y] = scene.points.get(id) ?? [0, 0];
    const vadjust = -3 * scene.scale - (scene.namedAbove.has(id) ? 2 * NAME_DISTANCE : 0);
    return { id, x, y, shape, size: radius, color: fill, opacity, label: vertexLabel(scene, i), font: { vadjust } };
  });
}

function edgesOf(scene: Scene): Edge[] {
  const copies = new Map<string, number>();
  const edges = scene.drawing.edges.map(({ id, from, to }, i) => {
    const look = scene.looks.edges[i];
    const { stroke, width, opacity, dash } = edgeInk(look, scene);
    const pair = [from, to].sort().join();
    const earlier = copies.get(pair) ?? 0;
    copies.set(pair, earlier + 1);
    // Parallel edges bow out, so that each can be seen.
    const type = from < to === (earlier % 2 === 0) ? 'curvedCW' : 'curvedCCW';
    return {
      ...{ id: `e${id}`, from, to, width },
      color: { color: stroke, opacity },
      dashes: dash ? [...dash] : false,
      label: (scene.weights && edgeLabel(scene, i)) || '',
      ...(look.arrow && {
        arrows: { [look.arrow === 'forward' ? 'to' : 'from']: { enabled: true, scaleFactor: 0.45 * scene.scale } },
      }),
      ...(earlier > 0 && { smooth: { enabled: true, type, roundness: Math.min(1, 0.2 * Math.ceil(earlier / 2)) } }),
    };
  });
  return edges.sort((a, b) => a.width - b.width);
}
