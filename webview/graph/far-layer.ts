import { fitsCloseView } from '../../src/protocol/drawing';
import { h } from '../base/dom';
import { paint } from '../base/surface';
import { theme, type Theme } from '../base/theme';
import { FITTED, type Camera } from './camera';
import { drawFar } from './draw-scene';
import type { Scene } from './scene';

interface Sheet {
  readonly canvas: HTMLCanvasElement;
  readonly scene: Scene;
  readonly camera: Camera;
  readonly theme: Theme;
}

/** What is far, painted once for each scene, so that a gesture only moves pixels. */
export class FarLayer {
  private current?: Sheet;
  /** The fitted view. It fills in what a gesture uncovers. */
  private whole?: Sheet;

  paint(scene: Scene, camera: Camera): void {
    const { current } = this;
    if (!scene.close && current?.camera === camera && looksAlike(current, scene)) return;
    if (!this.whole || !looksAlike(this.whole, scene)) this.whole = undefined;
    if (fitsCloseView(scene.drawing)) return (this.current = undefined);
    const sheet = { canvas: h('canvas'), scene, camera, theme: theme() };
    paint(sheet.canvas, { width: scene.width, height: scene.height, draw: (surface) => drawFar(surface, scene) });
    this.current = sheet;
    if (camera === FITTED) this.whole = sheet;
  }

  draw(context: CanvasRenderingContext2D, moving: boolean): void {
    const { current, whole } = this;
    if (!current) return;
    const { width, height } = current.scene;
    const { zoom, centre } = current.camera;
    const [x, y] = [width * (0.5 - zoom * centre[0]), height * (0.5 - zoom * centre[1])];
    if (moving && whole) context.drawImage(whole.canvas, x, y, zoom * width, zoom * height);
    context.drawImage(current.canvas, 0, 0, width, height);
  }
}

const looksAlike = (sheet: Sheet, { styles, width, height }: Scene): boolean =>
  sheet.scene.styles === styles &&
  sheet.scene.width === width &&
  sheet.scene.height === height &&
  sheet.theme === theme();
