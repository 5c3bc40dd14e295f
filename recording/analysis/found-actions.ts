import { Kind, type EventId } from '../protocol';
import type { Recording } from '../model/recording';
import { requestFoundBy } from './requests';
import { changesPathWith } from './state-paths';

/**
 * An action is also found by the state paths that it changed and by the requests that it triggered, which may come
 * long after it. Gives the action that this event makes a match; 0 for none.
 */
export function actionFoundBy(recording: Recording, event: EventId, lowerCaseText: string): EventId {
  const { events } = recording;
  const kind = events.kind(event);
  if (kind !== Kind.State && kind !== Kind.Request && kind !== Kind.Progress) return 0;
  const action = events.trigger(event);
  const holds = kind === Kind.State ? changesPathWith : requestFoundBy;
  return events.kind(action) === Kind.Action && holds(recording, event, lowerCaseText) ? action : 0;
}
