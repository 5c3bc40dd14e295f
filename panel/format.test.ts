import { expect, test } from 'vitest';
import { formatDuration, formatTime } from './format';

test('durations round up into the next unit', () => {
  expect([0, 999.4, 999.6, 1250, 59_960, 185_000, 3_599_700, 7_800_000].map(formatDuration)).toEqual([
    '0 ms',
    '999 ms',
    '1 s',
    '1.25 s',
    '1 min',
    '3 min 5 s',
    '1 h',
    '2 h 10 min',
  ]);
});

test('moments keep their milliseconds', () => {
  expect([0, 1250, 60_000, 185_203, 3_723_000].map(formatTime)).toEqual([
    '0 s',
    '1.25 s',
    '1:00',
    '3:05.203',
    '1:02:03',
  ]);
});
