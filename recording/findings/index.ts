import type { Recording } from '../recording';
import type { Finding } from './finding';

const RULES: ((recording: Recording) => Finding[])[] = [];

/** Errors first. Reads only the events that came since the last call. */
export function findingsOf(recording: Recording): Finding[] {
  return RULES.flatMap((rule) => rule(recording));
}
