import { pointer, select } from 'd3-selection';
import { zoom, zoomIdentity, type D3ZoomEvent } from 'd3-zoom';
import { useEffect, type RefObject } from 'react';
import type { Viewport } from './viewport';

const CLICK_TRAVEL = 5;
const PIXELS_PER_LINE = 16;

function startsGesture(event: MouseEvent | TouchEvent): boolean {
  if (event instanceof WheelEvent) return event.ctrlKey || event.metaKey;
  // One finger scrolls.
  return event instanceof MouseEvent ? event.button === 0 : event.touches.length > 1;
}

function wheelPixels(delta: number, { deltaMode }: WheelEvent): number {
  return deltaMode === WheelEvent.DOM_DELTA_PIXEL ? delta : delta * PIXELS_PER_LINE;
}

/** Drag to pan, and pinch or Ctrl with the wheel to zoom. The plain wheel is left to scroll the rows. */
export function useGestures(
  surface: RefObject<HTMLElement | null>,
  scroller: RefObject<HTMLElement | null>,
  viewport: Viewport,
): void {
  useEffect(() => {
    const element = surface.current!;
    // The viewport is also moved by keys, the brush and new events, so d3 only says how far each step went.
    let last = zoomIdentity;
    const behaviour = zoom<HTMLElement, unknown>()
      .filter(startsGesture)
      .clickDistance(CLICK_TRAVEL)
      // A pinch sends many small steps and a wheel few large ones.
      .wheelDelta((event) => Math.max(-0.5, Math.min(0.5, -wheelPixels(event.deltaY, event) * 0.02)))
      .on('zoom', ({ transform, sourceEvent }: D3ZoomEvent<HTMLElement, unknown>) => {
        const factor = transform.k / last.k;
        if (sourceEvent && factor === 1) {
          if (transform.x !== last.x) viewport.panBy(last.x - transform.x);
          scroller.current!.scrollTop += last.y - transform.y;
        } else if (sourceEvent) {
          viewport.zoomBy(
            factor,
            pointer((sourceEvent as TouchEvent).touches?.[0] ?? sourceEvent, element)[0],
          );
        }
        last = transform;
      })
      .on('end', ({ sourceEvent }: D3ZoomEvent<HTMLElement, unknown>) => {
        if (sourceEvent) select(element).property('__zoom', (last = zoomIdentity));
      });
    select(element).call(behaviour).on('dblclick.zoom', null);

    const panSideways = (event: WheelEvent): void => {
      const sideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
      if (!sideways || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      viewport.panBy(wheelPixels(event.deltaX || event.deltaY, event));
    };
    element.addEventListener('wheel', panSideways, { passive: false });
    return () => {
      select(element).on('.zoom', null);
      element.removeEventListener('wheel', panSideways);
    };
  }, [surface, scroller, viewport]);
}
