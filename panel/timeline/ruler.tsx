import type { ReactNode } from 'react';
import type { Milliseconds } from '../../recording/protocol';
import { formatDuration, formatTime } from '../format';
import type { CssPixels } from '../use-size';
import type { Axis } from './axis';
import { ticksOf, type IdleStretch } from './ticks';
import type { View } from './viewport';

const LABELLED_IDLE: CssPixels = 44;

interface RulerProps {
  axis: Axis;
  view: View;
  idle: IdleStretch[];
  /** What times count from: the start of the story on show, or 0. */
  origin: Milliseconds;
}

export function Ruler({ axis, view, idle, origin }: RulerProps): ReactNode {
  const labelled = idle.filter(({ from, to }) => to - from >= LABELLED_IDLE);
  return (
    <div className="es-ruler" style={{ width: view.width }}>
      {ticksOf(axis, view, labelled, origin).map(({ x, time }, place) => (
        <span key={place} className="es-tick" style={{ left: Math.round(x) }}>
          {formatTime(time)}
        </span>
      ))}
      {labelled.map(({ from, to, duration }, place) => (
        <span
          key={place}
          className="es-idle"
          style={{ left: from, width: to - from }}
          title={`Nothing happened for ${formatDuration(duration)}`}
        >
          +{formatDuration(duration)}
        </span>
      ))}
    </div>
  );
}
