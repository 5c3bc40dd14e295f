// A story is all that came of one action from outside the epics, through any number of epics. That action is the
// story's root. So is an output that no action triggered, such as a tick of `interval`.
import { IdList } from '../model/id-list';
import { Kind, type EventId } from '../protocol';
import type { Recording } from '../model/recording';
import { SparseColumn } from '../model/sparse-column';
import { incremental } from '../model/incremental';

/** Every root that is held, and the root of every other action. */
export const storiesOf = incremental(
  () => ({ roots: new IdList(), rootOf: new SparseColumn<EventId>(), first: 0 }),
  (stories, { actions, events }, from) => {
    const { roots, rootOf } = stories;
    if (stories.first !== events.first) {
      stories.first = events.first;
      roots.dropBefore(events.first);
      rootOf.dropBefore(events.first);
    }
    for (let index = actions.ids.indexFrom(from); index < actions.ids.length; index++) {
      const action = actions.ids.at(index);
      const trigger = events.trigger(action);
      if (events.has(trigger)) rootOf.push(action, rootOf.get(trigger) ?? trigger);
      else roots.push(action);
    }
  },
);

/** The action that an event follows from. An action gives itself, and a state the action that made it. */
export function actionBehind({ events }: Recording, event: EventId): EventId {
  const kind = events.kind(event);
  if (kind === Kind.Action) return event;
  return kind === Kind.State || kind === Kind.Threw ? events.cause(event) : events.trigger(event);
}

/** The root of the story that an event is in; 0 if no action is behind it. The root may have been dropped. */
export function storyRootOf(recording: Recording, event: EventId): EventId {
  const action = actionBehind(recording, event);
  return recording.events.has(action) ? (storiesOf(recording).rootOf.get(action) ?? action) : 0;
}
