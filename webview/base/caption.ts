/** A picture that leaves the panel takes its title, legend and caveats along. */
import { TEXT_SIZE, textWidth, type Figure, type Point, type Size, type Surface } from './surface';
import { theme } from './theme';

/** An entry of a legend. */
export interface Key {
  readonly text: string;
  /** Draws its sample around a point. */
  readonly draw?: (surface: Surface, centre: Point) => void;
}

export const KEY_SIZE: Size = { width: 20, height: 14 };
const [MARGIN, LINE, TITLE_SIZE] = [12, 17, 14];

export function captioned(
  figure: Figure,
  title: string,
  notes: readonly (string | false | null | undefined)[],
  keys: readonly Key[] = [],
): Figure {
  const linesOf = (text: string, size: number): { text: string; size: number }[] =>
    rowsOf(text.split(' '), (word) => textWidth(`${word} `, size), figure.width).map((row) => ({
      text: row.join(' '),
      size,
    }));
  const lines = [...linesOf(title, TITLE_SIZE), ...notes.flatMap((note) => (note ? linesOf(note, TEXT_SIZE) : []))];
  const widthOf = ({ text }: Key): number => KEY_SIZE.width + textWidth(text, TEXT_SIZE) + 2 * MARGIN;
  const legend = rowsOf(keys, widthOf, figure.width);
  const top = 2 * MARGIN + LINE * lines.length;

  const draw = (surface: Surface): void => {
    const fill = theme().text;
    lines.forEach(({ text, size }, i) => surface.text(text, MARGIN, MARGIN + LINE * (i + 0.5), { fill, size }));
    surface.shifted([MARGIN, top], () => figure.draw(surface));
    legend.forEach((row, i) => {
      const y = top + figure.height + LINE * (i + 1);
      row.reduce((x, key) => {
        key.draw?.(surface, [x + KEY_SIZE.width / 2, y]);
        surface.text(key.text, x + (key.draw ? KEY_SIZE.width + 5 : 0), y, { fill });
        return x + widthOf(key);
      }, MARGIN);
    });
  };
  return { width: figure.width + 2 * MARGIN, height: top + figure.height + LINE * (legend.length + 1), draw };
}

function rowsOf<T>(items: readonly T[], widthOf: (item: T) => number, room: number): T[][] {
  const rows: T[][] = [];
  let used = Infinity;
  for (const item of items) {
    if (used + widthOf(item) > room) used = (rows.push([]), 0);
    rows[rows.length - 1].push(item);
    used += widthOf(item);
  }
  return rows;
}
