/** Fields for numbers. What is typed outlasts a redrawing of its field, and what is no number stops the run. */
import { typedNumber, type NumberKind } from '../../src/engine/base/typed-count';
import { h } from './dom';
import { labelled, textField } from './toolkit';

export interface NumberField {
  /** Shown before the field, and in a message about it. */
  readonly name: string;
  /** For a screen reader. */
  readonly label: string;
  readonly title?: string;
  readonly kind: NumberKind;
  /** As it was last run, and what an empty field stands for. */
  readonly value?: number;
  readonly usual?: number;
  enter(): void;
}

export class NumberFields {
  /** Says which field is wrong. It belongs near the fields. */
  readonly mistake = h('p', { class: 'banner failed mistake', role: 'alert', hidden: true });
  private readonly typed = new Map<string, { text: string; field: NumberField }>();

  field(key: string, field: NumberField): HTMLElement {
    const { name, label, title, value, usual, enter } = field;
    const input = (text: string): void => void this.typed.set(key, { text, field });
    const shown = this.typed.get(key)?.text ?? value?.toString();
    return labelled(
      name,
      title,
      textField(label, {
        id: idOf(key),
        value: shown,
        placeholder: usual?.toString(),
        size: 4,
        input,
        enter: () => enter(),
      }),
    );
  }

  /** By key, what has been typed, with undefined for an emptied field. If one is wrong, it says so and gives nothing. */
  values(): Map<string, number | undefined> | undefined {
    const values = new Map<string, number | undefined>();
    this.mistake.hidden = true;
    for (const [key, { text, field }] of this.typed) {
      const value = text.trim() === '' ? undefined : typedNumber(text.trim(), field.kind);
      if (typeof value === 'string') {
        this.mistake.textContent = `${field.name} ${value}`;
        this.mistake.hidden = false;
        return void document.getElementById(idOf(key))?.focus();
      }
      values.set(key, value);
    }
    return values;
  }

  /** From now on the fields show what was run. */
  forget(): void {
    this.typed.clear();
    this.mistake.hidden = true;
  }
}

const idOf = (key: string): string => `field-${encodeURIComponent(key)}`;
