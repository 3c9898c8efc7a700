import { UserError } from '../../base/errors';
import { isNumeric, plainNumber, type Notation } from '../text/numbers';
import type { Source, Token } from '../text/source';
import { choose, counted, figure, quote } from '../text/messages';
import { EdgeAttribute } from './edge-attribute';

const NONE = 'none';
const WEIGHT_NAMES = ['weight', 'value', 'length', 'cost', 'distance', 'dist'];
const MOST_CHOICES_SHOWN = 8;
/** A default applies to every edge, so without a cap a file of many defaults would take quadratic time. */
const MOST_ATTRIBUTES = 64;

export function isWeightName(name: string): boolean {
  return WEIGHT_NAMES.includes(name.toLowerCase());
}

/** The attribute that a format falls back on when none has a weight's name. */
interface Fallback {
  readonly name: string;
  /**
   * `always`: whatever stands there must be a number. `if-any-number`: a column of words is passed over, but a word
   * among numbers is an error. `if-all-numbers`: only if every edge has a number there.
   */
  readonly when: 'always' | 'if-any-number' | 'if-all-numbers';
}

export interface ChosenWeights {
  readonly weights: Float64Array;
  readonly weightFrom: string | null;
  readonly weightChoices: string[];
}

/** Collects the edges' attributes, and picks the one that is the weight. */
export class Weights {
  fallback?: Fallback;
  /** Whether to point out a numeric attribute that was passed over. */
  suggestsColumns = false;
  /** How the file may write numbers, the likeliest first. */
  notations: readonly Notation[] = [plainNumber];
  private readonly attributes = new Map<string, EdgeAttribute>();

  constructor(
    private readonly source: Source,
    private readonly wanted: string | undefined,
  ) {}

  /** Whether the user asked for every edge to weigh 1. */
  get areIgnored(): boolean {
    return this.wanted?.toLowerCase() === NONE;
  }

  /**
   * `Weight` on one edge and `weight` on the next are one attribute, which keeps its first spelling. Undefined for
   * an attribute that is not worth keeping.
   */
  attribute(name: string): EdgeAttribute | undefined {
    const key = name.toLowerCase();
    let attribute = this.attributes.get(key);
    if (!attribute && (this.attributes.size < MOST_ATTRIBUTES || this.mayBeChosen(key))) {
      this.attributes.set(key, (attribute = new EdgeAttribute(name, this.notations)));
    }
    return attribute;
  }

  choose(entries: number): ChosenWeights {
    const usable = [...this.attributes.values()].filter(({ fault, hasNumbers }) => hasNumbers && !fault);
    const names = usable.map(({ name }) => name).filter((name) => name.toLowerCase() !== NONE);
    const chosen = this.wanted === undefined ? this.detect(entries) : this.lookUp(this.wanted, names);
    if (!chosen && this.wanted === undefined && this.suggestsColumns && names.length > 0) {
      this.source.notice(`Every edge weighs 1. To weigh them by a column, ${choose('weight', names[0])}.`);
    }
    return {
      weights: chosen ? this.weigh(chosen, entries) : new Float64Array(entries).fill(1),
      weightFrom: chosen?.name ?? null,
      weightChoices: names.length > 0 || this.areIgnored ? [...names, NONE] : [],
    };
  }

  private mayBeChosen(key: string): boolean {
    return isWeightName(key) || key === this.wanted?.toLowerCase() || key === this.fallback?.name.toLowerCase();
  }

  private lookUp(wanted: string, names: string[]): EdgeAttribute | undefined {
    if (this.areIgnored) return undefined;
    const key = wanted.toLowerCase();
    const attribute = this.attributes.get(key) ?? this.attributes.get(`column ${key}`);
    if (attribute) return attribute;
    const choices = [...names.slice(0, MOST_CHOICES_SHOWN), NONE].map(quote).join(', ');
    throw new UserError(`The edges have no ${quote(wanted)} to take weights from. The choices are ${choices}.`);
  }

  private detect(entries: number): EdgeAttribute | undefined {
    const named = WEIGHT_NAMES.flatMap((name) => this.attributes.get(name) ?? []);
    const fallback = this.fallback && this.attributes.get(this.fallback.name.toLowerCase());
    for (const attribute of new Set(fallback ? [...named, fallback] : named)) {
      const { name, fault, hasNumbers } = attribute;
      if (!fault && !hasNumbers) continue;
      const when = attribute === fallback ? this.fallback?.when : 'if-any-number';
      if (when === 'always' || name.toLowerCase() === 'weight') return attribute;
      if (when === 'if-any-number') {
        if (hasNumbers) return attribute;
        this.source.notice(`${quote(name)} holds no numbers, so it is not the weight.`);
      } else if (hasNumbers) {
        if (!fault && !attribute.valuesOf(entries).includes(NaN)) return attribute;
        this.source.notice(`Not every edge has a numeric ${quote(name)}, so it is not the weight.`);
      }
    }
    return undefined;
  }

  private weigh(attribute: EdgeAttribute, entries: number): Float64Array {
    const { name, fault, guess } = attribute;
    if (fault) throw this.source.error(describeFault(name, fault), fault);
    const weights = attribute.valuesOf(entries);
    let lacking = 0;
    for (let entry = 0; entry < entries; entry++) {
      if (!Number.isNaN(weights[entry])) continue;
      weights[entry] = 1;
      lacking++;
    }
    if (lacking > 0) {
      const share = `${figure(lacking)} of ${counted(entries, 'edge')}`;
      this.source.notice(`The weight is 1 where ${quote(name)} is not given: ${share}.`);
    }
    if (guess) {
      const reading = `Read ${quote(guess.value.text)} as ${guess.number}, and the other weights likewise.`;
      const remedy = 'If that is wrong, write them with a decimal point and no thousands separators.';
      this.source.notice(`${reading} ${remedy}`, guess.value);
    }
    return weights;
  }
}

function describeFault(name: string, { text }: Token): string {
  const where = name.toLowerCase() === 'weight' ? '' : ` in ${quote(name)}`;
  const remedy = `To ignore weights, ${choose('weight', NONE)}.`;
  if (text.trim() === '') return `The weight${where} is missing. ${remedy}`;
  const isInfinite = /nan|inf|∞/i.test(text) || Math.abs(plainNumber(text)) === Infinity;
  const cause = !isNumeric(text) ? 'a number' : isInfinite ? 'a finite number' : 'written like the other weights';
  return `The weight ${quote(text)}${where} is not ${cause}. ${remedy}`;
}
