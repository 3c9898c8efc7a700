export type Child = Node | string | false | undefined | null;
type Attributes = Record<string, string | number | boolean | undefined | ((event: never) => void)>;

/** Makes an element. Strings become text nodes and never markup, which is what keeps users' names harmless. */
export function h<Tag extends string>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): Tag extends keyof HTMLElementTagNameMap ? HTMLElementTagNameMap[Tag] : HTMLElement {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name.slice('on'.length), value as EventListener);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? '' : String(value));
  }
  fill(element, ...children);
  return element as never;
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

/** By element, the id of what is to get the keyboard back in the next frame. */
const refocusing = new WeakMap<Element, string>();

/** Like `fill`, but if the keyboard was on an element with an id, it moves to the new element with that id. */
export function refill(element: Element, ...children: Child[]): void {
  const focused = element.contains(document.activeElement) ? document.activeElement?.id : refocusing.get(element);
  fill(element, ...children);
  if (!focused) return;
  refocusing.set(element, focused);
  requestAnimationFrame(() => {
    document.getElementById(focused)?.focus({ preventScroll: true });
    refocusing.delete(element);
  });
}

/** Calls back once the caller has put the element in place, and whenever its size changes, until the signal aborts. */
export function onResize(element: Element, signal: AbortSignal, resized: () => void): void {
  let size = '';
  const measure = (): void => {
    const before = size;
    size = `${element.clientWidth} ${element.clientHeight}`;
    if (size !== before && !signal.aborted) resized();
  };
  queueMicrotask(measure);
  // Waiting for the next frame keeps a callback that changes the layout from looping within this one.
  const observer = new ResizeObserver(() => requestAnimationFrame(measure));
  observer.observe(element);
  signal.addEventListener('abort', () => observer.disconnect());
}

/** Runs the action for a key, if there is one and no shortcut of VS Code's is meant. */
export function onKeys(actions: Record<string, () => void>): (event: KeyboardEvent) => void {
  return (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  };
}

/** Runs `work` once what has been drawn so far is on the screen, which takes the next frame and the one after. */
export function afterFrame(work: () => void): void {
  requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(work)));
}
