import { spelledTypes } from '../../analysis/listeners';
import { feedOf, receiverOf, type Feed } from '../../model/arrivals';
import { Fate, Kind, Link, Origin, Role, type EventId, type OperatorId } from '../../protocol';
import type { Scope } from '../scope';

/** These remember the values that they drop, and straight after `action$` such a value leaves no event. */
const REMEMBERS_DROPPED = /^(skip|distinct|pairwise|elementAt)/;
const DROPS_REPEATS = /^(filter|distinct\w*)$/;

/** Which of the store's actions and states matter to an epic. */
export class Intake {
  private readonly taken = { action$: new Set<EventId>(), state$: new Set<EventId>() };
  private readonly types = new Set<string | undefined>();
  private readonly countsEveryAction: boolean;

  constructor(private readonly scope: Scope) {
    const { recording, lanes } = scope;
    for (const lane of lanes.keys()) {
      for (const event of recording.eventsOf(lane)) {
        for (const { source, action } of this.arrivalsIn(event)) this.taken[source].add(action);
      }
    }
    for (const action of this.taken.action$) this.types.add(recording.actions.get(action)?.type);
    for (const { id, source } of lanes.values()) {
      if (source === 'action$') for (const type of spelledTypes(recording, id)) this.types.add(type);
    }
    this.countsEveryAction = [...lanes.values()].some(
      ({ source, role, consumer }) =>
        source === 'action$' && role === Role.Upstream && REMEMBERS_DROPPED.test(scope.nameOf(consumer)),
    );
  }

  /** The actions that an event shows to have reached the epic, themselves or as the state that they made. */
  arrivalsIn(event: EventId): { source: Feed; action: EventId }[] {
    const { scope } = this;
    const { events } = scope.recording;
    const linked = scope.recording.linksOf(event).filter(({ link }) => link === Link.Joined);
    const parents =
      events.kind(event) === Kind.StateRead
        ? [events.trigger(event)]
        : [events.cause(event), ...linked.map((link) => link.event)];
    const receiver = this.receiverOf(event);
    const sources = (['state$', 'action$'] as const).filter(
      (source) =>
        scope.lanes.has(feedOf(scope.recording, receiver, source)) &&
        (source === 'action$' || !scope.readsLatestState(receiver)),
    );
    return parents
      .filter((parent) => events.kind(parent) === Kind.Action)
      .flatMap((action) => sources.map((source) => ({ source, action })));
  }

  took(source: Feed, action: EventId): boolean {
    return this.taken[source].has(action);
  }

  /** One that the epic took, or one of a kind that it takes: then the test shows that it lets this one go by. */
  actionMatters(action: EventId): boolean {
    if (this.took('action$', action) || this.countsEveryAction) return true;
    const { recording, epics } = this.scope;
    const { type = '', epic = 0 } = recording.actions.get(action) ?? {};
    if (epics.has(epic) && recording.events.detail(action) !== Origin.External) return false;
    return this.types.has(type);
  }

  /** The epic's events for the state that `action` made, if it only dropped that state as nothing new. */
  idleReactionTo(action: EventId): EventId[] | null {
    const { scope } = this;
    const { events } = scope.recording;
    const reaction = events
      .effects(action)
      .filter(
        (event) => scope.laneOf(event) && this.arrivalsIn(event).some(({ source }) => source === 'state$'),
      );
    if (reaction.length === 0) {
      const followers = [...scope.lanes.values()].filter((lane) => scope.followsState(lane));
      return followers.every(({ consumer }) => DROPS_REPEATS.test(scope.nameOf(consumer))) ? [] : null;
    }
    for (const event of reaction) {
      const name = scope.nameOf(events.operator(event));
      const effects = events.effects(event);
      const isDropped =
        events.kind(event) === Kind.Fate &&
        events.detail(event) === Fate.Filtered &&
        DROPS_REPEATS.test(name);
      const isPassedOn =
        events.kind(event) === Kind.Next && /^(map|pluck|filter)$/.test(name) && effects.length > 0;
      if (!isDropped && !isPassedOn) return null;
      reaction.push(...effects);
    }
    return reaction;
  }

  /** A request and a dispatch are in no lane, but the operator that makes one has been handed its cause. */
  private receiverOf(event: EventId): OperatorId {
    const { recording } = this.scope;
    const kind = recording.events.kind(event);
    if (kind === Kind.Request) return recording.events.by(event);
    return kind === Kind.Action ? recording.events.operator(event) : receiverOf(recording, event);
  }
}
