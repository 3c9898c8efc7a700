import { labelsOf, sizeOf } from '../engine/base/graph';
import { indices } from '../engine/base/lists';
import { decimal } from '../engine/base/wording';
import type { Picture } from '../engine/catalog/answer';
import type { GraphFile } from '../engine/formats/graph-file';
import type { GraphSide } from '../engine/jobs/report';
import type { Run } from '../engine/runs/run';
import { fitsCloseView, type Item } from '../protocol/drawing';
import type { EngineApi, Position } from '../protocol/engine';
import type { Description, GraphInfo, NamedVertex, ResultRows } from '../protocol/run-summary';
import type { BlockContents } from './block-contents';
import { readingOf } from './document-readings';
import { GraphPictures } from './graph-pictures';
import { stylesOf } from './paint';
import { SourceMap } from './source-map';

const MAX_HITS = 200;
const MAX_MARKS = 10_000;

/** Alice's side of one run: the graph, the result and the file they came from. */
export class GraphResult {
  readonly run: Run;
  readonly sourceMap?: SourceMap;
  /** Of the whole file, if the run was on a part of it. */
  private readonly wholeMap?: SourceMap;
  readonly pictures: GraphPictures;
  private readonly file?: GraphFile;
  private filtered?: { filter: string; rows: Int32Array };

  constructor({ run, parsed }: GraphSide, blockContents: BlockContents) {
    this.run = run;
    this.file = parsed?.file;
    this.sourceMap = parsed && new SourceMap(parsed.file, parsed.text);
    this.wholeMap = parsed?.whole && new SourceMap(parsed.whole, parsed.text);
    const picture = run.answer?.picture({ rounds: run.trace.rounds, noted: blockContents.noted });
    this.pictures = new GraphPictures(run, picture ?? failurePicture(run.failedAt), this.file);
  }

  async info(): Promise<GraphInfo> {
    const { file, pictures } = this;
    const { graph, roles, answer, failedAt } = this.run;
    const { stages, legend } = pictures.picture;
    const staged = stages.length > 0 && stages.at(0)?.round !== undefined;
    const own = pictures.summarised ? undefined : pictures.picture.layout;
    const layout = own?.preferred ? 'result' : 'graph';
    const small = fitsCloseView({ vertices: graph.names, edges: graph.sources });
    const paintable = small ? await pictures.paintable({ layout }) : undefined;
    return {
      reading: file && readingOf(file, sizeOf(graph), graph.directed),
      roles: Object.fromEntries(Object.entries(roles).map(([role, vertex]) => [role, this.named(vertex)])),
      vertices: graph.names.length,
      summarised: pictures.summarised,
      layout,
      resultLayout: own?.name,
      opening: paintable && { drawing: paintable.drawing, styles: stylesOf(paintable, stages.length) },
      failedAt,
      legend,
      stages: stages.length,
      stageRounds: Array.from({ length: staged ? stages.length : 0 }, (_, stage) => stages.at(stage)?.round ?? 0),
      columns: answer?.table.columns ?? [],
      rows: answer?.table.length ?? 0,
    };
  }

  markedRanges(stage: number): ReturnType<EngineApi['markedRanges']> {
    const marks: ReturnType<EngineApi['markedRanges']> = {};
    const painting = this.pictures.paintingAt(stage);
    for (let id = 0, found = 0; this.sourceMap && id < this.run.graph.sources.length && found < MAX_MARKS; id++) {
      const { stroke } = painting.edge(id);
      if (stroke === 'faint' || stroke === 'plain') continue;
      (marks[stroke] ??= []).push(this.sourceMap.rangeOf({ kind: 'edge', id }));
      found++;
    }
    return marks;
  }

  describe(item: Item): Description {
    const { graph, answer, failure = '' } = this.run;
    const vertices = this.pictures.verticesOf(item).map((vertex) => this.named(vertex));
    const labels = vertices.map(({ label }) => label).join(this.pictures.hasArrows ? ' → ' : ' – ');
    const fact = item.kind === 'edge' ? answer?.aboutEdge(item.id) : answer?.aboutVertex(item.id);
    return {
      title: item.kind === 'edge' ? `Edge ${labels}, weight ${decimal(graph.weights[item.id])}` : `Vertex ${labels}`,
      names: vertices.map(({ name }) => name),
      ...(fact ?? { text: failure }),
    };
  }

  rows(start: number, wanted: number, filter: string): ResultRows {
    const table = this.run.answer?.table;
    if (!table) return { total: 0, rows: [] };
    const matching = this.rowsWith(filter.trim().toLowerCase());
    const rows = Array.from(matching.subarray(start, start + wanted), (index) => {
      const { cells, edge, vertex, stage } = table.row(index);
      const item: Item | undefined =
        edge !== undefined
          ? { kind: 'edge', id: edge }
          : vertex !== undefined
            ? { kind: 'vertex', id: vertex }
            : undefined;
      return { cells, item, stage };
    });
    return { total: matching.length, rows };
  }

  search(text: string, near?: string): NamedVertex[] {
    const { graph } = this.run;
    const centre = typeof near === 'string' ? graph.names.indexOf(near) : -1;
    const pool = centre < 0 ? graph.names.keys() : this.neighboursOf(centre);
    const wanted = text.trim().toLowerCase();
    const [byLabel, byName, partial]: number[][] = [[], [], []];
    for (const vertex of pool) {
      const [name, label] = [graph.names[vertex].toLowerCase(), labelsOf(graph)[vertex].toLowerCase()];
      if (label === wanted) byLabel.push(vertex);
      else if (name === wanted) byName.push(vertex);
      else if (partial.length < MAX_HITS && (name.includes(wanted) || label.includes(wanted))) partial.push(vertex);
    }
    return [...byLabel, ...byName, ...partial].slice(0, MAX_HITS).map((vertex) => this.named(vertex));
  }

  areNeighbours(...names: [string, string]): boolean {
    const { graph } = this.run;
    const [u, v] = names.map((name) => (graph.names.includes(name) ? graph.names : labelsOf(graph)).indexOf(name));
    return u >= 0 && this.neighboursOf(u).has(v);
  }

  isLeftOut(position: Position): boolean {
    return this.wholeMap?.itemAt(position)?.kind === 'edge' && this.sourceMap?.itemAt(position)?.kind !== 'edge';
  }

  /** First the rows about the vertex with just this label or id, then those that name it, and then partial matches. */
  private rowsWith(filter: string): Int32Array {
    if (this.filtered?.filter === filter) return this.filtered.rows;
    const { answer, graph } = this.run;
    const all = indices(answer?.table.length ?? 0);
    const [byLabel, byName, naming, partial]: number[][] = [[], [], [], []];
    for (const index of filter === '' ? [] : all) {
      const { cells = [], edge, vertex } = answer?.table.row(index) ?? {};
      const about = edge === undefined ? [vertex ?? -1] : [graph.sources[edge], graph.targets[edge]];
      const isAbout = (names: readonly string[]): boolean =>
        about.some((each) => names[each]?.toLowerCase() === filter);
      const texts = cells.flatMap((cell) => (typeof cell === 'string' ? cell.toLowerCase() : []));
      if (isAbout(labelsOf(graph))) byLabel.push(index);
      else if (isAbout(graph.names)) byName.push(index);
      else if (!texts.some((text) => text.includes(filter))) continue;
      else (texts.some((text) => text.split(' – ').includes(filter)) ? naming : partial).push(index);
    }
    const rows = filter === '' ? all : Int32Array.from([byLabel, byName, naming, partial].flat());
    return (this.filtered = { filter, rows }).rows;
  }

  private neighboursOf(vertex: number): Set<number> {
    const { incidence } = this.pictures;
    return new Set(incidence.at(vertex).map((edge) => incidence.across(edge, vertex)));
  }

  private named(id: number): NamedVertex {
    return { id, name: this.run.graph.names[id], label: labelsOf(this.run.graph)[id] };
  }
}

function failurePicture(failedAt?: number): Picture {
  const marked = { shape: 'diamond', group: 4 } as const;
  return {
    legend: failedAt === undefined ? [] : [{ text: 'cut vertex', vertex: marked }],
    stages: [],
    paint: () => ({ vertex: (vertex) => (vertex === failedAt ? marked : {}), edge: () => ({ stroke: 'plain' }) }),
  };
}
