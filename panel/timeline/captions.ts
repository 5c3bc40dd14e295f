import type { EventId } from '../../recording/protocol';
import type { Recording } from '../../recording/model/recording';
import type { CssPixels } from '../use-size';
import type { RowScene } from './scene';
import { actionText, callsOf, callText, cancellationText } from './wording';

/** Text on or after an inner's bar. It goes in the DOM, to be read by people and by their tools. */
export interface Caption {
  kind: 'inner' | 'cancellation';
  text: string;
  left: CssPixels;
  room: CssPixels;
  faint: boolean;
}

export const NO_CAPTIONS: Caption[] = [];
const LEAST_ROOM: CssPixels = 36;
const REMEMBERED_INNERS = 2000;

const firstCalls = new WeakMap<Recording, Map<EventId, EventId>>();

/** Finding an inner's calls means reading its lanes, which is too much for every frame. */
function firstCallOf(recording: Recording, inner: EventId): EventId {
  let known = firstCalls.get(recording);
  if (!known || known.size > REMEMBERED_INNERS) firstCalls.set(recording, (known = new Map()));
  const call = known.get(inner) ?? callsOf(recording, inner)[0] ?? 0;
  if (call || recording.events.end(inner)) known.set(inner, call);
  return call;
}

function innerText(recording: Recording, inner: EventId): string {
  const call = firstCallOf(recording, inner);
  const trigger = recording.events.trigger(inner);
  return call ? callText(recording, call) : trigger ? actionText(recording, trigger) : '';
}

/** Only those that are in view and have room, so their number is bounded by the width. */
export function captionsOf(
  recording: Recording,
  { row, marks, bars }: RowScene,
  width: CssPixels,
): Caption[] {
  if (row.kind !== 'inners') return NO_CAPTIONS;
  const captions: Caption[] = [];
  const edges = [...marks.map(({ x }) => x), ...bars.map(({ from }) => from)].toSorted((a, b) => a - b);
  const roomFrom = (left: CssPixels): CssPixels =>
    Math.min(width, edges.find((x) => x > left - 4) ?? width) - 7 - left;

  for (const { event, from, to, faint } of bars) {
    const left = Math.max(from, 0) + 6;
    const room = to - left < LEAST_ROOM ? 0 : roomFrom(left);
    if (room >= LEAST_ROOM)
      captions.push({ kind: 'inner', text: innerText(recording, event), left, room, faint });
  }
  marks.forEach(({ event, x, shape, count, faint }, place) => {
    if (shape !== 'cancelled' || count > 1 || x < 0 || (marks[place + 1]?.x ?? Infinity) - x < LEAST_ROOM)
      return;
    const room = Math.min(width, edges.find((edge) => edge > x) ?? width) - x - 12;
    if (room < LEAST_ROOM) return;
    captions.push({
      kind: 'cancellation',
      text: cancellationText(recording, event),
      left: x + 8,
      room,
      faint,
    });
  });
  return captions.length > 0 ? captions : NO_CAPTIONS;
}
