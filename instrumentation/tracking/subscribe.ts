import { Kind, Role } from '../../recording/protocol';
import type { Epic } from '../epics/epic';
import { epicOpenedBy, subscribeToEpic } from '../epics/late-builds';
import { createFacade, TAP } from '../rxjs/facade';
import { hookCopyOf, unhookedSubscribeOf } from '../rxjs/hooks';
import { exposeLegacyInners } from '../rxjs/legacy-inners';
import { stageOf } from '../rxjs/stages';
import { legacyTraits } from '../rxjs/traits-legacy';
import { isSubject, type Stream, type Subscribe, type Subscriber } from '../rxjs/types';
import { watchDependency } from '../store/dependency-results';
import { storeSourceOf, subscribeInsideStoreSource } from '../store/store-streams';
import { causeAt, logLinks } from './cause';
import { context, Frame, outsideEpics, Signal } from './context';
import { laneFor } from './lanes';
import { relate } from './relations';
import { Relation, Watch } from './watch';

/**
 * The watch whose operator is subscribing, or null outside the epics. The subscriber's own chain knows best,
 * since a scheduler may have put off the subscription until no frame is left.
 */
export function consumerOf(observer: unknown): Watch | null {
  let link = observer as Subscriber | null | undefined;
  for (let hops = 0; hops < 4 && typeof link === 'object' && link !== null && 'isStopped' in link; hops++) {
    const tap = link[TAP];
    if (tap) return tap instanceof Watch && tap.session.active ? tap : null;
    // RxJS 5 and 6 reach their operator by `parent`, and a subscriber of another copy by `_context`.
    link = (link.parent ?? link._context ?? link.destination) as Subscriber | null | undefined;
  }
  const watch = context.frame?.watch;
  return watch?.session.active ? watch : null;
}

/** Subscribes the middleware to a root epic's output. */
export function watchRoot(root: Epic, output: Stream, subscriber: Subscriber): void {
  outsideEpics(() => {
    if (root.session.active) watchSubscription(output, subscriber, null, unhookedSubscribeOf(output), root);
    else output.subscribe(subscriber);
  });
}

/** Subscribes through `subscribe`, with a watch in between. Without a consumer, `stream` is `root`'s output. */
export function watchSubscription(
  stream: Stream,
  subscriber: Subscriber,
  consumer: Watch | null,
  subscribe: Subscribe,
  root?: Epic,
): unknown {
  if (consumer?.source === 'action$' || consumer?.source === 'state$') {
    return subscribeInsideStoreSource(stream, subscriber, consumer, subscribe);
  }
  const epic = consumer?.epic ?? root!;
  const outer = context.frame;
  let watch: Watch;
  let facade: Subscriber;
  try {
    if (context.depth === 0) {
      context.turn++;
      epic.session.log.readClock();
    }
    if (consumer && restartsCatch(stream, subscriber, consumer)) {
      watch = consumer;
      facade = subscriber;
    } else {
      const downstream = epic.session.info.recordsDependencies
        ? watchDependency(stream, subscriber, consumer)
        : subscriber;
      watch = new Watch(stream, downstream, consumer, epic);
      place(watch, subscriber, outer?.watch === consumer ? outer : null);
      facade = createFacade(downstream, watch);
      subscriber.add(watch);
    }
  } catch (fault) {
    epic.session.fail(fault);
    return subscribe.call(stream, subscriber);
  }

  context.frame = new Frame(watch, Signal.Subscribe, null, watch.opener, undefined, 0);
  context.depth++;
  try {
    const result = watch.outputOf
      ? subscribeToEpic(watch.outputOf, () => subscribe.call(stream, facade))
      : subscribe.call(stream, facade);
    return result === facade ? subscriber : result;
  } finally {
    context.depth--;
    context.frame = outer;
  }
}

/** `catchError((_, caught) => caught)` hands its subscriber to a copy of itself. A watch for each would pile up. */
function restartsCatch(stream: Stream, subscriber: Subscriber, consumer: Watch): boolean {
  return (
    consumer.sourceWatch?.ended === true &&
    subscriber[TAP] === consumer &&
    stream.source === consumer.stream.source &&
    !stageOf(stream)
  );
}

function place(watch: Watch, subscriber: Subscriber, frame: Frame | null): void {
  const { stream, consumer } = watch;
  watch.stage = stageOf(stream);
  watch.source = storeSourceOf(stream) ?? (isSubject(stream) ? 'subject' : undefined);
  if (consumer) {
    relate(watch, consumer, subscriber, frame);
    if (watch.relation === Relation.Source && consumer.traits === legacyTraits)
      exposeInners(consumer, subscriber);
  }
  watch.isPiped ||= watch.stage !== undefined;

  let epic = consumer ? epicOpenedBy(watch, consumer, frame) : watch.epic;
  if (epic) {
    // A combiner of one epic returns that epic's own stream.
    for (let only: Epic | undefined; (only = epic.childReturning(stream));) epic = only;
    watch.epic = watch.outputOf = epic;
    epic.started();
    if (!epic.isCombiner || watch.stage) openLane(watch, null, Role.Output);
    return;
  }

  const owner = consumer!.owner;
  const pipedInto = pipedIntoBy(watch, owner);
  watch.owner = owner;
  if (pipedInto) openLane(watch, pipedInto, Role.Upstream);
  else if (watch.relation === Relation.Inner) openLane(watch, owner, Role.Inner);
  else if (watch.stage || watch.source === 'action$' || watch.source === 'state$')
    openLane(watch, owner, Role.Side);
}

/** The operator that this stream was piped into, if that is who subscribes. */
function pipedIntoBy({ stream, relation, stage }: Watch, owner: Watch | null): Watch | undefined {
  if (relation === Relation.Inner) return undefined;
  // A custom operator may pipe its source again as it is subscribed, inside `defer`.
  let found = owner?.stage?.upstream === stream ? owner : undefined;
  for (
    let other = owner, hops = 0;
    stage && other && hops < 12;
    other = other.consumer?.owner ?? null, hops++
  ) {
    if (other.stage?.upstream === stream && !other.stream.operator) found = other;
    if (other.relation === Relation.Inner) break;
  }
  return found;
}

function openLane(watch: Watch, consumer: Watch | null, role: Role): void {
  const { opener, session, epic } = watch;
  // In a combiner that has no lanes, the first stream with one is an output.
  const shownAs = consumer || !epic.isCombiner ? role : Role.Output;
  const lane = laneFor(
    watch,
    epic.entry(),
    consumer?.lane ?? null,
    shownAs,
    role === Role.Upstream ? consumer! : undefined,
  );
  const trigger = opener.trigger?.event ?? 0;
  watch.lane = lane;
  watch.owner = watch;
  watch.id = session.log.add(
    Kind.Subscribe,
    shownAs,
    lane.record.id,
    consumer?.id ?? 0,
    opener.event,
    trigger,
    0,
    0,
  );
  if (shownAs === Role.Output) epic.lastOperator = lane.record.id;
  if (role !== Role.Inner) return;
  logLinks(session.log, opener);
  watch.opener = causeAt(watch.id, opener.trigger);
}

function exposeInners(operator: Watch, subscriber: Subscriber): void {
  if (operator.family !== 'merge' && operator.family !== 'switch' && operator.family !== 'exhaust') return;
  exposeLegacyInners(
    subscriber,
    (stream) => operator.session.guard(() => hookCopyOf(stream)),
    (stream, inner) => watchSubscription(stream, inner, operator, stream.subscribe),
  );
}
