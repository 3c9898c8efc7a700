/** The pictures of one run's graph: what of it is drawn, where, and how it looks at each stage. */
import { labelsOf } from '../engine/base/graph';
import { count, counted, decimal } from '../engine/base/wording';
import type { Painting, Picture } from '../engine/catalog/answer';
import { layOut } from '../engine/drawing/layout';
import { layOutResult, type ResultShape } from '../engine/drawing/result-layout';
import { summarise } from '../engine/drawing/summary';
import { Incidence, withEdges, type Part, type Positions, type Topology } from '../engine/drawing/topology';
import { MAX_VERTICES, neighbourhood, wholeGraph } from '../engine/drawing/visible-part';
import type { GraphFile } from '../engine/formats/graph-file';
import type { Run } from '../engine/runs/run';
import type { Drawing, DrawingKey, Item } from '../protocol/drawing';
import { drawingOf, type Paintable } from './paint';

/** In the layout of a result, more edges from outside it would hide its shape. */
const MOST_OTHER_EDGES = 60;

export class GraphPictures {
  private readonly topology: Topology;
  private readonly made = new Map<DrawingKey['layout'], Promise<Paintable>>();
  private focused?: { focus: Item; paintable: Promise<Paintable> };
  private painted?: { stage: number; painting: Painting };
  private finished?: Painting;
  private edgesAt?: Incidence;
  private usual?: Promise<Positions>;
  private all?: Part;

  constructor(
    private readonly run: Run,
    readonly picture: Picture,
    private readonly file?: GraphFile,
  ) {
    const { names, sources, targets } = run.graph;
    this.topology = { size: names.length, sources, targets };
  }

  get summarised(): boolean {
    return this.topology.size > MAX_VERTICES;
  }

  /** The paper's algorithms take each arc for an edge. */
  get hasArrows(): boolean {
    const { graph, algorithm } = this.run;
    return Boolean(graph.directed && (algorithm.usesDirection || algorithm.nature === 'unknown'));
  }

  get incidence(): Incidence {
    return (this.edgesAt ??= new Incidence(this.topology));
  }

  paintable({ layout, focus }: DrawingKey): Promise<Paintable> {
    if (focus) {
      const { focused } = this;
      const same = focused?.focus.kind === focus.kind && focused.focus.id === focus.id;
      return (this.focused = same ? focused : { focus, paintable: this.drawAround(focus) }).paintable;
    }
    const shape = layout === 'result' ? this.picture.layout?.shape : undefined;
    const paintable =
      this.made.get(layout) ??
      (this.summarised ? this.drawSummary() : shape ? this.drawResult(shape) : this.drawGraph());
    this.made.set(layout, paintable);
    return paintable;
  }

  paintingAt(stage: number): Painting {
    const { length } = this.picture.stages;
    if (stage >= length) return (this.finished ??= this.picture.paint(length));
    if (this.painted?.stage !== stage) this.painted = { stage, painting: this.picture.paint(stage) };
    return this.painted.painting;
  }

  verticesOf({ kind, id }: Item): number[] {
    return kind === 'edge' ? [this.topology.sources[id], this.topology.targets[id]] : [id];
  }

  private readonly prominent = (edge: number): boolean => this.paintingAt(Infinity).edge(edge).stroke !== 'faint';

  private get whole(): Part {
    return (this.all ??= wholeGraph(this.topology, this.prominent));
  }

  private readonly usualLayout = (): Promise<Positions> => (this.usual ??= this.place(this.whole));

  private async drawGraph(): Promise<Paintable> {
    const rest = { elastic: !this.file?.coordinates, caveat: this.someEdges(this.whole) };
    return this.paintableOf(drawingOf({ layout: 'graph' }, this.whole, await this.usualLayout(), rest));
  }

  private async drawResult(shape: ResultShape): Promise<Paintable> {
    const { whole, topology } = this;
    const own = 'has' in shape ? whole.edges.filter(shape.has) : whole.edges;
    const hides = topology.sources.length - own.length > MOST_OTHER_EDGES && 'has' in shape;
    const part = hides ? withEdges(topology, own) : whole;
    const caveat = hides
      ? `Showing ${this.shareOfEdges(part)}: those that shape the ${this.picture.layout?.name}.`
      : this.someEdges(whole);
    const at = await layOutResult(shape, whole, this.usualLayout);
    return this.paintableOf(drawingOf({ layout: 'result' }, part, at, { elastic: shape.kind !== 'blocks', caveat }));
  }

  private async drawSummary(): Promise<Paintable> {
    const summary = summarise(this.incidence, this.prominent);
    const { vertices, edges, members, links, leftOut } = summary;
    const caveat = [
      `A summary of ${count(this.topology.size)} vertices: each of the ${count(vertices.length)} dots is a connected group, shown as one of its members, and a line means that edges join two groups.`,
      edges.length < links && `${count(edges.length)} of ${count(links)} lines are drawn.`,
      leftOut.components > 0 &&
        `${counted(leftOut.components, 'small component')} with ${count(leftOut.vertices)} vertices are left out.`,
    ];
    const rest = { elastic: !this.file?.coordinates, caveat: caveat.filter(Boolean).join(' ') };
    const paintable = this.paintableOf(drawingOf({ layout: 'graph' }, summary, await this.place(summary), rest));
    const others = new Map(Array.from(vertices, (vertex, group) => [vertex, members[group] - 1]));
    return {
      ...paintable,
      // A line stands for many arcs, which may go both ways.
      paintingAt: (stage) => this.paintingAt(stage),
      nameOf: (vertex) => `${paintable.nameOf(vertex)} +${count(others.get(vertex) ?? 0)}`,
      weightOf: () => '',
    };
  }

  private async drawAround(focus: Item): Promise<Paintable> {
    const around = this.verticesOf(focus);
    const part = neighbourhood(this.incidence, around, this.prominent);
    const caveat = `Showing ${count(part.size)} of ${count(this.topology.size)} vertices, around ${labelsOf(this.run.graph)[around[0]]}.`;
    const rest = { elastic: !this.file?.coordinates, caveat };
    return this.paintableOf(drawingOf({ layout: 'graph', focus }, part, await this.place(part), rest));
  }

  /** Where the file says, if it does. */
  private async place(part: Part): Promise<Positions> {
    const given = this.file?.coordinates;
    if (!given) return layOut(part, (edge) => this.prominent(part.edges[edge]));
    const [xs, ys] = [0, 1].map((axis) => Float64Array.from(part.vertices, (vertex) => given[2 * vertex + axis]));
    return { xs, ys };
  }

  private shareOfEdges({ edges }: Part): string {
    return `${count(edges.length)} of ${counted(this.topology.sources.length, 'edge')}`;
  }

  private someEdges(part: Part): string | undefined {
    const isWhole = part.edges.length === this.topology.sources.length;
    return isWhole ? undefined : `Showing every vertex, and ${this.shareOfEdges(part)}, the result’s first.`;
  }

  private paintableOf(drawing: Drawing): Paintable {
    const { stages, explain, layout } = this.picture;
    const { graph, algorithm } = this.run;
    // In a rooted tree the badges matter, and weights would crowd them out.
    const isRooted = drawing.key.layout === 'result' && layout?.shape.kind === 'rooted';
    const weighted = algorithm.weighted && this.file?.weightFrom !== null && !isRooted;
    return {
      drawing,
      paintingAt: (stage) => (this.hasArrows ? withArrows(this.paintingAt(stage)) : this.paintingAt(stage)),
      wordsAt: (stage) => ({
        title: stage < 0 ? 'before the first round' : (stages.at(Math.min(stage, stages.length))?.label ?? 'result'),
        reasons: (stage >= 0 && stage < stages.length && explain?.(stage)) || [],
      }),
      nameOf: (vertex) => labelsOf(graph)[vertex],
      weightOf: (edge) => (weighted ? decimal(graph.weights[edge]) : ''),
    };
  }
}

function withArrows({ vertex, edge }: Painting): Painting {
  return { vertex, edge: (id) => ({ ...edge(id), arrow: 'forward' }) };
}
