import type { Attribute, AttributeName } from '../../base/graph';
import { quote } from '../text/messages';
import { plainNumber, shortDecimal, type Notation } from '../text/numbers';
import type { Source, Token } from '../text/source';

const MISSING = /^(?:|na|n\/a|nan|null)$/i;
const TRUTH = /^(?:true|false)$/i;

/** The values of one attribute, by vertex or by entry. They are numbers if most are, and then a word among them is a fault. */
export class AttributeValues {
  /** Whether to keep the values, and not only to learn what they are like. */
  isHeld = true;
  /** A plain whole number is kept as one, which saves making its text. */
  private values: (string | number | undefined)[] = [];
  private numbers = 0;
  private words = 0;
  private firstWord?: Token;

  constructor(
    private readonly source: Source,
    readonly name: string,
    private readonly notations: readonly Notation[] = [],
  ) {}

  set(index: number, token: Token): void {
    const { within, start, end } = token;
    const short = within === undefined ? -1 : shortDecimal(within, start, end);
    const isPlain = short >= 0 && (!this.isHeld || String(short).length === end - start);
    const value = isPlain ? short : token.text;
    if (this.isHeld) this.values[index] = value;
    if (!Number.isNaN(this.numberIn(value))) this.numbers++;
    else if (!MISSING.test(token.text) && this.words++ === 0) this.firstWord = this.source.keep(token);
  }

  get isEmpty(): boolean {
    return this.numbers + this.words === 0;
  }

  describe(of: AttributeName['of']): AttributeName {
    const { name, firstWord, source } = this;
    if (!firstWord || this.numbers <= this.words) return { of, name, isText: firstWord !== undefined };
    const { line } = source.error('', firstWord).place;
    return {
      of,
      name,
      isText: true,
      fault: `The value ${quote(firstWord.text)} of ${quote(name)}, on line ${line}, is not a number like the others.`,
    };
  }

  /** The word that a fault is about. */
  get faultAt(): Token | undefined {
    return this.firstWord;
  }

  at(indices: ArrayLike<number>): Attribute['values'] {
    const { values } = this;
    if (this.words === 0) return Float64Array.from(indices, (index) => this.numberIn(values[index] ?? ''));
    return Array.from(indices, (index) =>
      values[index] === undefined || values[index] === '' ? undefined : String(values[index]),
    );
  }

  release(): void {
    this.values = [];
  }

  private numberIn(value: string | number): number {
    if (typeof value === 'number') return value;
    if (TRUTH.test(value)) return Number(value.length === 4);
    return [plainNumber, ...this.notations].map((read) => read(value)).find(Number.isFinite) ?? NaN;
  }
}
