import { contributorsOf, triggerIsGuess } from './causes';
import type { Severity } from './findings/finding';
import { findingsOf } from './findings/index';
import { describeInner, isAppInner, type InnerStatus } from './inners';
import { epicName, operatorLabel } from './labels/names';
import type { SourcePosition } from './labels/types';
import { appEpics, outerOperatorNames } from './outline';
import { Origin, type EpicId, type EpicStatus, type EventId } from './protocol';
import type { Recording } from './recording';

/** Numbers other than `id`, `count` and `dropped` refer to an action's `id`. */
export interface Report {
  /** In the order that the reducers took them; one whose dispatch threw is left out. */
  actions: {
    id: number;
    type: string;
    epic: string | null;
    trigger: number | null;
    contributors: number[];
    /** An operator that Epicscope does not know held the value back, so `trigger` may be wrong. */
    guessed: boolean;
    origin: 'external' | 'emitted' | 'dispatched';
    /** Where an external action was dispatched, if that was recorded. */
    callSite: SourcePosition | null;
  }[];
  /** The app's epics, not their combiners. `operators` is the outer chain by the names in its source. */
  epics: { name: string; status: EpicStatus; operators: string[]; position: SourcePosition | null }[];
  /** Those that the app's own flattening operators opened, at any depth, in order. */
  inners: {
    epic: string;
    operator: string;
    trigger: number | null;
    status: InnerStatus;
    cancelledBy: { operator: string; action: number | null } | null;
  }[];
  findings: {
    rule: string;
    severity: Severity;
    epic: string | null;
    operator: string | null;
    action: number | null;
    message: string;
    fix: string;
    position: SourcePosition | null;
    count: number;
  }[];
  /** How many of the oldest events are missing from everything above. */
  dropped: number;
  /** Why recording stopped early. */
  fault: string | null;
}

const ORIGINS = {
  [Origin.External]: 'external',
  [Origin.Emitted]: 'emitted',
  [Origin.Dispatched]: 'dispatched',
} as const;

export function reportOf(recording: Recording): Report {
  const { events, labels } = recording;
  const listed = [...recording.actions.ids].filter((event) => !events.end(event));
  const ids = new Map(listed.map((event, index) => [event, index + 1]));
  const idOf = (event: EventId): number | null => ids.get(event) ?? null;
  const nameOf = (epic: EpicId): string | null => (epic ? epicName(recording, epic) : null);

  return {
    actions: listed.map((event, index) => {
      const { type, epic, site } = recording.actions.get(event)!;
      return {
        id: index + 1,
        type,
        epic: nameOf(epic),
        trigger: idOf(events.trigger(event)),
        contributors: epic ? contributorsOf(recording, event).flatMap((other) => idOf(other) ?? []) : [],
        guessed: epic !== 0 && triggerIsGuess(recording, event),
        origin: ORIGINS[events.detail(event) as Origin] ?? 'external',
        callSite: labels.sites.get(site)?.position ?? null,
      };
    }),
    epics: appEpics(recording).map(({ id, status }) => ({
      name: epicName(recording, id),
      status,
      operators: outerOperatorNames(recording, id),
      position: labels.epics.get(id)?.position ?? null,
    })),
    inners: [...recording.inners]
      .filter((event) => isAppInner(recording, event))
      .map((event) => {
        const { operator, trigger, status, cancelledBy } = describeInner(recording, event);
        return {
          epic: epicName(recording, recording.epicOf(event)),
          operator: operatorLabel(recording, operator).name,
          trigger: idOf(trigger),
          status,
          cancelledBy: cancelledBy && {
            operator: cancelledBy.operator
              ? operatorLabel(recording, cancelledBy.operator).name
              : 'unsubscribe',
            action: idOf(cancelledBy.action),
          },
        };
      }),
    findings: findingsOf(recording).map(
      ({ rule, severity, epic, operator, action, message, fix, position, count }) => ({
        rule,
        severity,
        epic: nameOf(epic),
        operator: operator ? operatorLabel(recording, operator).name : null,
        action: idOf(action),
        message,
        fix,
        position,
        count,
      }),
    ),
    dropped: recording.dropped,
    fault: recording.info.fault ?? null,
  };
}
