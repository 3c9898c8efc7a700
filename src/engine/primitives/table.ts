/**
 * What algorithms are written in. Every operation makes requests that follow from table lengths alone, and shows
 * rows only to callbacks, which cannot make a request. What is built from these is therefore oblivious, unless
 * data decides a length, which operations are used, or a throw.
 */
import { STORAGE } from '../storage/arrays';
import type { Span } from './blocks';
import type { Matchers } from './chunks';
import { followPaths } from './follow-paths';
import { gatherUp } from './gather-up';
import { planGroup } from './group';
import { planJoin } from './join';
import { Layout, nameOf, NONE, type Field, type Row } from './layout';
import { register, type Monoid } from './monoid';
import { copier } from './row-code';
import { Pipeline, type ReadOptions, type Then } from './scan';
import type { Step } from './scan-kernel';
import { segmentStarts, totalFor, type Totals } from './segments';
import { ARRAYS, type Session } from './session';
import { sorted, type Cut } from './sort';

type Open = <T>(then: Then<T>) => Promise<T>;

/** For some of a row's fields, what to do with the row and the row that the field numbers. */
type ByKey<K extends string, F extends string, G extends string> = Record<K, (row: Row<F>, other: Row<G>) => void>;

/**
 * A public number of rows, some of them dummies, which callbacks never see. Nothing runs until `save` or `forEach`,
 * and scans ride on the first or last pass of a sort next to them. Callbacks may keep a few values from row to row,
 * so use each `Rows` once; a `Table` can be used again and again.
 */
export class Rows<in F extends string> {
  constructor(
    readonly session: Session,
    readonly layout: Layout,
    readonly length: number,
    private readonly open: Open,
    /** Whether producing the rows takes all of private memory. */
    private readonly staged = false,
  ) {
    if (!(Number.isInteger(length) && length >= 0)) throw new RangeError(`${length} is not a number of rows.`);
    session.observer?.call?.();
  }

  static of<F extends string>(pipeline: Pipeline): Rows<F> {
    return new Rows(pipeline.session, pipeline.layout, pipeline.length, (then) => then(pipeline));
  }

  /** Rows with just these fields. New fields start as NONE. If `step` returns false, the row becomes a dummy. */
  map<G extends string>(fields: readonly Field<G>[], step?: (row: Row<F | NoInfer<G>>) => unknown): Rows<G> {
    checkCallbacks(step ? [step] : []);
    const layout = this.layout.select(fields);
    return this.pipe(layout, this.length, (rows) => rows.map(layout, step as Step));
  }

  /** Like `map`, but keeps all fields as well. */
  with<G extends string = never>(
    fields: readonly Field<G>[],
    step?: (row: Row<F | NoInfer<G>>) => unknown,
  ): Rows<F | G> {
    return this.map<F | G>(this.layout.plus(fields).fields as Field<F | G>[], step);
  }

  /** Like `map`, with the same fields. */
  update(step: (row: Row<F>) => unknown): Rows<F> {
    return this.with([], step);
  }

  /** Turns the other rows into dummies. The length stays. */
  filter(keep: (row: Row<F>) => boolean): Rows<F> {
    return this.update(keep);
  }

  without<G extends F>(...names: G[]): Rows<Exclude<F, G>> {
    return this.map(this.layout.names.filter((name) => !names.includes(name as G)));
  }

  /** Numbers the real rows from 0. */
  counted<G extends string>(field: G): Rows<F | G> {
    let count = 0;
    return this.with([field], (row) => ((row as Row)[field] = count++));
  }

  /** These rows and then those. A field that one side lacks is NONE there. */
  concat<G extends string>(other: Rows<G>): Rows<F | G> {
    const layout = this.layout.plus(other.layout.fields);
    return new Rows(this.session, layout, this.length + other.length, async (then) =>
      then((await this.settle()).concat(await other.settle())),
    );
  }

  /** Ascending by each key in turn, dummies last. Ties fall in no particular order. */
  sort(...keys: F[]): Rows<F> {
    const first = (cut: Cut): Open => this.stage('sort', this.length, (rows, then) => sorted(rows, keys, then, cut));
    return new Sorted(this.session, this.layout, this.length, first);
  }

  /**
   * At most `length` rows. If a real row is cut off, the run ends in the error `overflow`. Right after a sort it makes
   * the sort cheaper.
   */
  truncate(length: number, overflow?: string): Rows<F> {
    return this.pipe(this.layout, Math.min(length, this.length), (rows) => rows.truncate(length, overflow));
  }

  /**
   * For each key in `on`, shows each row the row of `table` that the key numbers, if that one is real. Callbacks run
   * in no particular order and must not change one another's keys. Real rows keep their order; dummies may move last.
   */
  join<K extends F, G extends string>(table: Table<G>, on: ByKey<K, F, NoInfer<G>>): Rows<F> {
    return this.joined(table.span, on as Matchers, false);
  }

  /** Like `join`, for rows that are sorted next. They come in any order, and may have more dummies among them. */
  joinUnordered<K extends F, G extends string>(table: Table<G>, on: ByKey<K, F, NoInfer<G>>): Rows<F> {
    return this.joined(table.span, on as Matchers, true);
  }

  /**
   * `size` real rows, of which row `i` starts as `initial` and has been shown, in no particular order, each row that
   * has `i` in one of the keys in `by`.
   */
  group<K extends F, G extends string>(spec: {
    size: number;
    fields: readonly Field<G>[];
    initial?: Partial<Row<NoInfer<G>>>;
    by: ByKey<K, F, NoInfer<G>>;
  }): Rows<G> {
    checkCallbacks(Object.values(spec.by));
    const layout = this.layout.select(spec.fields);
    const grouping = { size: spec.size, layout, initial: spec.initial as Row, by: spec.by as Matchers };
    const { firstSort, group } = planGroup(this.session, this.length, spec.size, Object.keys(spec.by).length);
    const open = this.stage('group', firstSort, (rows, then) => group(rows, grouping, then));
    return new Rows(this.session, layout, spec.size, open, true);
  }

  /** Sorts by the keys, and of the rows that agree in them all, keeps one. */
  distinct(...keys: F[]): Rows<F> {
    return this.sort(...keys).filter(segmentStarts(keys));
  }

  /** Shows each row the total of its segment so far: a run of rows that agree in the keys. */
  scanBy<G extends string>(keys: readonly F[], totals: Totals<F, G>): Rows<F> {
    const [starts, { total, reset }, { step }] = [this.segments(keys, totals), totalFor(totals), totals];
    return this.update((row) => {
      if (starts(row)) reset();
      return step(row, total);
    });
  }

  /** A real row for each segment, with its keys and its total, among one row more than these. */
  reduceBy<K extends F, G extends string>(keys: readonly K[], totals: Totals<F, G>): Rows<K | G> {
    const [starts, { total, reset }, { step }] = [this.segments(keys, totals), totalFor(totals), totals];
    const layout = new Layout([...this.layout.select(keys).fields, ...this.layout.select(totals.fields).fields]);
    const carried = layout.renamed((name) => `#total.${name}`);
    const { held: last, copy: copyKeys } = register(keys);
    const [putKeys, putTotal] = [copier(keys, carried.names), copier(totals.fields, carried.names.slice(keys.length))];
    const unpack = copier(carried.names, layout.names);
    let isOpen = false;
    // A segment's total takes the place of the first row after it.
    return this.concat(range(this.session, 1, '#closes'))
      .map(carried.fields, (row: Row) => {
        const isLast = row['#closes'] === 0;
        const isNew = isLast || starts(row);
        const emits = isNew && isOpen;
        if (emits) putKeys(last, row);
        if (emits) putTotal(total, row);
        if (isNew) reset();
        copyKeys(row, last);
        isOpen = true;
        if (!isLast) step(row, total);
        return emits;
      })
      .pipe(layout, this.length + 1, (rows) => rows.map(layout, (row) => unpack(row, row)));
  }

  /**
   * Shows each row a row of `other` that has the same keys, if there is one. `on` gives for each of this side's keys that
   * of the other. Real rows keep their order. Two sorts.
   */
  joinOn<K extends F, G extends string>(
    other: Rows<G>,
    on: Record<K, NoInfer<G>>,
    meet: (row: Row<F>, match: Row<NoInfer<G>>) => void,
  ): Rows<F> {
    checkCallbacks([meet]);
    const [own, theirs] = [Object.keys(on), Object.values<string>(on)];
    this.layout.keyWords(own);
    other.layout.keyWords(theirs);
    const keys = own.map((_, i) => ({ float: `#key${i}` }));
    const names = keys.map(nameOf);
    const carried = other.layout.renamed((name) => `#match.${name}`);
    const [ask, offer] = [copier(own, keys), copier([...theirs, ...other.layout.names], [...names, ...carried.names])];
    const [starts, remember, { held: match }] = [
      segmentStarts(names),
      copier(carried.names, other.layout.names),
      register(other.layout.names),
    ];
    let isFound = false;
    // The other side's rows have no place, and so come first among those with their keys.
    const met: Rows<string> = (this as Rows<never>)
      .counted('#place')
      .with(keys, (row) => ask(row, row))
      .concat(other.map([...keys, ...carried.fields], (row) => offer(row, row)));
    return met
      .sort(...names, '#place')
      .map([...this.layout.fields, '#place'], (row) => {
        if (starts(row)) isFound = row['#place'] === NONE;
        if (row['#place'] === NONE) remember(row, match);
        else if (isFound) meet(row, match);
        return row['#place'] !== NONE;
      })
      .sort('#place')
      .truncate(this.length)
      .map(this.layout.fields);
  }

  /** Writes the rows to the server. The name labels the table in pictures of the trace. */
  async save(name: string): Promise<Table<F>> {
    return new Table(this.session, await this.run((rows) => rows.save(name)));
  }

  /** Like `save`, for rows that a sort of `sortLength` rows will use once. A sort's last pass can then wait for that one. */
  async saveForSort(name: string, sortLength: number): Promise<Rows<F>> {
    const rows = await this.run((made) => made.handOver(name, sortLength));
    return Object.assign(Rows.of<F>(rows), { [ARRAYS]: rows[ARRAYS] });
  }

  /** Shows each real row to `visit`, and writes nothing. */
  forEach(visit: (row: Row<F>) => void): Promise<void> {
    checkCallbacks(visit ? [visit] : []);
    return this.run((rows) => rows.map(new Layout(['#visited']), visit as Step).runAmply(() => {}));
  }

  /** For primitives: runs the rows into `then`, and frees the tables made on the way. */
  run<T>(then: Then<T>): Promise<T> {
    const { session, staged } = this;
    session.observer?.call?.();
    const open = (): Promise<T> => this.open(staged ? then : (rows) => session.round('scan', () => then(rows)));
    return session.scope(session.residents.size === 0 ? open : async () => (await session.makeRoom(), await open()));
  }

  private segments(keys: readonly string[], { step }: { step: unknown }): (row: Row) => boolean {
    checkCallbacks([step]);
    this.layout.keyWords(keys);
    return segmentStarts(keys);
  }

  private pipe<G extends string>(layout: Layout, length: number, change: (rows: Pipeline) => Pipeline): Rows<G> {
    return new Rows(this.session, layout, length, (then) => this.open((rows) => then(change(rows))), this.staged);
  }

  private joined(table: Span, on: Matchers, sortFollows: boolean): Rows<F> {
    checkCallbacks(Object.values(on));
    const { sorts, join } = planJoin(this.session, this.length, table.length, Object.keys(on).length, sortFollows);
    const open = this.stage('join', sorts[0]?.rows, (rows, then) => join(rows, table, on, then));
    const last = sorts.at(-1);
    return new Rows(this.session, this.layout, last?.kept ?? last?.rows ?? this.length, open, true);
  }

  /** A step of several passes. `firstSort` is the length of the sort that it begins with, if it does. */
  private stage(
    name: 'sort' | 'join' | 'group',
    firstSort: number | undefined,
    work: <T>(rows: Pipeline, then: Then<T>) => Promise<T>,
  ): Open {
    return async (then) => {
      const rows = await this.settle(firstSort);
      return this.session.round(name, () => work(rows, then));
    };
  }

  /** The rows as a pipeline that leaves the next step the memory that it needs. */
  private async settle(nextSort?: number): Promise<Pipeline> {
    if (!this.staged) return this.open(async (rows) => rows);
    return this.run((rows) => rows.handOver('between steps', nextSort));
  }
}

/** Otherwise the first real row would find the mistake, and the run would end at a place that data decides. */
export function checkCallbacks(callbacks: readonly unknown[]): void {
  if (callbacks.some((each) => typeof each !== 'function')) throw new TypeError('A callback is not a function.');
}

/** The rows of a sort, which does less if only the first of them are wanted. */
class Sorted<in F extends string> extends Rows<F> {
  constructor(
    session: Session,
    layout: Layout,
    length: number,
    private readonly first: (cut: Cut) => Open,
  ) {
    super(session, layout, length, first({ length }), true);
  }

  override truncate(length: number, overflow?: string): Rows<F> {
    const cut = { length: Math.min(length, this.length), overflow };
    return new Rows(this.session, this.layout, cut.length, this.first(cut), true);
  }
}

/** Rows that are on the server. A table lives until the round that made it ends without returning it. */
export class Table<in F extends string> extends Rows<F> {
  constructor(
    session: Session,
    readonly span: Span,
  ) {
    super(session, span.layout, span.length, (then) => then(Pipeline.read(session, [span])));
  }

  get [ARRAYS](): number[] {
    return [this.span.array];
  }

  slice(start: number, end = this.length): Table<F> {
    return new Table(this.session, this.span.slice(start, end));
  }

  renamed<From extends F, To extends string>(names: Record<From, To>): Table<Exclude<F, From> | To> {
    const layout = this.layout.renamed((name) => (Object.hasOwn(names, name) ? names[name as From] : name));
    return new Table(this.session, this.span.as(layout));
  }

  /** Each row with the fields of the same row of up to two other tables. The first that has a field gives it, and this one decides which rows are real. */
  zip<G extends string = never, H extends string = never>(second?: Table<G>, third?: Table<H>): Zipped<F | G | H> {
    const spans = [this, second, third].flatMap((table) => (table ? [table.span] : []));
    if (spans.some((span) => span.length !== this.length)) throw new RangeError('Zipped tables differ in length.');
    return new Zipped(this.session, spans);
  }

  reversed(): Rows<F> {
    return this.zip().reversed();
  }

  numbered<G extends string>(field: G): Rows<F | G> {
    return this.zip().numbered(field);
  }

  /** See `followPaths`. For use when `followCost` is low. */
  async followPaths<G extends F>(this: Table<F | 'next'>, monoid: Monoid<G>): Promise<Table<F | 'next'>> {
    const { session, span } = this;
    return new Table(session, await session.round('follow paths', () => followPaths(session, span, monoid)));
  }

  /** See `gatherUp`. For use when `followCost` is low. */
  async gatherUp(absorb: (parent: Row<F>, child: Row<F>) => void, finish?: (row: Row<F>) => void): Promise<Table<F>> {
    return new Table(this.session, await gatherUp(this.session, this.span, absorb, finish));
  }

  /** Frees the table now, along with every slice of it. */
  free(): Promise<void> {
    return this.session[STORAGE].free(this.span.array);
  }
}

/** Tables side by side. */
export class Zipped<in F extends string> extends Rows<F> {
  constructor(
    session: Session,
    private readonly spans: readonly Span[],
  ) {
    const pipeline = sideBySide(session, spans);
    super(session, pipeline.layout, pipeline.length, (then) => then(pipeline));
  }

  /** From the last row to the first. */
  reversed(): Rows<F> {
    return this.read({ backwards: true });
  }

  /** Each row with its number from 0. Dummies become real rows, in which the other fields are NONE. */
  numbered<G extends string>(field: G): Rows<F | G> {
    return this.read({ dense: true, index: field });
  }

  private read<G extends string>(options: ReadOptions): Rows<G> {
    return Rows.of(sideBySide(this.session, this.spans, options));
  }
}

/** A field that is there already, or that is to hold the index, is read under another name and dropped. */
function sideBySide(session: Session, spans: readonly Span[], options: ReadOptions = {}): Pipeline {
  const taken = new Set(options.index === undefined ? [] : [options.index]);
  const apart = spans.map((span, i) =>
    span.as(span.layout.renamed((name) => (taken.size === taken.add(name).size ? `#hidden${i}.${name}` : name))),
  );
  const rows = Pipeline.read(session, apart, options);
  const shown = rows.layout.names.filter((name) => taken.has(name));
  return shown.length < rows.layout.names.length ? rows.map(rows.layout.select(shown)) : rows;
}

/** Rows numbered from 0 that are made in private memory, at no cost. */
export function range<F extends string>(session: Session, length: number, field: F): Rows<F> {
  return Rows.of(Pipeline.read(session, [], { length, index: field }));
}

export function dummies<F extends string>(session: Session, length: number, fields: readonly Field<F>[]): Rows<F> {
  return range(session, length, '#index').map(fields, () => false);
}
