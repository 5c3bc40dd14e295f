import type { Milliseconds } from '../recording/protocol';

/** `412 ms`, `1.25 s`, `3 min 5 s`, `2 h 10 min`. */
export function formatDuration(duration: Milliseconds): string {
  if (duration < 999.5) return `${Math.round(duration)} ms`;
  if (duration < 59_950) return `${Number((duration / 1000).toPrecision(3))} s`;
  const seconds = Math.round(duration / 1000);
  if (seconds < 3600) return inTwoUnits(seconds, 'min', 's');
  return inTwoUnits(Math.round(seconds / 60), 'h', 'min');
}

function inTwoUnits(count: number, large: string, small: string): string {
  const whole = `${Math.floor(count / 60)} ${large}`;
  return count % 60 === 0 ? whole : `${whole} ${count % 60} ${small}`;
}

/** A moment since the store was created, to the millisecond: `1.25 s`, `3:05.2`, `1:02:03`. */
export function formatTime(time: Milliseconds): string {
  const whole = Math.round(time);
  if (whole < 60_000) return `${whole / 1000} s`;
  const seconds = (whole % 60_000) / 1000;
  const minutes = Math.floor(whole / 60_000);
  const tail = `${seconds < 10 ? '0' : ''}${seconds}`;
  if (minutes < 60) return `${minutes}:${tail}`;
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}:${tail}`;
}

const NUMBERS = new Intl.NumberFormat('en-US');

export function formatNumber(value: number): string {
  return NUMBERS.format(value);
}

/** `1 run`, `1,200 runs`. */
export function formatCount(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}
