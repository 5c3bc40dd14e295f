import { takenThrough } from '../model/arrivals';
import { getOrAdd } from '../model/get-or-add';
import { IdList } from '../model/id-list';
import type { Recording } from '../model/recording';
import { Fate, Kind, Role, type EpicId, type EventId, type OperatorId } from '../protocol';
import { listenersOf, mayBeChoosy, spelledTypes } from './listeners';
import { restOfChain } from './routes';

/** What one use of `action$` has done with the actions of one type. */
interface Traffic {
  /** Those that got past its first operator. */
  entered: IdList;
  /** How many of them a later operator in the same chain filtered out. */
  filtered: number;
}

const NO_ACTIONS = new IdList();

/**
 * Which actions each listener takes. Its predicate is never called to find out: the types come from what it
 * let through, and from an `ofType` that spells them out.
 */
export class Intake {
  private readonly actionsByType = new Map<string, IdList>();
  private readonly traffic = new Map<OperatorId, Map<string, Traffic>>();
  /** By every operator of its chain. */
  private readonly listenerByStep = new Map<OperatorId, OperatorId>();
  private knownLanes = 0;

  constructor(private readonly recording: Recording) {}

  /** Takes each event once, in order. */
  read(event: EventId): void {
    const { events, actions } = this.recording;
    const kind = events.kind(event);
    if (kind === Kind.Action) {
      getOrAdd(this.actionsByType, actions.get(event)?.type ?? '', () => new IdList()).push(event);
    } else if (kind === Kind.Fate && events.detail(event) === Fate.Filtered) {
      this.noteFiltered(event);
    } else {
      const listener = takenThrough(this.recording, event);
      if (listener) this.noteEntry(listener, events.cause(event));
    }
  }

  actionsOfType(type: string): IdList {
    return this.actionsByType.get(type) ?? NO_ACTIONS;
  }

  /** The types that a listener is known to take. */
  typesOf(listener: OperatorId): string[] {
    const seen = [...(this.traffic.get(listener) ?? [])]
      .filter(([, { entered, filtered }]) => entered.length > filtered)
      .map(([type]) => type);
    const spelled = spelledTypes(this.recording, listener).filter((type) => this.actionsByType.has(type));
    return [...new Set([...seen, ...spelled])].toSorted();
  }

  /** The actions of one type that got past a listener's first operator, in order of their ids. */
  entered(listener: OperatorId, type: string): IdList {
    return this.traffic.get(listener)?.get(type)?.entered ?? NO_ACTIONS;
  }

  /** Whether any of an epic's listeners let an action in. */
  took(epic: EpicId, action: EventId): boolean {
    const type = this.recording.actions.get(action)?.type ?? '';
    return listenersOf(this.recording, epic).some(({ id }) => {
      const entered = this.entered(id, type);
      return entered.at(entered.indexFrom(action)) === action;
    });
  }

  /** Whether a listener picks among the actions of a type, by its source or by what it did. */
  isChoosy(listener: OperatorId, type: string): boolean {
    return (
      (this.traffic.get(listener)?.get(type)?.filtered ?? 0) > 0 || mayBeChoosy(this.recording, listener)
    );
  }

  private noteEntry(listener: OperatorId, action: EventId): void {
    const { actions } = this.recording;
    const types = getOrAdd(this.traffic, listener, () => new Map<string, Traffic>());
    const { entered } = getOrAdd(types, actions.get(action)?.type ?? '', () => ({
      entered: new IdList(),
      filtered: 0,
    }));
    if (action > entered.at(entered.length - 1)) entered.push(action);
  }

  private noteFiltered(event: EventId): void {
    const { events, actions, operators } = this.recording;
    const operator = events.operator(event);
    // What ends in `ignoreElements` was taken all the same.
    if (operators.get(operator)?.role === Role.Output) return;
    this.learnLanes();
    const types = this.traffic.get(this.listenerByStep.get(operator) ?? 0);
    const traffic = types?.get(actions.get(events.trigger(event))?.type ?? '');
    if (traffic) traffic.filtered++;
  }

  private learnLanes(): void {
    const { operators } = this.recording;
    if (operators.size === this.knownLanes) return;
    this.knownLanes = operators.size;
    for (const { id, source } of operators.values()) {
      if (source !== 'action$') continue;
      for (const step of restOfChain(this.recording, id)) this.listenerByStep.set(step.id, id);
    }
  }
}
