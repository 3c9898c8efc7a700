import { DECIMAL_COMMA, DECIMAL_POINT, isNumeric, shortDecimal, type Notation } from '../text/numbers';
import type { MarkKind } from '../marks';
import type { Source, Span, Token } from '../text/source';
import { AttributeValues } from './attribute-values';
import { NumberList } from './number-list';

/** An attribute's values under one notation, up to the first that makes no sense in it. */
interface Interpretation {
  readonly notation: Notation;
  values: NumberList<Float64Array>;
  fault?: Token;
  /** How many values came before the fault. */
  understood?: number;
}

/**
 * One named attribute, or column, of the edges. Whether `1,234` is more than a thousand shows only in the other
 * values, so they are read in every notation at once, and a notation drops out at the first value that it cannot read.
 */
export class EdgeAttribute {
  /** How many values are meant as numbers, and how many are not. The count stops once it is clearly a column of words. */
  private numbers = 0;
  private words = 0;
  /** The first value whose meaning depends on the notation. */
  private disputed?: Token;
  /** How many values have been set, and how many of those are still held. */
  private seen = 0;
  private held = 0;
  /** The entry of each value that is held. Absent as long as value i is that of entry i, as in a table. */
  private entries?: NumberList<Int32Array>;
  private readonly interpretations: Interpretation[];
  /** The values, until the first that is no plain whole number. */
  private common?: NumberList<Float64Array>;
  /** The start and the end of each value, if the source is being marked. */
  private readonly spans?: NumberList<Int32Array>;

  /** Set if it is wanted for itself, and not only as a weight. */
  readonly kept?: AttributeValues;

  /** `notations` has the likeliest first. */
  constructor(
    private readonly source: Source,
    readonly name: string,
    notations: readonly Notation[],
    isKept = false,
  ) {
    this.kept = isKept ? new AttributeValues(source, name, notations) : undefined;
    const values = (this.common = new NumberList(Float64Array));
    this.interpretations = notations.map((notation) => ({ notation, values }));
    this.spans = source.marks && new NumberList(Int32Array);
  }

  /** A second value for an entry replaces the first. */
  set(entry: number, value: Token): void {
    const { within, start, end } = value;
    this.kept?.set(entry, value);
    this.spans?.push(start);
    this.spans?.push(end);
    const short = within === undefined ? -1 : shortDecimal(within, start, end);
    if (this.common && short >= 0 && !hasPoint(value)) return this.setNumber(entry, short);
    if (this.common) for (const each of this.interpretations.slice(1)) each.values = this.common.copy();
    this.common = undefined;

    let previous = NaN;
    for (const each of this.interpretations) {
      if (each.fault) continue;
      const isPlain = short >= 0 && (each.notation !== DECIMAL_COMMA || !hasPoint(value));
      const number = isPlain ? short : each.notation(value.text);
      if (!Number.isFinite(number)) {
        [each.fault, each.understood] = [this.source.keep(value), this.seen];
        continue;
      }
      each.values.push(number);
      if (!Number.isNaN(previous) && previous !== number) this.disputed ??= this.source.keep(value);
      previous = number;
    }
    if (!Number.isNaN(previous)) this.count(entry);
    if (this.hasNumbers && this.words > this.numbers + 100) return;
    if (short >= 0 || !Number.isNaN(previous) || isNumeric(value.text)) this.numbers++;
    else this.words++;
  }

  /** For a value that no notation has a say in. */
  setNumber(entry: number, value: number): void {
    if (this.common) this.common.push(value);
    else for (const { values } of this.interpretations) values.push(value);
    this.count(entry);
    this.numbers++;
  }

  get hasNumbers(): boolean {
    return this.numbers > 0;
  }

  /** One bad cell does not make it a column of words. */
  get isNumeric(): boolean {
    return this.numbers > this.words;
  }

  /** The value that keeps this attribute from being the weight. */
  get fault(): Token | undefined {
    return this.best.fault;
  }

  /** A value that was read by a guess that its writer may not share, and what it was read as. */
  get guess(): { value: Token; number: number } | undefined {
    const { disputed, best } = this;
    if (!disputed || this.interpretations.some(({ fault }) => fault)) return undefined;
    const isOrdinary = this.interpretations[0].notation === DECIMAL_POINT && !disputed.text.includes(',');
    return isOrdinary ? undefined : { value: disputed, number: best.notation(disputed.text) };
  }

  /** How many of all the file's entries have no value, given how many are still held. */
  lacking(entries: number, heldEntries: number): number {
    if (!this.entries) return entries - this.seen;
    const given = this.valuesOf(heldEntries, NaN).reduce((sum, value) => sum + (Number.isNaN(value) ? 0 : 1), 0);
    return entries - (this.seen - this.held) - given;
  }

  /** One value for each entry that is held. Only for an attribute with no fault. */
  valuesOf(heldEntries: number, otherwise: number): Float64Array {
    const { entries } = this;
    const values = this.best.values.view();
    if (!entries && values.length === heldEntries) return values;
    const all = new Float64Array(heldEntries).fill(otherwise);
    values.forEach((value, i) => (all[entries ? entries.get(i) : i] = value));
    return all;
  }

  /** Forgets the values, and keeps what they have shown. */
  release(): void {
    [this.held, this.entries] = [0, undefined];
    this.kept?.release();
    for (const { values } of this.interpretations) values.length = 0;
  }

  mark(kind: MarkKind): void {
    const spans = this.spans?.view() ?? [];
    for (let i = 0; i < spans.length; i += 2) this.source.marks?.add(kind, { start: spans[i], end: spans[i + 1] });
  }

  private count(entry: number): void {
    if (!this.entries && entry !== this.held) {
      this.entries = new NumberList(Int32Array);
      for (let i = 0; i < this.held; i++) this.entries.push(i);
    }
    this.entries?.push(entry);
    this.held++;
    this.seen++;
  }

  private get best(): Interpretation {
    const sound = this.interpretations.filter(({ fault }) => !fault);
    // Programs write 1.234 whatever the separator, so it is a thousand only if another value says so.
    if (sound.length > 1 && this.disputed?.text.includes('.')) {
      return sound.find(({ notation }) => notation !== DECIMAL_COMMA) ?? sound[0];
    }
    return sound[0] ?? this.interpretations.reduce((a, b) => ((b.understood ?? 0) > (a.understood ?? 0) ? b : a));
  }
}

function hasPoint({ within = '', start, end }: Span & Pick<Token, 'within'>): boolean {
  for (let i = start; i < end; i++) if (within[i] === '.') return true;
  return false;
}
