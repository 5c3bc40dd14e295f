import type { ReactNode } from 'react';
import type { EventId } from '../../recording/protocol';
import type { Recording } from '../../recording/model/recording';
import { triggerColor } from '../trigger-color';

/** The colour that an action, and all that it triggered, has on the timeline. */
export function ActionDot({ recording, action }: { recording: Recording; action: EventId }): ReactNode {
  return <span className="es-action-dot" style={{ background: triggerColor(recording, action) }} />;
}
