import type { Locator } from 'playwright-core';
import { regionsOf } from '../../webview/trace/geometry';

/** For each column of pixels across a trace's plot, whether it is marked as differing: above the plot, and on the minimap. */
export async function marksOn(canvas: Locator): Promise<{ strip: boolean[]; minimap: boolean[] }> {
  const { width, height, marked } = await canvas.evaluate((element: HTMLCanvasElement) => {
    const { width, height } = element;
    const colour = getComputedStyle(element).getPropertyValue('--vscode-oblivious-difference');
    const pixels = new DataView(element.getContext('2d')?.getImageData(0, 0, width, height).data.buffer as ArrayBuffer);
    const opaque = parseInt(`${colour.slice(1)}ff`, 16);
    const marked = [...Array(width * height).keys()].filter((pixel) => pixels.getUint32(4 * pixel) === opaque);
    return { width, height, marked };
  });
  const { minimap } = regionsOf(width, height, 0);
  const columns = { strip: Array(minimap.width).fill(false), minimap: Array(minimap.width).fill(false) };
  for (const pixel of marked)
    columns[pixel / width < minimap.y ? 'strip' : 'minimap'][(pixel % width) - minimap.x] = true;
  return columns;
}
