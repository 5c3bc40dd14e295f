import { TAP } from '../rxjs/facade';
import { isOfUnhookedCopy } from '../rxjs/second-copy';
import { handMadeTraits, traitsOf, type Traits } from '../rxjs/traits';
import { modernTraits } from '../rxjs/traits-modern';
import type { Subscriber } from '../rxjs/types';
import { joined, type Cause } from './cause';
import { causeOf, Signal, type Frame } from './context';
import { Relation, type Watch } from './watch';

/** Works out what a new subscription is to its consumer, and what opened it. `frame` is the consumer's own. */
export function relate(watch: Watch, consumer: Watch, subscriber: Subscriber, frame: Frame | null): void {
  watch.isTransparent = subscriber[TAP] === consumer;
  const traits = watch.isTransparent ? null : traitsOf(subscriber);
  const atStart = frame?.signal === Signal.Subscribe;

  if (isSource(watch, consumer, traits, atStart)) {
    adoptSource(watch, consumer, subscriber, traits, frame);
  } else if (!adoptInner(watch, consumer, subscriber, traits, frame)) {
    if (atStart && traits === modernTraits && joinsItsSource(consumer, subscriber)) becomeJoin(consumer);
    adoptOther(watch, consumer, traits, frame);
  }
  consumer.hasChildren = true;
}

/** `combineLatestWith` subscribes to its source just as it does to its other streams. So does `buffer`: see below. */
function joinsItsSource(consumer: Watch, subscriber: Subscriber): boolean {
  const looksAlike =
    consumer.traits === modernTraits && modernTraits.flatteningOf(subscriber, consumer.family) === 'switch';
  return looksAlike && consumer.family === 'hold' && !consumer.keepsTail && !consumer.prefersNewest;
}

function becomeJoin(consumer: Watch): void {
  consumer.family = 'join';
  consumer.sourceWatch!.relation = Relation.Branch;
  consumer.sides = [consumer.sourceWatch!];
}

/** `zip`, `skipLast` and `buffer` show themselves by the function that clears their lists. */
export function noteCleanUp(watch: Watch): void {
  if (!watch.hasChildren) {
    watch.zips = true;
  } else if (watch.traits !== modernTraits) {
    return;
  } else if (watch.family === 'pass' && !watch.sides) {
    watch.settleFamily('fifo');
    // What came while it was being subscribed looked filtered, and is waiting.
    watch.held = Array.from({ length: watch.inputs - watch.outputs }, () => ({
      cause: watch.lastInput,
      token: null,
    }));
  } else if (watch.family === 'join') {
    watch.family = 'hold';
    watch.sides!.shift()!.relation = Relation.Source;
    for (const side of watch.sides!) side.relation = Relation.Side;
  }
}

function adoptOther(watch: Watch, consumer: Watch, traits: Traits | null, frame: Frame | null): void {
  const atStart = frame?.signal === Signal.Subscribe;
  const joins = consumer.family === 'join' || (atStart && !consumer.stream.operator && !consumer.sourceWatch);
  watch.relation = joins ? Relation.Branch : Relation.Side;
  if (joins || atStart) watch.opener = consumer.opener;
  else if (frame && consumer.family !== 'latest') watch.opener = causeOf(frame);
  else watch.opener = consumer.inputs > 0 ? consumer.lastInput : consumer.opener;
  if (joins && traits && traits !== handMadeTraits) consumer.family = 'join';
  if (traits && (atStart || joins)) (consumer.sides ??= []).push(watch);
  if (frame) frame.opened = true;
}

function isSource({ stream }: Watch, consumer: Watch, traits: Traits | null, atStart: boolean): boolean {
  if (consumer.sourceWatch && !consumer.sourceWatch.ended) return false;
  if (
    consumer.sourceWatch &&
    consumer.family !== 'pass' &&
    consumer.family !== 'hold' &&
    consumer.traits !== null
  )
    return false;
  // A custom operator may be `zip(source, other)`, where its source is one branch among others.
  if (!consumer.stream.operator && traits && traits !== handMadeTraits) return false;
  if (stream === (consumer.stream.source ?? consumer.stage?.upstream)) return true;
  // A hand-made operator inside another has no stage to name its source.
  return (
    atStart &&
    traits === handMadeTraits &&
    !consumer.hasChildren &&
    !consumer.stream.operator &&
    !consumer.stage
  );
}

function adoptSource(
  watch: Watch,
  consumer: Watch,
  subscriber: Subscriber,
  traits: Traits | null,
  frame: Frame | null,
): void {
  watch.relation = Relation.Source;
  watch.isPiped = consumer.isPiped && watch.stream !== consumer.owner?.stage?.upstream;
  // A retry or a repeat starts afresh, unless a notifier's value asked for it.
  const asked = consumer.sourceWatch && frame?.signal === Signal.Next;
  watch.opener = asked ? joined(frame.cause, consumer.opener) : consumer.opener;
  // A hand-made operator may subscribe to its notifiers before it shows that it has a source.
  if (consumer.sides) for (const side of consumer.sides) side.relation = Relation.Side;
  consumer.sourceWatch = watch;
  consumer.sourceReason = null;
  consumer.traits = traits;
  consumer.settleFamily(traits?.familyOf(subscriber) ?? 'pass');
  if (consumer.family === 'hold') {
    watch.feedsUnhookedCopy = traits === modernTraits && isOfUnhookedCopy(subscriber);
    consumer.keepsTail = traits!.keepsTail(subscriber);
    consumer.prefersNewest = traits!.prefersNewest(subscriber);
    // `bufferWhen` looks like `debounce`, but subscribes to its notifier first.
    if (consumer.prefersNewest && traits !== handMadeTraits && !consumer.hasChildren)
      consumer.settleFamily('latest');
  }
  if (consumer.family === 'join') consumer.zips = 'iterators' in subscriber;
}

function adoptInner(
  watch: Watch,
  consumer: Watch,
  subscriber: Subscriber,
  traits: Traits | null,
  frame: Frame | null,
): boolean {
  const flattening = traits && consumer.traits?.flatteningOf(subscriber, consumer.family);
  if (!flattening || (traits !== consumer.traits && consumer.traits === modernTraits)) return false;
  const forValue =
    frame?.signal === Signal.Next && (flattening === 'merge' || frame.from!.relation === Relation.Source);
  if (!forValue && consumer.family !== 'merge') return false;
  // `endWith` and its like are a `concat` over a list of their own, whose parts are no inners of the app's.
  if (!consumer.sourceWatch!.lane && !consumer.sourceWatch!.hasChildren) consumer.isPiped = false;

  consumer.settleFamily(flattening);
  watch.relation = consumer.isPiped ? Relation.Inner : Relation.Branch;
  watch.opener = forValue ? frame.cause : dequeue(consumer, frame);
  if (frame) frame.opened = true;
  return true;
}

function dequeue(consumer: Watch, frame: Frame | null): Cause {
  const queued = consumer.held?.shift()?.cause ?? consumer.opener;
  // The parts of a `concat` were all there from the start: the end of one is what starts the next.
  const isConcat = !consumer.isPiped && queued.event === consumer.opener.event;
  return isConcat && frame ? joined(frame.cause, queued) : queued;
}
