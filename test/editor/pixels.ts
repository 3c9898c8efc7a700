import type { Locator } from 'playwright-core';

/** On a canvas, the pixels that have exactly one of the theme's colours, and the patches that they make up. */
export function patchesOn(canvas: Locator, colour: string): Promise<{ pixels: number; patches: number }> {
  return canvas.evaluate((element: HTMLCanvasElement, name) => {
    const { width, height } = element;
    const wanted = parseInt(`${getComputedStyle(element).getPropertyValue(`--vscode-${name}`).slice(1)}ff`, 16);
    const data = new DataView(element.getContext('2d')?.getImageData(0, 0, width, height).data.buffer as ArrayBuffer);
    const left = new Set([...Array(width * height).keys()].filter((pixel) => data.getUint32(4 * pixel) === wanted));
    const found = { pixels: left.size, patches: 0 };
    for (const first of left) {
      found.patches++;
      const patch = [first];
      for (const pixel of patch)
        for (const step of [0, -1, 1, -width, width]) if (left.delete(pixel + step)) patch.push(pixel + step);
    }
    return found;
  }, colour);
}
