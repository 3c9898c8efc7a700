/** Between the extension host and the card of a stored graph. */
import type { AlgorithmChoice } from './panel';

export interface Card {
  readonly name: string;
  /** In a line each. Absent if the file does not say. */
  readonly facts?: Readonly<Record<'input' | 'reading' | 'parameters' | 'place' | 'size', string>>;
  /** Why it cannot be run. */
  readonly problem?: string;
  readonly deletable: boolean;
  readonly trusted: boolean;
  readonly algorithms: readonly AlgorithmChoice[];
}

export interface CardPage {
  show(card: Card): void;
}

/** `place` is the one that the card shows. If the file has come to name another, nothing is contacted. */
export interface CardHost {
  ready(): void;
  run(algorithm: string, place: string): void;
  trust(): void;
  remove(place: string): void;
}
