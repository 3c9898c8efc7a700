import type { Answer, Painting, Picture } from '../engine/catalog/answer';
import { layOut } from '../engine/drawing/layout';
import { choosePart, Incidence } from '../engine/drawing/visible-part';
import type { GraphFile } from '../engine/formats/graph-file';
import { writeGraph, type ExportFormat } from '../engine/formats/write';
import type { Run } from '../engine/runs/run';
import { count, counted, decimal } from '../engine/base/wording';
import type { EngineApi } from '../protocol/engine';
import type { Description, Drawing, GraphInfo, Item, Styles, Queries } from '../protocol/run-summary';
import type { BlockContents } from './block-contents';
import { SourceMap } from './source-map';

const MAX_HITS = 200;
const MAX_MARKS = 10_000;

const UNPAINTED: Picture = {
  legend: [],
  stages: [],
  paint: () => ({ vertex: () => ({}), edge: () => ({ stroke: 'plain' }) }),
};

export interface Parsed {
  readonly file: GraphFile;
  readonly text: string;
}

/** Alice's side of one run: the graph, the result and the file they came from. */
export class GraphResult {
  readonly sourceMap?: SourceMap;
  private readonly file?: GraphFile;
  private readonly answer?: Answer;
  private readonly picture: Picture;
  private readonly incidence: Incidence;
  private drawn?: Drawing;
  private painted?: { stage: number; painting: Painting };

  constructor(
    private readonly run: Run,
    blockContents: BlockContents,
    parsed?: Parsed,
  ) {
    this.file = parsed?.file;
    this.sourceMap = parsed && new SourceMap(parsed.file, parsed.text);
    this.answer = run.answer;
    this.picture = run.answer?.picture({ rounds: run.trace.rounds, noted: blockContents.noted }) ?? UNPAINTED;
    this.incidence = new Incidence(run.graph);
  }

  info(): GraphInfo {
    const { file, picture, answer } = this;
    const { algorithm, graph, chosen } = this.run;
    const { length } = picture.stages;
    const staged = length > 0 && picture.stages.at(0)?.round !== undefined;
    return {
      reading: file && { format: file.format, weightFrom: file.weightFrom, weightChoices: file.weightChoices },
      roles: {
        ...(algorithm.needs.includes('root') && { root: graph.names[chosen.root] }),
        ...(algorithm.needs.includes('ends') && {
          source: graph.names[chosen.ends.source],
          sink: graph.names[chosen.ends.sink],
        }),
      },
      drawing: this.draw(),
      styles: this.paint(length),
      legend: picture.legend,
      stages: length,
      stageRounds: Array.from({ length: staged ? length : 0 }, (_, stage) => picture.stages.at(stage)?.round ?? 0),
      columns: answer?.table.columns ?? [],
      rows: answer?.table.length ?? 0,
    };
  }

  draw(focus?: Item): Drawing {
    const { drawn } = this;
    const same = drawn && drawn.focus?.kind === focus?.kind && drawn.focus?.id === focus?.id;
    return same ? drawn : (this.drawn = this.drawAround(focus));
  }

  private drawAround(focus?: Item): Drawing {
    const { graph, chosen } = this.run;
    const finished = this.painting(Infinity);
    const around = focus ? this.verticesOf(focus) : (this.picture.focus ?? [chosen.root]);
    const prominent = (edge: number): boolean => finished.edge(edge).stroke !== 'faint';
    const part = choosePart(graph, this.incidence, around, prominent);
    const { vertices, edges } = part;
    const coordinates = this.file?.coordinates;
    const given = coordinates && vertices.flatMap((vertex) => [coordinates[2 * vertex], coordinates[2 * vertex + 1]]);
    const usual = (): number[] => given ?? layOut(graph, part, prominent);
    const arranged = this.picture.arrange?.(vertices, usual);
    const positions = arranged ?? usual();

    const someVertices = vertices.length < graph.names.length;
    const omitted = [
      someVertices &&
        `${count(vertices.length)} of ${count(graph.names.length)} vertices, around ${this.label(around[0])}`,
      edges.length < graph.sources.length && `${count(edges.length)} of ${counted(graph.sources.length, 'edge')}`,
    ].filter(Boolean);
    return {
      focus,
      vertices: vertices.map((id, i) => ({ id, label: this.label(id), x: positions[2 * i], y: positions[2 * i + 1] })),
      edges: edges.map((id) => ({
        id,
        from: graph.sources[id],
        to: graph.targets[id],
        weight:
          this.run.algorithm.weighted && !arranged && this.file?.weightFrom !== null ? decimal(graph.weights[id]) : '',
      })),
      elastic: positions !== given,
      caption:
        omitted.length > 0
          ? `Showing ${omitted.join(', and ')}.${someVertices ? ' Search to look elsewhere.' : ''}`
          : undefined,
    };
  }

  paint(stage: number, focus?: Item): Styles {
    const { vertices, edges } = this.draw(focus);
    const painting = this.painting(stage);
    const { stages } = this.picture;
    return {
      stage: stage < 0 ? 'before the first round' : (stages.at(Math.min(stage, stages.length))?.label ?? 'result'),
      vertices: vertices.map(({ id }) => painting.vertex(id)),
      edges: edges.map(({ id }) => painting.edge(id)),
    };
  }

  markedRanges(stage: number): ReturnType<EngineApi['markedRanges']> {
    const marks: ReturnType<EngineApi['markedRanges']> = {};
    const painting = this.painting(stage);
    for (let id = 0, found = 0; this.sourceMap && id < this.run.graph.sources.length && found < MAX_MARKS; id++) {
      const { stroke } = painting.edge(id);
      if (stroke === 'faint' || stroke === 'plain') continue;
      (marks[stroke] ??= []).push(this.sourceMap.rangeOf({ kind: 'edge', id }));
      found++;
    }
    return marks;
  }

  describe(item: Item): Description {
    const { graph, failure = '' } = this.run;
    const vertices = this.verticesOf(item);
    const labels = vertices.map((vertex) => this.label(vertex)).join(' – ');
    const fact = item.kind === 'edge' ? this.answer?.aboutEdge(item.id) : this.answer?.aboutVertex(item.id);
    return {
      title: item.kind === 'edge' ? `Edge ${labels}, weight ${decimal(graph.weights[item.id])}` : `Vertex ${labels}`,
      names: vertices.map((vertex) => graph.names[vertex]),
      ...(fact ?? { text: failure }),
    };
  }

  rows(start: number, wanted: number): ReturnType<Queries['rows']> {
    const table = this.answer?.table;
    if (!table) return [];
    return Array.from({ length: Math.max(0, Math.min(wanted, table.length - start)) }, (_, i) => {
      const { cells, edge, vertex } = table.row(start + i);
      if (edge !== undefined) return { cells, item: { kind: 'edge', id: edge } };
      return { cells, item: vertex === undefined ? undefined : { kind: 'vertex', id: vertex } };
    });
  }

  search(text: string, near?: string): ReturnType<Queries['search']> {
    const { names } = this.run.graph;
    const centre = typeof near === 'string' ? names.indexOf(near) : -1;
    const pool =
      centre < 0 ? names.keys() : new Set(this.incidence.at(centre).map((edge) => this.incidence.across(edge, centre)));
    const wanted = text.trim().toLowerCase();
    const [exact, partial]: number[][] = [[], []];
    for (const vertex of pool) {
      const [name, label] = [names[vertex].toLowerCase(), this.file?.labels?.[vertex]?.toLowerCase()];
      if (name === wanted || label === wanted) exact.push(vertex);
      else if (partial.length < MAX_HITS && (name.includes(wanted) || label?.includes(wanted))) partial.push(vertex);
    }
    return [...exact, ...partial]
      .slice(0, MAX_HITS)
      .map((id) => ({ id, name: names[id], label: this.file?.labels?.[id] }));
  }

  export(format: ExportFormat): Uint8Array {
    return new TextEncoder().encode(writeGraph(format, this.run.graph, this.answer?.attributes()));
  }

  private painting(stage: number): Painting {
    stage = Math.min(stage, this.picture.stages.length);
    if (this.painted?.stage !== stage) this.painted = { stage, painting: this.picture.paint(stage) };
    return this.painted.painting;
  }

  private verticesOf({ kind, id }: Item): number[] {
    return kind === 'edge' ? [this.run.graph.sources[id], this.run.graph.targets[id]] : [id];
  }

  private label(vertex: number): string {
    return this.file?.labels?.[vertex] ?? this.run.graph.names[vertex];
  }
}
