import { operatorLabel } from '../labels/names';
import { parseStatements } from '../labels/parse';
import { isFunction, type FunctionNode } from '../labels/syntax';
import { chainsUnder, operatorsOf } from '../model/outline';
import { Kind, Role, type EpicId, type EventId, type OperatorId, type OperatorRecord } from '../protocol';
import type { Recording } from '../model/recording';

type StoreSource = 'action$' | 'state$';

/** The part of a recording that one epic's test is about: its lanes, and those of the epics that it runs. */
export class Scope {
  readonly epics: Set<EpicId>;
  readonly lanes = new Map<OperatorId, OperatorRecord>();
  /** The text of the epic's function, if it is known. */
  readonly source: string | undefined;
  readonly syntax: FunctionNode | null;
  private readonly consumers = { action$: new Set<OperatorId>(), state$: new Set<OperatorId>() };

  constructor(
    readonly recording: Recording,
    readonly epic: EpicId,
  ) {
    this.epics = new Set([epic]);
    for (const { id, parent } of [...recording.epics.values()].toSorted((a, b) => a.id - b.id)) {
      if (this.epics.has(parent)) this.epics.add(id);
    }
    for (const lane of [...this.epics].flatMap((id) => operatorsOf(recording, id))) {
      this.lanes.set(lane.id, lane);
      if (lane.source === 'action$' || lane.source === 'state$')
        this.consumers[lane.source].add(lane.consumer);
    }
    this.source = recording.labels.epics.get(epic)?.source;
    const [statement] = parseStatements(`(${this.source})`, 'epic.tsx', 0)?.body ?? [];
    this.syntax =
      statement?.type === 'ExpressionStatement' && isFunction(statement.expression)
        ? statement.expression
        : null;
  }

  /** The lane of an event of this epic. An action is the store's, whoever made it. */
  laneOf(event: EventId): OperatorRecord | undefined {
    const { events } = this.recording;
    const kind = events.kind(event);
    if (kind === Kind.Action) return undefined;
    return this.lanes.get(kind === Kind.Timer ? events.by(event) : events.operator(event));
  }

  nameOf(lane: OperatorId): string {
    return operatorLabel(this.recording, lane).name;
  }

  isOutput(lane: OperatorRecord): boolean {
    return lane.role === Role.Output && lane.epic === this.epic;
  }

  isInsideInner(lane: OperatorRecord | undefined): boolean {
    for (; lane; lane = this.lanes.get(lane.consumer)) if (lane.role === Role.Inner) return true;
    return false;
  }

  /** The operators that subscribe to one of the store's streams directly. */
  consumersOf(source: StoreSource): ReadonlySet<OperatorId> {
    return this.consumers[source];
  }

  /** A subscription to `state$` that acts on each state. `withLatestFrom` only reads the newest. */
  followsState({ source, consumer, role }: OperatorRecord): boolean {
    return source === 'state$' && (role === Role.Upstream || this.nameOf(consumer) !== 'withLatestFrom');
  }

  /** Whether the operator reads the state each time that it emits. */
  readsLatestState(lane: OperatorId): boolean {
    return (
      this.consumers.state$.has(lane) &&
      chainsUnder(this.recording, lane).some(
        ({ operators: [head] }) => head?.source === 'state$' && !this.followsState(head),
      )
    );
  }

  /** Whether the epic could tell an object from an equal one. */
  get comparesIdentity(): boolean {
    return [...this.lanes.keys()].some((lane) => this.nameOf(lane).startsWith('distinct'));
  }

  /** Whether the source has `word` in it. Where there is no source, it may. */
  mayMention(word: string): boolean {
    return this.source?.split(/[^\w$]+/).includes(word) ?? true;
  }
}
