/** The two arrays of a stored graph, as the rows of a run. */
import type { VertexName } from '../base/graph';
import type { WeightedEdge } from '../graphs/edge-table';
import { float, NONE } from '../primitives/layout';
import { doubleOf } from '../primitives/row-code';
import type { Session } from '../primitives/session';
import { StoredTable } from '../primitives/stored-table';
import type { Rows, Table } from '../primitives/table';
import type { Pause } from '../runs/input-graph';
import { arraysOf, attributeArraysOf, piecesOf, type GraphKey, type Shape } from '../storage/stored-layout';
import { readName } from './vertex-name';

export class StoredArrays {
  private constructor(
    readonly session: Session,
    /** The records that each name takes, and the fields that hold the bytes of one. */
    readonly pieces: number,
    readonly pieceFields: readonly string[],
    private readonly edgeTable: StoredTable<'u' | 'v' | 'low' | 'high'>,
    private readonly nameTable: StoredTable<string>,
    private readonly attributeTables: readonly StoredTable<'low' | 'high'>[],
  ) {}

  /** Must be the first thing that the session does. */
  static async open(session: Session, shape: Shape, { cipher }: GraphKey): Promise<StoredArrays> {
    const { edges, names } = arraysOf(shape);
    const pieceFields = Array.from({ length: names.recordBytes / 4 }, (_, word) => `#name${word}`);
    const edgeTable = await StoredTable.open(session, edges, cipher, ['u', 'v', 'low', 'high']);
    const nameTable = await StoredTable.open(session, names, cipher, pieceFields);
    const attributeTables = [];
    for (const array of attributeArraysOf(shape))
      attributeTables.push(await StoredTable.open(session, array, cipher, ['low', 'high']));
    return new StoredArrays(session, piecesOf(shape), pieceFields, edgeTable, nameTable, attributeTables);
  }

  /** Row `id` holds edge `id`, or a dummy. A table cannot hold -0, so `sign` has that of the weight. */
  edges(): Rows<WeightedEdge | 'sign'> {
    return this.edgeTable.numbered('id').map(['u', 'v', 'id', float('weight'), 'sign'], (edge) => {
      edge.weight = doubleOf(edge.low, edge.high);
      edge.sign = edge.high < 0 ? -1 : 1;
      return edge.u !== NONE;
    });
  }

  /** The attribute with this index, for so many real vertices or edges. */
  attribute(index: number, real: number): Rows<'value' | 'known'> {
    return this.attributeTables[index].numbered('index').map([float('value'), 'known'], (row) => {
      const value = doubleOf(row.low, row.high);
      row.known = Number(!Number.isNaN(value));
      if (row.known) row.value = value;
      return row.index < real;
    });
  }

  /** A copy of the edges under the run's own key. */
  load(weighted: boolean): Promise<Table<WeightedEdge>> {
    const fields: WeightedEdge[] = weighted ? ['u', 'v', 'id', 'weight'] : ['u', 'v', 'id'];
    return this.session.round('load', () => this.edges().map(fields).save('edges'));
  }

  /** Piece `k` of a vertex's name has `vertex · pieces + k` in the field `key`. */
  namePieces(key: string): Rows<string> {
    return this.nameTable.numbered(key);
  }

  /** Shows the first `vertices` names to `visit`, and reads all the others too. */
  eachName(vertices: number, visit: (name: () => VertexName, vertex: number) => void, pause?: Pause): Promise<void> {
    const held = new Int32Array(this.pieces * this.pieceFields.length);
    const read = (): VertexName => readName(held);
    let [vertex, filled] = [0, 0];
    return this.session.round('look up', () =>
      this.nameTable.scan((words, count) => {
        const end = this.session.dryRun ? 0 : count * this.pieceFields.length;
        for (let at = 0; at < end && vertex < vertices; at++) {
          held[filled++] = words[at];
          if (filled < held.length) continue;
          filled = 0;
          visit(read, vertex++);
        }
        return pause?.();
      }),
    );
  }
}
