import { h } from './dom';
import {
  drawOn,
  HALO_WIDTH,
  paint,
  polyline,
  TEXT_SIZE,
  type Box,
  type Figure,
  type Point,
  type Surface,
} from './surface';
import { theme } from './theme';

export async function pictureFile(figure: Figure, format: 'png' | 'svg'): Promise<Uint8Array> {
  if (format === 'svg') return new TextEncoder().encode(toSvg(figure));
  const canvas = h('canvas');
  paint(canvas, figure, 2);
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!blob) throw new Error('The picture is empty: show it in the panel first.');
  return new Uint8Array(await blob.arrayBuffer());
}

/** Built as elements and then serialised, so that names are escaped by the browser. */
function toSvg(figure: Figure): string {
  const element = (tag: string, attributes: object): Element => {
    const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
    for (const [name, value] of Object.entries(attributes))
      if (value !== undefined) made.setAttribute(name, String(value));
    return made;
  };
  const viewport = ({ x, y, width, height }: Box): Element =>
    element('svg', { x, y, width, height, viewBox: `${x} ${y} ${width} ${height}` });
  const root = viewport({ x: 0, y: 0, ...figure });
  root.setAttribute('font-family', theme().font);
  let parent = root;
  const inside = (group: Element, draw: () => void): void => {
    const outer = parent;
    parent = outer.appendChild(group);
    draw();
    parent = outer;
  };

  const surface: Surface = {
    path: (d, { fill = 'none', stroke, width, dash, opacity }) =>
      parent.append(
        element('path', { d, fill, stroke, opacity, 'stroke-width': width, 'stroke-dasharray': dash?.join(' ') }),
      ),
    lines(ends, ink) {
      const at = (i: number): Point => [ends[i], ends[i + 1]];
      surface.path(
        Array.from({ length: ends.length / 4 }, (_, i) => polyline([at(4 * i), at(4 * i + 2)])).join(''),
        ink,
      );
    },
    dots(centres, radius, { fill, opacity }) {
      const at = (i: number): Point => [centres[2 * i], centres[2 * i + 1]];
      const d = Array.from({ length: centres.length / 2 }, (_, i) => `${polyline([at(i)])}h0`).join('');
      parent.append(
        element('path', { d, stroke: fill, opacity, 'stroke-width': 2 * radius, 'stroke-linecap': 'round' }),
      );
    },
    text(text, x, y, { fill, align, size = TEXT_SIZE, upright, halo }) {
      const transform = upright ? `rotate(-90 ${x} ${y})` : undefined;
      const attributes = {
        x,
        y,
        fill,
        transform,
        'font-size': size,
        'text-anchor': align,
        'dominant-baseline': 'central',
        ...(halo && {
          stroke: theme().background,
          'stroke-width': HALO_WIDTH,
          'stroke-linejoin': 'round',
          'paint-order': 'stroke',
        }),
      };
      // XML has no way to write a control character.
      parent.appendChild(element('text', attributes)).textContent = text.replace(/\p{Cc}/gu, ' ');
    },
    bitmap: (image, box) =>
      parent.append(
        element('image', {
          ...box,
          href: image.toDataURL(),
          preserveAspectRatio: 'none',
          'image-rendering': 'pixelated',
        }),
      ),
    clipped: (box, draw) => inside(viewport(box), draw),
    shifted: (by, draw) => inside(element('g', { transform: `translate(${by})` }), draw),
  };
  drawOn(surface, figure);
  return new XMLSerializer().serializeToString(root);
}
