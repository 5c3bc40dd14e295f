import { fateOf, type FinalFate } from '../../recording/analysis/fates';
import { isAppInner, openerOf } from '../../recording/analysis/inners';
import { operatorLabel } from '../../recording/labels/names';
import { Kind, type EventId } from '../../recording/protocol';
import { describeCall } from '../../recording/queries/calls';
import type { Recording } from '../../recording/model/recording';

/** Each is followed by the operator. */
export const FATE_PHRASES: Record<FinalFate | 'consumed', string> = {
  filtered: 'filtered out by',
  ignored: 'ignored by',
  held: 'still held by',
  queued: 'still queued in',
  released: 'waited in',
  superseded: 'replaced by a newer value in',
  discarded: 'never released by',
  consumed: 'no output, ends in',
};

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** An event in a few words. */
export function eventTitle(recording: Recording, event: EventId): string {
  const { events } = recording;
  const operator = operatorLabel(recording, events.operator(event)).text;
  switch (events.kind(event)) {
    case Kind.Action:
      return recording.actions.get(event)?.type ?? 'Action';
    case Kind.Subscribe:
      return isAppInner(recording, event)
        ? `Inner of ${operatorLabel(recording, openerOf(recording, event)).text}`
        : `Subscription to ${operator}`;
    case Kind.Next:
      return `Value from ${operator}`;
    case Kind.Error:
      return `Error from ${operator}`;
    case Kind.Complete:
    case Kind.Unsubscribe:
      return `End of ${operator}`;
    case Kind.Fate:
      return `${capitalised(FATE_PHRASES[fateOf(recording, event).fate])} ${operator}`;
    case Kind.State:
      return 'State change';
    case Kind.Request:
      return 'Request';
    case Kind.StateRead:
      return 'Read of state$.value';
    case Kind.Threw:
      return 'Dispatch threw';
    case Kind.Stray:
      return 'Output that is not a plain action';
    case Kind.Loop:
      return 'Action loop';
    case Kind.Call:
      return `Call of ${describeCall(recording, event).name}`;
    case Kind.Outcome:
      return `Outcome of ${describeCall(recording, events.cause(event)).name}`;
    default:
      return 'Dropped event';
  }
}
