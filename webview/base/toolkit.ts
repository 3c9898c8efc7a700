/** The only module that knows the Webview UI Toolkit, which is archived: to replace it, rewrite this file. */
import {
  provideVSCodeDesignSystem,
  vsCodeButton,
  vsCodeCheckbox,
  vsCodeDropdown,
  vsCodeOption,
  vsCodeTextField,
} from '@vscode/webview-ui-toolkit';
import { h, type Child } from './dom';

provideVSCodeDesignSystem().register(
  vsCodeButton(),
  vsCodeCheckbox(),
  vsCodeDropdown(),
  vsCodeOption(),
  vsCodeTextField(),
);

type Control = HTMLElement & { value: string; checked: boolean };

const idFor = (label: string): string => label.toLowerCase().replace(/\W+/g, '-');

export function button(
  text: string,
  onclick: () => void,
  { primary = false, title = '', id = idFor(text) } = {},
): HTMLElement {
  return h(
    'vscode-button',
    { id, title: title || undefined, appearance: primary ? 'primary' : 'secondary', onclick },
    text,
  );
}

/** A button that shows and hides something. */
export function toggle(text: string, title: string, open: boolean, change: (open: boolean) => void): HTMLElement {
  const set = (now: boolean): void => element.setAttribute('aria-expanded', String((open = now)));
  const element = button(text, () => (set(!open), change(open)), { title });
  set(open);
  return element;
}

/** Outlines on a 16 × 16 grid. */
const ICONS = {
  previous: 'M10 3 5 8l5 5',
  next: 'm6 3 5 5-5 5',
  play: 'M5 3v10l8-5z',
  rewind: 'M11 3v10L3 8z',
  pause: 'M5.5 3v10M10.5 3v10',
  fit: 'M2 6V2h4M10 2h4v4M14 10v4h-4M6 14H2v-4',
  table: 'M2 3h12v10H2zM2 6.5h12M6.5 3v10',
  plus: 'M3 8h10M8 3v10',
  minus: 'M3 8h10',
  focus: 'M2 3v10M14 3v10M4.5 8h7M6.5 6l-2 2 2 2M9.5 6l2 2-2 2',
  close: 'm4 4 8 8M12 4l-8 8',
};

export function iconButton(icon: keyof typeof ICONS, label: string, onclick: () => void, id?: string): HTMLElement {
  const [svg, path] = ['svg', 'path'].map((tag) => document.createElementNS('http://www.w3.org/2000/svg', tag));
  svg.setAttribute('viewBox', '0 0 16 16');
  svg.setAttribute('class', 'icon');
  svg.setAttribute('aria-hidden', 'true');
  path.setAttribute('d', ICONS[icon]);
  svg.append(path);
  return h('vscode-button', { id, appearance: 'icon', 'aria-label': label, title: label, onclick }, svg);
}

export function dropdown(
  label: string,
  choices: readonly (readonly [string, string])[],
  chosen: string,
  change: (value: string) => void,
): HTMLElement {
  const options = choices.map(([value, text]) => h('vscode-option', { value, selected: value === chosen }, text));
  const onchange = ({ target }: { target: Control }): void => void (target.value !== chosen && change(target.value));
  return h('vscode-dropdown', { id: idFor(label), 'aria-label': label, position: 'below', onchange }, ...options);
}

export interface FieldOptions {
  /** With one, the field keeps the keyboard when it is drawn again. */
  readonly id?: string;
  readonly value?: string;
  readonly placeholder?: string;
  readonly size?: number;
  readonly title?: string;
  /** At each key stroke. */
  readonly input?: (value: string) => void;
  readonly enter: (value: string) => void;
}

export function textField(label: string, options: FieldOptions): HTMLElement {
  const { id, value, placeholder, size = 6, title, input, enter } = options;
  const oninput = ({ target }: { target: Control }): void => input?.(target.value);
  const onkeydown = ({ key, target }: { key: string; target: Control }): void =>
    void (key === 'Enter' && enter(target.value));
  // The toolkit takes the field's accessible name from its content, and would show that above it.
  return h(
    'vscode-text-field',
    { id, value, placeholder, size, title, oninput, onkeydown },
    h('span', { class: 'unseen' }, label),
  );
}

export function checkbox(checked: boolean, change: (checked: boolean) => void, ...label: Child[]): HTMLElement {
  return h(
    'vscode-checkbox',
    { checked, onchange: ({ target }: { target: Control }) => change(target.checked) },
    ...label,
  );
}

export function labelled(text: string, title: string | undefined, control: HTMLElement): HTMLElement {
  return h('span', { class: 'labelled', title }, h('span', { 'aria-hidden': 'true' }, text), control);
}
