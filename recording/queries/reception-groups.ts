import { feedOf } from '../model/arrivals';
import { raisingOf } from '../analysis/causes';
import { operatorLabel } from '../labels/names';
import { Ending, Kind, type EpicId, type EventId, type OperatorId } from '../protocol';
import type { Recording } from '../model/recording';
import { endingOf, errorBehind, typesLetIn } from './epic-history';
import { flowCountsOf } from './flow-counts';
import type { Reception } from './reception';

/** Epics that all did the same unsurprising thing with an action. */
export type ReceptionGroup = { members: Reception[] } & (
  | { reason: 'other-types' | 'never' | 'not-yet' | 'between' }
  /** `error` is where the error that ended them was raised; 0 if none did. */
  | { reason: 'ended'; error: EventId }
);

export interface GroupedReceptions {
  /** Those that took the action, and the near misses. */
  notable: Reception[];
  groups: ReceptionGroup[];
}

/** Parts what a reader should see at once from what one line can say for hundreds of epics. */
export function groupReceptions(recording: Recording, action: EventId, all: Reception[]): GroupedReceptions {
  const type = recording.actions.get(action)?.type ?? '';
  const notable: Reception[] = [];
  const groups = new Map<string, ReceptionGroup>();
  for (const reception of all) {
    const group = groupFor(recording, reception);
    const isNearMiss = group !== null && wantsType(recording, reception, type);
    if (!group || isNearMiss) notable.push(reception);
    // An ended epic stays in its group too, since that is where the error is named.
    if (!group || (isNearMiss && group.reason !== 'ended')) continue;
    const key = group.reason === 'ended' ? `ended ${group.error}` : group.reason;
    if (!groups.get(key)?.members.push(reception)) groups.set(key, group);
  }
  return { notable, groups: [...groups.values()] };
}

function groupFor(recording: Recording, reception: Reception): ReceptionGroup | null {
  const members = [reception];
  if (reception.verdict === 'taken') return null;
  if (reception.verdict === 'dropped')
    return reception.stop.event ? null : { reason: 'other-types', members };
  if (reception.absence === 'branch-ended') return null;
  if (reception.absence !== 'ended') return { reason: reception.absence, members };
  return { reason: 'ended', error: errorThatEnded(recording, reception.epic), members };
}

function errorThatEnded(recording: Recording, epic: EpicId): EventId {
  const { events } = recording;
  const end = endingOf(recording, epic);
  if (events.kind(end) === Kind.Error) return raisingOf(recording, end) || end;
  const error = events.detail(end) === Ending.Failure ? errorBehind(recording, end) : 0;
  return raisingOf(recording, error) || error;
}

/** Whether the epic has taken this type at another time, or asks for it in another spelling. */
function wantsType(recording: Recording, reception: Reception, type: string): boolean {
  if (reception.verdict !== 'dropped') return typesLetIn(recording, reception.epic).has(type);
  const { operator } = reception.stop;
  const hasPassed =
    flowCountsOf(recording)
      .taken.get(feedOf(recording, operator, 'action$'))
      ?.has(type) ?? false;
  return (
    hasPassed || literalsOf(recording, operator).some((literal) => lettersOf(literal) === lettersOf(type))
  );
}

function literalsOf(recording: Recording, operator: OperatorId): string[] {
  return operatorLabel(recording, operator).text.match(/'[^']+'/g) ?? [];
}

/** `SEARCH_TYPED` and `search/typed` give the same. */
function lettersOf(type: string): string {
  return type.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}
