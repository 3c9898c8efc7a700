import { UserError } from '../../base/errors';
import { MOST_ATTRIBUTES } from '../limits';
import { isNumeric, plainNumber, type Notation } from '../text/numbers';
import type { Source, Token } from '../text/source';
import { advise, counted, figure, quote, type Advice, type Way } from '../text/messages';
import type { AttributeValues } from './attribute-values';
import { EdgeAttribute } from './edge-attribute';
import { hintsAtWeight, isWeightName, likelihoodAsWeight, WEIGHT_NAMES, weightRank } from './weight-names';

const NONE = 'none';
const MOST_CHOICES_SHOWN = 8;
const MOST_SUGGESTED = 3;

export const IGNORE_WEIGHTS: Way = ['ignore weights', { weight: NONE }];

const weighBy = (name: string): Way => [`weigh the edges by ${quote(name)}`, { weight: name }];

/** The attribute that a format falls back on when none has a weight's name. */
interface Fallback {
  readonly name: string;
  /**
   * `always`: whatever stands there must be a number. `if-any-number`: a column of words is passed over, but a word
   * among numbers is an error. `if-all-numbers`: only if every edge has a number there.
   */
  readonly when: 'always' | 'if-any-number' | 'if-all-numbers';
}

/** How many entries the file has, and how many of them the builder still holds. */
type Counts = readonly [entries: number, heldEntries: number];

/** Collects the edges' attributes, and picks the one that is the weight. */
export class Weights {
  fallback?: Fallback;
  /** Whether to point out any numeric attribute that was passed over, and not only one with a likely name. */
  suggestsColumns = false;
  /** How the file may write numbers, the likeliest first. */
  notations: readonly Notation[] = [plainNumber];
  /** Set where a missing weight may mean that the lines are not edges at all. */
  otherReading?: Way;
  private readonly attributes = new Map<string, EdgeAttribute>();
  private chosen?: EdgeAttribute;

  constructor(
    private readonly source: Source,
    private readonly wanted: string | undefined,
    private readonly keepsOthers = false,
  ) {}

  /** The attributes beside the weight. */
  get others(): AttributeValues[] {
    return [...this.attributes.values()].flatMap((each) =>
      each !== this.chosen && each.kept?.isEmpty === false ? each.kept : [],
    );
  }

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
      this.attributes.set(key, (attribute = new EdgeAttribute(this.source, name, this.notations, this.keepsOthers)));
      // Of a file in parts, the first pass only learns what there is.
      if (attribute.kept) attribute.kept.isHeld = this.source.isWhole;
    }
    return attribute;
  }

  /** To call once the whole file is read. */
  choose(...counts: Counts): { weightFrom: string | null; weightChoices: string[] } {
    const usable = [...this.attributes.values()].filter(({ isNumeric }) => isNumeric);
    const names = usable.map(({ name }) => name).filter((name) => name.toLowerCase() !== NONE);
    const chosen = this.wanted === undefined ? this.detect(names, counts) : this.lookUp(this.wanted, names);
    if (chosen) this.check(chosen, counts);
    for (const attribute of this.attributes.values()) attribute.mark(attribute === chosen ? 'weight' : 'skipped');
    this.chosen = chosen;
    return {
      weightFrom: chosen?.name ?? null,
      weightChoices: names.length > 0 || this.areIgnored ? [...names, NONE] : [],
    };
  }

  /** The weights of the entries that are held, by the choice that has been made. */
  of(heldEntries: number): Float64Array {
    return this.chosen?.valuesOf(heldEntries, 1) ?? new Float64Array(heldEntries).fill(1);
  }

  release(): void {
    for (const attribute of this.attributes.values()) attribute.release();
  }

  private mayBeChosen(key: string): boolean {
    return (
      WEIGHT_NAMES.includes(key) || key === this.wanted?.toLowerCase() || key === this.fallback?.name.toLowerCase()
    );
  }

  private lookUp(wanted: string, names: string[]): EdgeAttribute | undefined {
    if (this.areIgnored) return undefined;
    const key = wanted.toLowerCase();
    const attribute = this.attributes.get(key) ?? this.attributes.get(`column ${key}`);
    if (attribute) return attribute;
    const choices = [...names.slice(0, MOST_CHOICES_SHOWN), NONE].map(quote).join(', ');
    throw new UserError(`The edges have no ${quote(wanted)} to take weights from. The choices are ${choices}.`);
  }

  /** `numeric` names the attributes that could be chosen. */
  private detect(numeric: string[], counts: Counts): EdgeAttribute | undefined {
    const plain = this.byPlainName(counts);
    if (plain) return plain;
    const qualified = [...this.attributes.values()].filter(({ name, hasNumbers }) => hasNumbers && isWeightName(name));
    const [best, next] = qualified.sort((a, b) => weightRank(a.name) - weightRank(b.name));
    if (next) {
      const message = `Took the weights from ${quote(best.name)}.`;
      this.source.notice(advise(message, weighBy(next.name)).keeping(weighBy(best.name)));
    } else if (!best) this.suggest(numeric.filter((name) => this.suggestsColumns || hintsAtWeight(name)));
    return best;
  }

  /** The likeliest first. A bad cell in that one is pointed out now, and is an error once it is chosen. */
  private suggest(names: string[]): void {
    const ranked = names.toSorted((a, b) => likelihoodAsWeight(b) - likelihoodAsWeight(a));
    const likely = ranked.filter((name, i) => i === 0 || (i < MOST_SUGGESTED && likelihoodAsWeight(name) > 0));
    if (likely.length === 0) return;
    const fault = this.attribute(likely[0])?.fault;
    const flaw = fault ? ` ${describeFault(likely[0], fault).fault}` : '';
    const advice = advise(`Every edge weighs 1.${flaw}`, ...likely.map(weighBy));
    this.source.notice(advice.keeping(IGNORE_WEIGHTS), fault, true);
  }

  private byPlainName(counts: Counts): EdgeAttribute | undefined {
    const named = WEIGHT_NAMES.flatMap((name) => this.attributes.get(name) ?? []);
    const fallback = this.fallback && this.attributes.get(this.fallback.name.toLowerCase());
    for (const attribute of new Set(fallback ? [...named, fallback] : named)) {
      const { name, fault, hasNumbers } = attribute;
      if (!fault && !hasNumbers) continue;
      const when = attribute === fallback ? this.fallback?.when : 'if-any-number';
      if (when === 'always' || name.toLowerCase() === 'weight') return attribute;
      if (when === 'if-any-number') {
        if (hasNumbers) return attribute;
        if (likelihoodAsWeight(name) > 0)
          this.source.notice(`${quote(name)} holds no numbers, so it is not the weight.`);
      } else if (hasNumbers) {
        if (!fault && attribute.lacking(...counts) === 0) return attribute;
        this.source.notice(`Not every edge has a numeric ${quote(name)}, so it is not the weight.`);
      }
    }
    return undefined;
  }

  private check(attribute: EdgeAttribute, counts: Counts): void {
    const { name, fault, guess } = attribute;
    if (fault) throw this.source.error(describeFault(name, fault, this.otherReading), fault);
    const lacking = attribute.lacking(...counts);
    if (lacking > 0) {
      const share = `${figure(lacking)} of ${counted(counts[0], 'edge')}`;
      this.source.notice(`The weight is 1 where ${quote(name)} is not given: ${share}.`);
    }
    if (guess) {
      const reading = `Read ${quote(guess.value.text)} as ${guess.number}, and the other weights likewise.`;
      const remedy = 'If that is wrong, write them with a decimal point and no thousands separators.';
      this.source.notice(`${reading} ${remedy}`, guess.value);
    }
  }
}

function describeFault(name: string, { text }: Token, otherReading?: Way): Advice {
  const where = name.toLowerCase() === 'weight' ? '' : ` in ${quote(name)}`;
  const remedies = otherReading ? [IGNORE_WEIGHTS, otherReading] : [IGNORE_WEIGHTS];
  if (text.trim() === '') return advise(`The weight${where} is missing.`, ...remedies);
  const isInfinite = /nan|inf|∞/i.test(text) || Math.abs(plainNumber(text)) === Infinity;
  const cause = !isNumeric(text) ? 'a number' : isInfinite ? 'a finite number' : 'written like the other weights';
  return advise(`The weight ${quote(text)}${where} is not ${cause}.`, ...remedies);
}
