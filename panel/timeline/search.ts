import { actionFoundBy } from '../../recording/analysis/found-actions';
import { IdList } from '../../recording/model/id-list';
import { Kind, type EpicId, type EventId } from '../../recording/protocol';
import { actionMatches, epicMatches } from '../../recording/analysis/text-search';
import type { Recording } from '../../recording/model/recording';
import { requestFoundBy } from '../../recording/analysis/requests';

/** The actions and epics that hold a piece of text, found a slice of the recording at a time. */
export class Search {
  readonly actions = new IdList();
  /** Those that took or emitted one of `actions`. */
  private readonly involved = new Set<EpicId>();
  next: EventId;

  constructor(
    private readonly recording: Recording,
    /** In lower case. */
    readonly text: string,
    private readonly hiddenTypes: string[],
  ) {
    this.next = recording.events.first;
  }

  readUpTo(next: EventId): void {
    const { events } = this.recording;
    this.actions.dropBefore(events.first);
    for (let id = Math.max(this.next, events.first); id < next; id++) {
      const kind = events.kind(id);
      this.addFoundBy(id);
      if (kind === Kind.Action) {
        if (!this.matches(id)) continue;
        this.actions.push(id);
      } else if (
        kind !== Kind.Next ||
        events.kind(events.cause(id)) !== Kind.Action ||
        !this.has(events.cause(id))
      ) {
        continue;
      }
      this.involved.add(this.recording.epicOf(id));
    }
    this.next = Math.max(this.next, next);
  }

  has(action: EventId): boolean {
    return action !== 0 && this.actions.at(this.actions.indexFrom(action)) === action;
  }

  names(epic: EpicId): boolean {
    return epicMatches(this.recording, epic, this.text);
  }

  involves(epic: EpicId): boolean {
    return this.involved.has(epic) || this.names(epic);
  }

  private addFoundBy(event: EventId): void {
    const { recording } = this;
    const { actions } = recording;
    const action = actionFoundBy(recording, event, this.text);
    if (action && !this.hiddenTypes.includes(actions.get(action)!.type)) this.actions.insert(action);
    // A request that an epic makes as it starts has no action.
    const request = requestFoundBy(recording, event, this.text);
    if (request) this.involved.add(request.epic);
  }

  private matches(action: EventId): boolean {
    const { type } = this.recording.actions.get(action)!;
    return !this.hiddenTypes.includes(type) && actionMatches(this.recording, action, this.text);
  }
}
