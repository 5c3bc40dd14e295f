import { useEffect, useEffectEvent } from 'react';
import type { ViewProps } from '../view-props';
import type { Axis } from './axis';
import { toPosition, type Viewport } from './viewport';

const DELAY_MS = 200;

/** Tells the other views of the span in view, once `moves` has stood still, so that they do not render on the way. */
export function useRangeReport(
  viewport: Viewport,
  axis: Axis,
  moves: number,
  onRange: (range: ViewProps['range']) => void,
): void {
  const report = useEffectEvent(() => {
    const { view, following, showsAll } = viewport;
    const [from, to] = [axis.timeAt(view.start), axis.timeAt(toPosition(view, view.width))];
    onRange(following || showsAll ? null : { from: Math.floor(from), to: Math.ceil(to) });
  });
  useEffect(() => {
    const timer = setTimeout(() => report(), DELAY_MS);
    return () => clearTimeout(timer);
  }, [moves]);
}
