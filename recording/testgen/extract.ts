import type { TimeRange } from '../export/lanes';
import { Kind, Role, type EventId, type Milliseconds } from '../protocol';
import { directIo } from './own-waits';
import { Replay } from './replay';
import { deliveriesOf, type Gap, type Moment, type Scenario } from './scenario';
import type { Scope } from './scope';

/** Past this, a test is too long to read or to keep. */
const MAX_MOMENTS = 2000;

/** With nothing in flight, these remember nothing, so a test of an epic made of them can start at any time. */
const FORGETFUL =
  /^(ofType|filter|map(To)?|pluck|tap|(merge|flat|switch|concat|exhaust)Map(To)?|(debounce|throttle|audit)(Time)?|delay(When)?|catchError|ignoreElements|takeUntil|share|groupBy)$/;

export interface Extract {
  scenario: Scenario;
  gaps: Gap[];
  /** What a reader should know about the span that the test covers. */
  notes: string[];
}

/** The scenario of an epic within a range, which is widened to take in the start of whatever was under way. */
export function extract(scope: Scope, range: TimeRange | null): Extract {
  const start = startOfRun(scope, range?.from ?? 0);
  const whole = replay(scope, start || scope.recording.events.first, range?.to ?? Infinity);
  const { moments } = whole;
  const canStartLate = isForgetful(scope) && !(start && moments[0]!.acts);
  const gaps = sourceGaps(scope);
  if (!start && !canStartLate)
    gaps.push({
      text: 'The start of the epic is no longer in the recording, and the epic may remember what came before.',
    });

  const firstInRange = moments.findIndex(({ time, cue }) => cue !== 'start' && time >= (range?.from ?? 0));
  if (firstInRange < 0 && (!moments[0]!.acts || (range && range.from > moments[0]!.time))) {
    throw new Error(
      `The epic did nothing ${range ? 'in this time range' : 'in this recording'}, so there is nothing to test.`,
    );
  }
  const lastOrphan = moments.findLastIndex(({ isOrphan }) => isOrphan);
  let first = canStartLate
    ? moments.findLastIndex(({ wasIdle }, index) => wasIdle && index <= firstInRange)
    : 1;
  if (first <= lastOrphan) first = moments.findIndex(({ wasIdle }, index) => wasIdle && index > lastOrphan);
  if (first < 0 && lastOrphan >= 0)
    throw new Error('All that the epic did here carries on work whose start is no longer in the recording.');

  const scenario = first > 1 || (first === 1 && !start) ? startingAt(whole, first) : whole;
  if (scenario.moments.length > MAX_MOMENTS) {
    throw new Error(
      `The epic ran ${scenario.moments.length} times here, and a test holds at most ${MAX_MOMENTS}. Choose a shorter time range.`,
    );
  }
  const reason = canStartLate
    ? 'work that was under way had begun by then'
    : 'the epic may remember what came before';
  const notes = first < firstInRange ? [`It starts before the chosen range, because ${reason}.`] : [];
  return { scenario, gaps: [...gaps, ...doubtsIn(scenario.moments)], notes };
}

/** No test can stop between setting a timer of 0 ms and its firing, so it stops before that was set. */
function replay(scope: Scope, start: EventId, to: Milliseconds): Scenario {
  const scenario = new Replay(scope, start).until(to);
  const due = scenario.waits.find(({ delay, until }) => delay === 0 && until === null);
  return due && due.anchor.time > scenario.moments[0]!.time
    ? new Replay(scope, start).until(due.anchor.time - 1)
    : scenario;
}

/** The Subscribe event of the run that covers `time`; 0 if it is gone. An epic that is restarted has several. */
function startOfRun(scope: Scope, time: Milliseconds): EventId {
  const { recording } = scope;
  const { events } = recording;
  const outputs = [...scope.lanes.values()].filter((lane) => scope.isOutput(lane));
  if (outputs.length === 0)
    throw new Error('This epic has no stream of its own: it never started, or it only combines others.');

  let [start, open] = [-1, 0];
  for (const event of outputs.flatMap(({ id }) => [...recording.eventsOf(id)]).toSorted((a, b) => a - b)) {
    if (events.kind(event) !== Kind.Subscribe) {
      start = Math.max(start, 0);
      if (events.end(events.subscription(event)) === event) open--;
    } else if (open++ === 0 && (start < 0 || events.time(event) <= time)) {
      start = event;
    }
  }
  return Math.max(start, 0);
}

function isForgetful(scope: Scope): boolean {
  return [...scope.lanes.values()].every((lane) => {
    if (scope.isInsideInner(lane)) return true;
    if (lane.source === 'state$') return !scope.followsState(lane);
    if (lane.source)
      return lane.source === 'action$' || lane.role === Role.Side || scope.nameOf(lane.id) === 'merge';
    return FORGETFUL.test(scope.nameOf(lane.id)) || scope.readsLatestState(lane.id);
  });
}

function startingAt(scenario: Scenario, first: number): Scenario {
  const { moments, waits, outputs, calls } = scenario;
  const start: Moment = { cue: 'start', time: moments[first]!.time, deliveries: [] };
  const kept = new Set(moments.slice(first));
  // A state that the first moment only reads may as well be there from the start.
  const opening = moments[first]!;
  const [read] = opening.cue === 'action' ? opening.deliveries.splice(0, opening.deliveries.length - 1) : [];
  const before = deliveriesOf({
    ...scenario,
    moments: moments.slice(0, first),
    outputs: outputs.filter(({ moment }) => !kept.has(moment)),
  });
  return {
    moments: [start, ...kept],
    waits: waits.filter(({ anchor }) => kept.has(anchor)),
    initialState: (read ?? before.findLast(({ to }) => to === 'state$'))?.value ?? scenario.initialState,
    outputs: outputs.filter(({ moment }) => kept.has(moment)),
    calls: calls.flatMap((call) => {
      if (call.args !== undefined) return kept.has(call.moment) ? [call] : [];
      if (call.result.kind !== 'stream') return [call];
      return [
        { ...call, result: { ...call.result, runs: call.result.runs.filter((run) => kept.has(run.start)) } },
      ];
    }),
  };
}

/** A doubt matters only if the epic acted on it, then or after a timer. */
function doubtsIn(moments: Moment[]): Gap[] {
  const behindActs = new Set(moments.filter(({ acts }) => acts));
  for (const { anchor } of behindActs) if (anchor) behindActs.add(anchor);
  return moments.flatMap((moment) => (moment.doubt && behindActs.has(moment) ? [moment.doubt] : []));
}

function sourceGaps(scope: Scope): Gap[] {
  const { info } = scope.recording;
  const gaps = directIo(scope).map((name): Gap => ({
    text: `The epic calls ${name} itself: that I/O was not injected as a dependency, so it was not recorded.`,
    isFatal: true,
  }));
  if (!info.recordsDependencies && scope.syntax?.params[2]) {
    gaps.push({
      text: "The epic's dependencies were not recorded. Record again with recordDependencies: true.",
      isFatal: true,
    });
  }
  if (info.rxjs === 5)
    gaps.push({ text: 'TestScheduler.run and StateObservable need RxJS 6 or later.', isFatal: true });
  const [chance] = /\bMath\.random\b|\b(nanoid|uuid\w*|randomUUID)(?=\()/.exec(scope.source ?? '') ?? [];
  if (chance)
    gaps.push({ text: `The epic calls ${chance}, whose results were not recorded: mock it, or inject it.` });
  if (scope.source?.includes('animationFrame'))
    gaps.push({ text: 'The times of animation frames were not recorded.' });
  return gaps;
}
