import type { ReactNode } from 'react';
import type { EventId } from '../../recording/protocol';
import type { Recording } from '../../recording/model/recording';
import { storyColor } from '../story-color';

/** The colour that an action's story has on the timeline. */
export function ActionDot({ recording, action }: { recording: Recording; action: EventId }): ReactNode {
  return <span className="es-action-dot" style={{ background: storyColor(recording, action) }} />;
}
