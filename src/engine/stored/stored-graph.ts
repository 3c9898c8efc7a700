/** A graph that the client never holds. Its result stays on the server too, and is named there. */
import { UserError } from '../base/errors';
import { count } from '../base/wording';
import type { Algorithm } from '../catalog/algorithm';
import { CATALOG } from '../catalog/catalog';
import type { ChosenVertices } from '../catalog/chosen-vertices';
import { parametersWithin, type Parameters } from '../catalog/parameters';
import type { WeightedEdge } from '../graphs/edge-table';
import { float, NONE, type Row } from '../primitives/layout';
import { bufferRows, type Session } from '../primitives/session';
import { range, type Rows, type Table } from '../primitives/table';
import { hasMethods } from '../runs/describe';
import { exportedAttributes, SUMMARY_ROWS, withQueries } from '../runs/input-graph';
import type { InputGraph, OpenGraph, RunOptions, RunSetup, Wanted } from '../runs/input-graph';
import type { BlockStore } from '../storage/block-store';
import { GraphFolder } from '../storage/graph-folder';
import type { StoreOptions } from '../storage/open-store';
import { attributeArraysOf, inOrder, placeOf, type Shape } from '../storage/stored-layout';
import { lookUp } from './look-up';
import { asTable, eachNamed } from './naming';
import type { Ograph } from './ograph';
import { fetchPart } from './part';
import { StoredArrays } from './stored-arrays';

/** What a panel gets: so many rows, and so many other edges among their vertices. */
const PICTURE = { rows: 1000, edges: 5000 };

export class StoredGraph implements InputGraph {
  readonly reading: InputGraph['reading'];
  readonly labelled: boolean;
  readonly directed: boolean;
  readonly attributes: InputGraph['attributes'];
  readonly stored: InputGraph['stored'];
  /** The path or the URL of all that the server holds of it. */
  readonly place: string;

  constructor(private readonly file: Ograph) {
    const { vertices, edges, format, weightFrom, labelled, attributes = [] } = file.graph;
    this.directed = file.parameters.directed === true;
    this.attributes =
      weightFrom === null
        ? attributes
        : [...attributes, { of: 'edge', name: weightFrom, isText: false, isWeight: true }];
    this.reading = { vertices, edges, format, weightFrom, ...(this.directed && { directed: true }) };
    this.labelled = labelled;
    this.place = placeOf(file);
    this.stored = { store: file.store, blocksPerObject: inOrder(file.parameters).map((each) => each.blocksPerObject) };
  }

  parametersFor(algorithm: Algorithm, options: RunOptions, wanted: Wanted): Parameters {
    const shape = this.file.parameters;
    if (!hasMethods(algorithm.nature)) throw isBaseline(algorithm);
    for (const [what, bound] of [
      ['vertices', options.padVertices],
      ['edges', options.padEdges],
    ] as const) {
      if (bound !== undefined && bound !== shape[what])
        throw new UserError(
          `Bob knows this graph's bound of ${count(shape[what])} ${what}. Only an upload can pad it.`,
        );
    }
    const { block = shape.block, memory = Math.max(shape.memory, 8 * block) } = options;
    const parameters = parametersWithin(shape, { ...options, block, memory });
    if (bufferRows(parameters) < shape.block) {
      const least = count(16 * block * Math.ceil(shape.block / block));
      throw new UserError(
        `This graph is stored with B = ${count(shape.block)}. Keep that, or give M at least ${least}.`,
      );
    }
    const download = [
      wanted.preview === 'picture' ? 'picture' : 'summary',
      ...(wanted.export ? [`${wanted.export.format} export`] : []),
      ...(wanted.json ? ['result'] : []),
    ];
    // A run that cannot ask for attributes does not open them, and so has the same trace whatever their number.
    const mayAsk = algorithm.nature === 'unknown' || (wanted.export && exportedAttributes(algorithm, this).length > 0);
    const attributes = mayAsk ? attributeArraysOf(shape).length : 0;
    return {
      ...withQueries(parameters, algorithm, options),
      ...(this.directed && { directed: true }),
      ...(attributes > 0 && { attributes }),
      nameBytes: shape.nameBytes,
      ...(block !== shape.block && { storedBlock: shape.block }),
      download: download.join(', '),
    };
  }

  async openStore(
    openOwn: () => Promise<BlockStore>,
    options: StoreOptions,
    parameters: Parameters,
  ): Promise<BlockStore> {
    return (await GraphFolder.open(this.file, options)).storeForRun(this.shapeFor(parameters), openOwn);
  }

  /** An estimate may try smaller bounds than the graph's own. */
  private shapeFor({ vertices, edges, attributes }: Parameters): Shape {
    return { ...this.file.parameters, vertices, edges, ...(!attributes && { vertexAttributes: 0, edgeAttributes: 0 }) };
  }

  async open(session: Session, { algorithm, options, parameters, wanted }: RunSetup): Promise<OpenGraph> {
    const { vertices } = this.reading;
    const stored = await StoredArrays.open(session, this.shapeFor(parameters), this.file);
    const table = await stored.load(algorithm.weighted);
    const found = await lookUp(stored, { edges: table, realVertices: vertices }, algorithm.needs, options);
    const edges = async (): Promise<Table<WeightedEdge>> => (algorithm.weighted ? table : stored.load(true));
    const isPicture = wanted.preview === 'picture';
    return {
      ...{ ...found, table, edges },
      resultSession: session,
      previewRows: isPicture ? PICTURE.rows : SUMMARY_ROWS,
      take: (rows, fields) => asTable(rows, fields),
      withEdges: (rows) => withEdges(rows, edges),
      category: this.file.category,
      attribute: (_, which) =>
        which.isWeight
          ? stored.edges().map([float('value'), 'known'], (edge) => void ([edge.value, edge.known] = [edge.weight, 1]))
          : stored.attribute(this.attributes.indexOf(which), which.of === 'vertex' ? vertices : this.reading.edges),
      signedEdges: () => stored.edges(),
      pairs: () => pairsOf(table, parameters.queries ?? 0, found.chosen),
      eachName: (visit, pause) => stored.eachName(vertices, visit, pause),
      eachNamed: (listing, visit, pause) => eachNamed(stored, listing, visit, pause),
      partFor: (rows, mentioned) =>
        fetchPart(
          stored,
          { vertices, directed: this.directed, otherEdges: isPicture ? PICTURE.edges : undefined },
          rows,
          mentioned,
        ),
    };
  }
}

function isBaseline({ name }: Algorithm): UserError {
  const others = CATALOG.filter(({ nature }) => hasMethods(nature)).map((each) => each.name);
  return new UserError(
    `${name} is a baseline, which collects its result in the client, and so runs on a graph file only. ` +
      `On a stored graph, run ${others.join(', ')} or your own algorithm.`,
  );
}

/** Rows that are the edges themselves need no join. */
async function withEdges<F extends string>(
  rows: Rows<F | 'id'>,
  edges: () => Promise<Table<WeightedEdge>>,
): Promise<Rows<F | WeightedEdge>> {
  const widened = rows.with(['u', 'v', float('weight')]);
  if (widened.layout.width === rows.layout.width) return widened;
  return widened.join(await edges(), {
    id(row: Row<WeightedEdge>, edge) {
      row.u = edge.u;
      row.v = edge.v;
      row.weight = edge.weight;
    },
  });
}

/** Bob knows how many pairs there are. If that is one for each edge, he must not learn whether they are the edges. */
function pairsOf(edges: Table<'u' | 'v'>, queries: number, { pairs }: ChosenVertices): Rows<'u' | 'v'> {
  const places: Rows<'pair' | 'u' | 'v'> =
    queries === edges.length ? edges.numbered('pair') : range(edges.session, queries, 'pair').with(['u', 'v']);
  return places.map(['u', 'v'], (row) => {
    if (pairs) [row.u, row.v] = [pairs.sources[row.pair], pairs.targets[row.pair]];
    return row.u !== NONE;
  });
}
