import type { CssPixels } from '../use-size';
import type { Position } from './axis';
import { LIVE_SCALE } from './viewport';

/** Of the monospaced font at 10 pixels. */
export const LETTER_WIDTH: CssPixels = 6.03;
const MOST_LETTERS = 20;
/** For the marble and the space around its label. */
const AROUND_LABEL: CssPixels = 20;

/** `users/listSuccess` gives `listSuccess`. */
export function verbOf(type: string): string {
  return type.slice(type.lastIndexOf('/', type.length - 2) + 1);
}

/** How far the next marble must be from one of this type, for the type's last word to fit between them. */
export function roomForType(type: string): Position {
  return (Math.min(verbOf(type).length, MOST_LETTERS) * LETTER_WIDTH + AROUND_LABEL) / LIVE_SCALE;
}
