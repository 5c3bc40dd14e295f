import { greatest } from 'd3-array';
import { statusOf } from '../../recording/analysis/inners';
import { requestsIn } from '../../recording/analysis/requests';
import type { EventId } from '../../recording/protocol';
import type { Recording } from '../../recording/model/recording';
import { requestText } from '../request-text';
import type { CssPixels } from '../use-size';
import { LETTER_WIDTH } from './label-room';
import type { Bar, RowScene } from './scene';
import { actionText, callsOf, callText, cancellationText, FEWEST_LETTERS } from './wording';

/** Text on or beside an inner's bar. It goes in the DOM, to be read by people and by their tools. */
export interface Caption {
  kind: 'inner' | 'cancellation';
  text: string;
  left: CssPixels;
  room: CssPixels;
  faint: boolean;
}

export const NO_CAPTIONS: Caption[] = [];
const LEAST_ROOM: CssPixels = FEWEST_LETTERS * LETTER_WIDTH;
/** Between a caption and a mark or the edge of a bar. */
const MARGIN: CssPixels = 7;
/** What the caption of a cancellation may take. */
const CANCELLATION_ROOM: CssPixels = 400;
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

function innerText(recording: Recording, inner: EventId, letters = Infinity): string {
  const requests = requestsIn(recording, inner);
  if (requests.length > 0) return requestText(recording, requests, letters);
  const call = firstCallOf(recording, inner);
  const trigger = recording.events.trigger(inner);
  return call ? callText(recording, call) : trigger ? actionText(recording, trigger) : '';
}

interface Slot {
  left: CssPixels;
  room: CssPixels;
}

/** Only those that are in view and have room, so their number is bounded by the width. */
export function captionsOf(
  recording: Recording,
  { row, marks, bars }: RowScene,
  width: CssPixels,
): Caption[] {
  if (row.kind !== 'inners') return NO_CAPTIONS;
  const edges = [...marks.map(({ x }) => x), ...bars.map(({ from }) => from)].toSorted((a, b) => a - b);
  const slotAfter = (x: CssPixels): Slot => {
    const left = Math.max(x, 0) + MARGIN;
    return {
      left,
      room: Math.min(width, edges.find((edge) => edge > left - MARGIN + 1) ?? width) - MARGIN - left,
    };
  };

  const captions = marks
    .filter(
      ({ shape, count, x }) =>
        shape === 'cancelled' && count === 1 && x >= 0 && slotAfter(x).room >= LEAST_ROOM,
    )
    .map(({ event, x, faint }): Caption => ({
      kind: 'cancellation',
      text: cancellationText(recording, event),
      ...slotAfter(x),
      faint,
    }));

  // A caption goes at the start of its bar, after the last value on it, after its end, or else before its start.
  let takenUpTo: CssPixels = 0;
  const slotsFor = ({ event, from, to, running }: Bar): Slot[] => {
    const hasFreeEnd = !running && statusOf(recording, event) !== 'cancelled';
    const lastMark = edges.findLast((x) => x > from && x < to - 1) ?? from;
    const inside = [from, lastMark].map(slotAfter);
    return [
      ...inside.map(({ left, room }) => ({ left, room: Math.min(room, to - left) })),
      { ...slotAfter(to), ...(!hasFreeEnd && { room: 0 }) },
      { left: takenUpTo + MARGIN, room: Math.min(from, width) - takenUpTo - 2 * MARGIN },
    ];
  };
  for (const bar of bars) {
    const slots = slotsFor(bar);
    takenUpTo = Math.max(
      takenUpTo,
      statusOf(recording, bar.event) === 'cancelled' ? bar.to + CANCELLATION_ROOM : bar.to,
    );
    if (slots.every(({ room }) => room < LEAST_ROOM)) continue;
    const text = innerText(recording, bar.event);
    const needed = Math.ceil(text.length * LETTER_WIDTH);
    // Cut text before a bar would seem to be about the bar before.
    const slot =
      slots.find(({ room }) => room >= needed) ?? greatest(slots.slice(0, -1), ({ room }) => room)!;
    if (slot.room < Math.min(needed, LEAST_ROOM)) continue;
    const room = Math.min(needed, slot.room);
    const left = slot === slots.at(-1) ? slot.left + slot.room - room : slot.left;
    const fitted = room < needed ? innerText(recording, bar.event, Math.floor(room / LETTER_WIDTH)) : text;
    captions.push({ kind: 'inner', text: fitted, left, room: room + 2, faint: bar.faint });
    takenUpTo = Math.max(takenUpTo, left + room);
  }
  return captions.length > 0 ? captions : NO_CAPTIONS;
}
