import { arranged, rearrange } from './arrangement';
import { h, onKeys } from './dom';

type Direction = 'row' | 'column';

const [LEAST, MOST, KEY_STEP] = [0.1, 0.9, 0.05];

/**
 * Two panes with a handle between them. The style sheet chooses the direction by the room that there is, and the first
 * pane's share is remembered for each.
 */
export function split(
  name: string,
  first: HTMLElement,
  second: HTMLElement,
  usual: Record<Direction, number>,
): HTMLElement {
  const direction = (): Direction => (getComputedStyle(element).flexDirection === 'row' ? 'row' : 'column');
  const shares = { row: arranged(`${name} row`, usual.row), column: arranged(`${name} column`, usual.column) };
  const setShare = (share: number, along = direction()): void => {
    shares[along] = Math.max(LEAST, Math.min(MOST, share));
    element.style.setProperty(`--${along}`, String(shares[along]));
    element.classList.toggle('as-usual', shares.row === usual.row && shares.column === usual.column);
    handle.setAttribute('aria-valuenow', String(Math.round(100 * shares[along])));
  };
  const keep = (): void => rearrange(`${name} ${direction()}`, shares[direction()]);
  const nudge = (by: number) => () => (setShare(shares[direction()] + by), keep());
  const handle = h('div', {
    class: 'splitter',
    role: 'separator',
    tabindex: 0,
    'aria-label': 'Resize',
    title: 'Drag to resize, and double-click to reset.',
    onpointerdown: (event: PointerEvent) => (event.preventDefault(), handle.setPointerCapture(event.pointerId)),
    onpointermove({ pointerId, clientX, clientY }: PointerEvent) {
      if (!handle.hasPointerCapture(pointerId)) return;
      const { x, y, width, height } = element.getBoundingClientRect();
      setShare(direction() === 'row' ? (clientX - x) / width : (clientY - y) / height);
    },
    onlostpointercapture: keep,
    ondblclick: () => (setShare(usual[direction()]), keep()),
    onkeydown: onKeys({
      ArrowLeft: nudge(-KEY_STEP),
      ArrowUp: nudge(-KEY_STEP),
      ArrowRight: nudge(KEY_STEP),
      ArrowDown: nudge(KEY_STEP),
    }),
  });
  const element: HTMLElement = h('div', { class: `split split-${name}` }, first, handle, second);
  for (const along of ['row', 'column'] as const) setShare(shares[along], along);
  return element;
}
