import { useContext, useEffect, useLayoutEffect, useRef, useState, type RefObject } from 'react';
import { ThemeContext } from '../theme-context';
import { STORY_COLORS } from '../story-color';
import type { Size } from '../use-size';

/** The theme's variables, which a canvas cannot refer to. */
export interface Palette {
  stories: string[];
  background: string;
  border: string;
  line: string;
  text: string;
  muted: string;
  accent: string;
  error: string;
  warning: string;
  monospace: string;
}

function readPalette(element: Element): Palette {
  const style = getComputedStyle(element);
  const read = (name: string): string => style.getPropertyValue(`--es-${name}`);
  return {
    stories: Array.from({ length: STORY_COLORS + 1 }, (_, index) => read(`story-${index}`)),
    background: read('background'),
    border: read('border'),
    line: read('border-subtle'),
    text: read('text'),
    muted: read('text-muted'),
    accent: read('accent'),
    error: read('error'),
    warning: read('warning'),
    monospace: read('font-mono'),
  };
}

/** It changes when the window moves to another screen, or DevTools is zoomed. */
function usePixelRatio(): number {
  const [ratio, setRatio] = useState(devicePixelRatio);
  useEffect(() => {
    const query = matchMedia(`(resolution: ${ratio}dppx)`);
    const update = (): void => setRatio(devicePixelRatio);
    query.addEventListener('change', update);
    return () => query.removeEventListener('change', update);
  }, [ratio]);
  return ratio;
}

export type Painter = (context: CanvasRenderingContext2D, palette: Palette) => void;

/** Gives the ref of a canvas that is painted, in CSS pixels, when `paint`, its size or the theme changes. */
export function useCanvas({ width, height }: Size, paint: Painter): RefObject<HTMLCanvasElement | null> {
  const ref = useRef<HTMLCanvasElement>(null);
  const theme = useContext(ThemeContext);
  const ratio = usePixelRatio();
  const colors = useRef<{ theme: string; palette: Palette }>(null);

  useLayoutEffect(() => {
    const canvas = ref.current;
    const context = canvas?.getContext('2d');
    if (!canvas || !context || width === 0) return;
    if (colors.current?.theme !== theme) colors.current = { theme, palette: readPalette(canvas) };
    const [across, down] = [Math.round(width * ratio), Math.round(height * ratio)];
    if (canvas.width !== across || canvas.height !== down)
      Object.assign(canvas, { width: across, height: down });
    context.resetTransform();
    context.clearRect(0, 0, across, down);
    context.scale(ratio, ratio);
    paint(context, colors.current.palette);
  }, [paint, width, height, ratio, theme]);
  return ref;
}
