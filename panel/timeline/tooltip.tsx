import type { ReactNode } from 'react';
import type { EventId } from '../../recording/protocol';
import type { Recording } from '../../recording/model/recording';
import { formatNumber } from '../format';
import type { CssPixels, Size } from '../use-size';
import { describeEvent } from './wording';

const OFFSET: CssPixels = 12;

interface TooltipProps {
  recording: Recording;
  event: EventId;
  count: number;
  /** The pointer, within `bounds`. */
  at: { x: CssPixels; y: CssPixels };
  bounds: Size;
}

export function Tooltip({ recording, event, count, at, bounds }: TooltipProps): ReactNode {
  const [heading, ...lines] = describeEvent(recording, event);
  // Sliding by its own width in step with the pointer keeps it inside without measuring it.
  const style = {
    left: at.x,
    translate: `${(-100 * at.x) / bounds.width}%`,
    ...(at.y < bounds.height / 2 ? { top: at.y + OFFSET } : { bottom: bounds.height - at.y + OFFSET }),
  };
  return (
    <div className="es-tooltip" role="tooltip" style={style}>
      <div className="es-mono">{heading}</div>
      {lines.map((text, place) => (
        <div key={place} className="es-muted">
          {text}
        </div>
      ))}
      {count > 1 && <div>and {formatNumber(count - 1)} more here: zoom in</div>}
    </div>
  );
}
