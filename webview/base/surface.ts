/** Something to draw on, so that one piece of code makes the picture on screen, its PNG and its SVG. */
import { theme } from './theme';

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Box extends Size {
  readonly x: number;
  readonly y: number;
}

export type Point = readonly [number, number];

export interface Ink {
  readonly fill?: string;
  readonly stroke?: string;
  readonly width?: number;
  readonly dash?: readonly number[];
  readonly opacity?: number;
}

export interface Lettering {
  readonly fill: string;
  readonly align?: 'start' | 'middle' | 'end';
  readonly size?: number;
  /** Turned to read upwards. */
  readonly upright?: boolean;
  /** Ringed with the background, so that it can be read over marks. */
  readonly halo?: boolean;
}

export interface Surface {
  /** In the syntax of SVG's `d`. */
  path(outline: string, ink: Ink): void;
  /** From x, y to x, y, for each four numbers. Thousands of them as a path would be megabytes of garbage. */
  lines(ends: Float64Array, ink: Ink): void;
  /** At x, y, for each two numbers. */
  dots(centres: Float64Array, radius: number, ink: Ink): void;
  /** Centred on `y`. */
  text(text: string, x: number, y: number, lettering: Lettering): void;
  bitmap(image: HTMLCanvasElement, box: Box): void;
  clipped(box: Box, draw: () => void): void;
  shifted(by: Point, draw: () => void): void;
}

/** A drawing of known size. */
export interface Figure extends Size {
  draw(surface: Surface): void;
}

export const TEXT_SIZE = 11;
/** About how wide a letter is, for its size. */
const LETTER_ASPECT = 0.58;
export const HALO_WIDTH = 3;
/** The time to stroke a path grows faster than its length. */
const LINES_PER_PATH = 500;

const short = (value: number): number => Math.round(value * 100) / 100;

export function rectangle({ x, y, width, height }: Box): string {
  return `M${short(x)} ${short(y)}h${short(width)}v${short(height)}h${short(-width)}z`;
}

export function polyline(points: readonly Point[]): string {
  return points.map(([x, y], i) => `${i === 0 ? 'M' : 'L'}${short(x)} ${short(y)}`).join('');
}

export function contains(box: Box, [x, y]: Point): boolean {
  return x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
}

let ruler: CanvasRenderingContext2D | null | undefined;

export function textWidth(text: string, size: number): number {
  ruler ??= document.createElement('canvas').getContext('2d');
  return ruler ? Object.assign(ruler, { font: fontOf(size) }).measureText(text).width : 0;
}

const fontOf = (size: number): string => `${size}px ${theme().font}`;

/** Cut to about so many pixels, or empty if too little would be left. */
export function fitted(text: string, width: number): string {
  const room = Math.floor(width / (LETTER_ASPECT * TEXT_SIZE));
  return text.length <= room ? text : room < 4 ? '' : `${text.slice(0, room - 1)}…`;
}

/** Sizes the canvas to the figure and draws it on the theme's background. */
export function paint(canvas: HTMLCanvasElement, figure: Figure, scale = devicePixelRatio): void {
  const context = canvas.getContext('2d');
  if (!context) return;
  const [width, height] = [Math.round(figure.width * scale), Math.round(figure.height * scale)];
  // Setting a size, even the same, makes the browser allocate the pixels anew.
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  context.setTransform(scale, 0, 0, scale, 0, 0);
  drawOn(canvasSurface(context), figure);
}

export function drawOn(surface: Surface, figure: Figure): void {
  surface.path(rectangle({ x: 0, y: 0, ...figure }), { fill: theme().background });
  figure.draw(surface);
}

/** Each call sets all that it depends on. Saving and restoring around each would hasten the next garbage collection. */
export function canvasSurface(context: CanvasRenderingContext2D): Surface {
  const dip = ({ fill, stroke, width = 1, dash = [], opacity = 1 }: Ink, join: CanvasLineJoin = 'miter'): void => {
    if (fill) context.fillStyle = fill;
    if (stroke) context.strokeStyle = stroke;
    Object.assign(context, { lineWidth: width, lineJoin: join, globalAlpha: opacity });
    context.setLineDash(dash);
  };
  const isolated = (draw: () => void): void => {
    context.save();
    draw();
    context.restore();
  };
  return {
    path(outline, ink) {
      const path = new Path2D(outline);
      dip(ink);
      if (ink.fill) context.fill(path);
      if (ink.stroke) context.stroke(path);
    },
    lines(ends, ink) {
      dip(ink);
      for (let i = 0; i < ends.length; context.stroke()) {
        context.beginPath();
        for (const last = Math.min(ends.length, i + 4 * LINES_PER_PATH); i < last; i += 4) {
          context.moveTo(ends[i], ends[i + 1]);
          context.lineTo(ends[i + 2], ends[i + 3]);
        }
      }
    },
    dots(centres, radius, ink) {
      dip(ink);
      // A square is much faster, and at this size looks the same.
      const side = radius < 1.2 && radius * Math.sqrt(Math.PI);
      for (let i = 0; i < centres.length; i += 2) {
        if (side) context.fillRect(centres[i] - side / 2, centres[i + 1] - side / 2, side, side);
        else {
          context.beginPath();
          context.arc(centres[i], centres[i + 1], radius, 0, 2 * Math.PI);
          context.fill();
        }
      }
    },
    text(text, x, y, { fill, align = 'start', size = TEXT_SIZE, upright, halo }) {
      dip({ fill, stroke: theme().background, width: HALO_WIDTH }, 'round');
      const textAlign = align === 'middle' ? 'center' : align;
      Object.assign(context, { font: fontOf(size), textAlign, textBaseline: 'middle' });
      const write = (...at: Point): void => {
        if (halo) context.strokeText(text, ...at);
        context.fillText(text, ...at);
      };
      if (!upright) return write(x, y);
      isolated(() => {
        context.rotate(-Math.PI / 2);
        write(-y, x);
      });
    },
    bitmap(image, { x, y, width, height }) {
      Object.assign(context, { imageSmoothingEnabled: false, globalAlpha: 1 }).drawImage(image, x, y, width, height);
    },
    clipped: (box, draw) =>
      isolated(() => {
        context.clip(new Path2D(rectangle(box)));
        draw();
      }),
    shifted: (by, draw) =>
      isolated(() => {
        context.translate(...by);
        draw();
      }),
  };
}
