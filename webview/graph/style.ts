import type { EdgeStyle, VertexStyle } from '../../src/engine/catalog/styles';
import type { Marker } from '../base/markers';
import type { Ink } from '../base/surface';
import { groupColour, scaleColour, theme } from '../base/theme';

/** Each stroke differs from the others in width or dashes, and not in colour alone. */
const STROKES = {
  hidden: { width: 0, opacity: 0 },
  faint: { width: 0.9, opacity: 0.45 },
  plain: { width: 1.2, opacity: 0.75 },
  bold: { width: 2.4, opacity: 1 },
  fresh: { width: 4.5, opacity: 1 },
  dotted: { width: 1.5, opacity: 0.9, dash: [1.5, 4] },
  dashed: { width: 2.4, opacity: 1, dash: [7, 5] },
} satisfies Record<EdgeStyle['stroke'], Ink>;

/** `scale` is 1 for a small graph and less for a crowded one, in which `haze` fades the edges that matter least. */
export function edgeInk(
  { stroke, group }: EdgeStyle,
  { scale = 1, haze = 1 } = {},
): Ink & { stroke: string; width: number } {
  const { result, text, muted } = theme();
  const usual = stroke === 'bold' ? result : stroke === 'fresh' || stroke === 'dashed' ? text : muted;
  const { width, opacity } = STROKES[stroke];
  return {
    ...STROKES[stroke],
    stroke: group === undefined ? usual : groupColour(group),
    width: width * Math.min(0.4 + 0.6 * scale, 2 * scale),
    opacity: opacity * (stroke === 'faint' ? haze : stroke === 'plain' ? Math.sqrt(haze) : 1),
  };
}

export function vertexInk(
  { group, level, shape, faint }: VertexStyle,
  scale = 1,
): { shape: Marker; radius: number; fill: string; opacity: number } {
  const { text, muted } = theme();
  const usual = level === undefined ? (shape ? text : muted) : scaleColour(level);
  return {
    shape: shape ?? 'dot',
    radius: shape ? Math.min(1.5 + 5.5 * scale, 9 * scale) : 6 * scale,
    fill: group === undefined ? usual : groupColour(group),
    opacity: faint ? 0.3 : 1,
  };
}
