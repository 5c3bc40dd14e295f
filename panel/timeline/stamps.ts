import type { CssPixels } from '../use-size';
import { SHAPES, type Shape, type ShapeStyle } from './shapes';

const SIZE: CssPixels = 16;
const stamps = new Map<string, HTMLCanvasElement>();

function createStamp(style: ShapeStyle, ink: string, background: string, ratio: number): HTMLCanvasElement {
  const canvas = document.createElement('canvas');
  canvas.width = canvas.height = Math.ceil(SIZE * ratio);
  const context = canvas.getContext('2d')!;
  context.setTransform(ratio, 0, 0, ratio, canvas.width / 2, canvas.height / 2);
  context.lineCap = context.lineJoin = 'round';
  const stroke = (path: string, color: string, width: number): void => {
    context.strokeStyle = color;
    context.lineWidth = width;
    context.stroke(new Path2D(path));
  };
  // A rim in the background's colour parts it from the bar, the line or the crowd under it.
  stroke(style.path, background, (style.stroke ?? 0) + 1.5);
  context.fillStyle = style.fill === 'ink' ? ink : background;
  if (style.fill) context.fill(new Path2D(style.path));
  if (style.stroke) stroke(style.path, ink, style.stroke);
  if (style.cutOut) stroke(style.cutOut, background, 1.5);
  return canvas;
}

/** Gives a function that draws shapes. Copying a picture of one costs less than filling its outline. */
export function createStamper(
  context: CanvasRenderingContext2D,
  background: string,
): (shape: Shape, ink: string, x: CssPixels, y: CssPixels) => void {
  const ratio = context.getTransform().a;
  return (shape, ink, x, y) => {
    const key = `${shape} ${ink} ${ratio}`;
    let stamp = stamps.get(key);
    if (!stamp) stamps.set(key, (stamp = createStamp(SHAPES[shape], ink, background, ratio)));
    const snap = (centre: CssPixels): CssPixels => Math.round(centre * ratio - stamp.width / 2) / ratio;
    context.drawImage(stamp, snap(x), snap(y), stamp.width / ratio, stamp.height / ratio);
  };
}
