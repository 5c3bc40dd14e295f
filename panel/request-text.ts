import type { EventId } from '../recording/protocol';
import type { Recording } from '../recording/model/recording';
import { describeRequest, pathOf, ranOn, type EpicRequest } from '../recording/analysis/requests';
import { shortenMiddle } from '../recording/model/shorten';
import { formatDuration } from './format';

/** A URL that is cut to fewer letters says nothing. */
const SHORTEST_URL = 12;

/** `503`, `aborted`, `pending`; `open` or `closed` for a socket that has opened. */
export function resultOf({ outcome, status, isSocket, isUnawaited, end }: EpicRequest): string {
  if (outcome !== 'answered') return isUnawaited ? 'not awaited' : outcome;
  if (isSocket) return end ? 'closed' : 'open';
  return status === null ? outcome : `${status}`;
}

/** Empty while it goes on. */
export function durationOf({ events }: Recording, { id, end }: EpicRequest): string {
  return end ? formatDuration(events.time(end) - events.time(id)) : '';
}

/**
 * `GET /api/users/4 · 503 · 251 ms`. Of several requests it names the last, which is the one that an inner waits for
 * or ended with. To fit in `letters` it cuts the middle of the URL, since the result matters most.
 */
export function requestText(recording: Recording, requests: EventId[], letters = Infinity): string {
  const request = describeRequest(recording, requests.at(-1)!);
  const tail = [
    resultOf(request),
    durationOf(recording, request),
    ranOn(recording, request) && 'ran on',
    request.guess && 'guess',
    requests.length > 1 && `+${requests.length - 1} more`,
  ].filter(Boolean);
  const write = (url: string): string => [`${request.method} ${url}`, ...tail].join(' · ');
  return write(shortenMiddle(pathOf(request.url), Math.max(SHORTEST_URL, letters - write('').length)));
}
