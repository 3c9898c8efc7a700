/** The colours of the current theme, for what is drawn on a canvas and so cannot use CSS variables. */
export type Theme = Readonly<Record<keyof typeof VARIABLES, string>> & { readonly groups: readonly string[] };

const VARIABLES = {
  background: 'editor-background',
  text: 'editor-foreground',
  muted: 'descriptionForeground',
  focus: 'focusBorder',
  read: 'oblivious-read',
  write: 'oblivious-write',
  difference: 'oblivious-difference',
  result: 'oblivious-result',
  font: 'font-family',
};
const GROUPS = 7;
/** Parts of viridis, whose order survives grey print and colour blindness. The highest values stand out most. */
const SCALES = {
  light: [
    [160, 218, 57],
    [53, 183, 121],
    [38, 130, 142],
    [62, 74, 137],
    [68, 1, 84],
  ],
  dark: [
    [84, 78, 170],
    [44, 120, 160],
    [34, 168, 132],
    [122, 209, 81],
    [253, 231, 37],
  ],
};

let current: Theme | undefined;
const changes = new EventTarget();

export function theme(): Theme {
  if (current) return current;
  const style = getComputedStyle(document.documentElement);
  const value = (name: string): string => style.getPropertyValue(`--vscode-${name}`).trim();
  const named = Object.fromEntries(Object.entries(VARIABLES).map(([key, name]) => [key, value(name)]));
  const groups = Array.from({ length: GROUPS }, (_, i) => value(`oblivious-group${i + 1}`));
  return (current = { ...(named as typeof VARIABLES), groups });
}

export function groupColour(group: number): string {
  return theme().groups[group % GROUPS];
}

/** The colour at this fraction of a scale. */
export function scaleColour(fraction: number): string {
  const stops = SCALES[document.body.matches('.vscode-light, .vscode-high-contrast-light') ? 'light' : 'dark'];
  const at = fraction * (stops.length - 1);
  const [below, above] = [stops[Math.floor(at)], stops[Math.ceil(at)]];
  return `rgb(${below.map((channel, i) => Math.round(channel + (above[i] - channel) * (at % 1))).join(', ')})`;
}

export function onThemeChange(changed: () => void, signal?: AbortSignal): void {
  changes.addEventListener('change', changed, { signal });
}

// VS Code sets the variables on the root element.
new MutationObserver(() => {
  current = undefined;
  changes.dispatchEvent(new Event('change'));
}).observe(document.documentElement, { attributeFilter: ['style'] });
