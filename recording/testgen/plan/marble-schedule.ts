import { runsOf, type Moment, type Scenario } from '../scenario';
import { schedule, timersKeepOrder, type Clock, type Constraint, type Schedule } from './schedule';

/** Each round makes room after one group on each line. */
const MAX_ROUNDS = 100;

/** Within a frame, a TestScheduler plays the hot states, then the hot actions, then what the epic scheduled. */
const MARBLE_CLOCK: Clock = {
  keepsOrder(earlier, later) {
    if (earlier.cue === 'start') return later.cue !== 'outcome' || later.anchor === earlier;
    if (later.deliveries[0]?.to === 'state$') return earlier.cue === 'state';
    if (earlier.cue === 'state' || earlier.cue === 'action')
      return later.cue !== 'outcome' || later.anchor === earlier;
    if (later.cue === 'timer') return later.delay === 0 || timersKeepOrder(earlier, later);
    return later.cue === 'outcome' && later.anchor === earlier;
  },
  delayOf: ({ delay = 0 }) => delay,
};

/**
 * A schedule that marbles can spell, or null. A group such as `(ab)` takes a frame for each of its characters,
 * so whatever follows it on its line is moved on by that much.
 */
export function scheduleMarbles(scenario: Scenario): Schedule | null {
  const fed = (to: string): Moment[] =>
    scenario.moments.filter(({ deliveries }) => deliveries.some((sent) => sent.to === to));
  const lines = [
    fed('action$'),
    fed('state$'),
    scenario.outputs.map(({ moment }) => moment),
    ...runsOf(scenario).map(({ start, signals }) =>
      signals.map(({ moment }) => moment).filter((moment) => moment !== start),
    ),
  ];
  const room: Constraint[] = [];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const attempt = schedule(scenario, MARBLE_CLOCK, room);
    const needed = attempt ? lines.flatMap((line) => firstOverlap(line, attempt) ?? []) : [];
    if (needed.length === 0) return attempt;
    room.push(...needed);
  }
  return null;
}

function firstOverlap(line: Moment[], { frameOf }: Schedule): Constraint | null {
  let groupSize = 1;
  for (const [index, later] of line.slice(1).entries()) {
    const earlier = line[index]!;
    const distance = frameOf(later) - frameOf(earlier);
    if (distance > 0 && groupSize > 1 && distance < groupSize + 2)
      return { earlier, later, gap: groupSize + 2 };
    groupSize = distance === 0 ? groupSize + 1 : 1;
  }
  return null;
}
