import assert from 'node:assert/strict';
import type { Locator } from 'playwright-core';

export interface Word {
  text: string;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** Has each canvas keep, as `words`, the text on it since it was last cleared, in its own pixels. Runs in every frame. */
export const NOTE_WORDS = `(() => {
  const { prototype } = CanvasRenderingContext2D;
  const { clearRect, fillText } = prototype;
  prototype.clearRect = function (...box) {
    this.canvas.words = [];
    clearRect.apply(this, box);
  };
  prototype.fillText = function (text, x, y) {
    const ink = this.measureText(text);
    const from = this.getTransform().transformPoint({ x: x - ink.actualBoundingBoxLeft, y: y - ink.actualBoundingBoxAscent });
    const to = this.getTransform().transformPoint({ x: x + ink.actualBoundingBoxRight, y: y + ink.actualBoundingBoxDescent });
    this.canvas.words?.push({ text, left: from.x, top: from.y, right: to.x, bottom: to.y });
    fillText.call(this, text, x, y);
  };
})()`;

/** The words on a graph's canvas, no two of which may touch. */
export async function wordsOn(canvas: Locator): Promise<Word[]> {
  const words = await canvas.evaluate((element) => Reflect.get(element, 'words') as Word[]);
  for (const [i, a] of words.entries()) {
    for (const b of words.slice(0, i))
      assert.ok(a.left > b.right || b.left > a.right || a.top > b.bottom || b.top > a.bottom, `${a.text}, ${b.text}`);
  }
  return words;
}
