import { startTransition, useLayoutEffect, useState, type RefObject } from 'react';

export type CssPixels = number;

export interface Size {
  width: CssPixels;
  height: CssPixels;
}

/** The element's size inside its scrollbars. It keeps its last size while it is not displayed. */
export function useSize(ref: RefObject<HTMLElement | null>): Size {
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) return undefined;
    const measure = (): void => {
      const { clientWidth: width, clientHeight: height } = element;
      if (width === 0) return;
      setSize((old) => (old.width === width && old.height === height ? old : { width, height }));
    };
    // A view's first render at its real size is its longest. As a transition, React does it in slices.
    let isFirstReport = true;
    const observer = new ResizeObserver(() => {
      if (isFirstReport) startTransition(measure);
      else measure();
      isFirstReport = false;
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [ref]);
  return size;
}
