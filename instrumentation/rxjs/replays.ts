import { patch } from '../platform/built-ins';
import { Aside, liftAt } from './stepping-aside';
import type { Stream } from './types';

type Next = (this: Stream, value: unknown) => void;

const hooked = new WeakSet<object>();

/** How many values a BehaviorSubject or ReplaySubject would give a new subscriber. RxJS has no public count. */
export function replayLength(subject: Stream): number {
  const buffer = subject._buffer ?? subject._events;
  if (!Array.isArray(buffer)) return '_value' in subject ? 1 : 0;
  return subject._buffer && subject._infiniteTimeWindow === false ? buffer.length / 2 : buffer.length;
}

/** Calls `onNext` for each value that goes into any subject of the same copy, once a replaying one has stored it. */
export function hookSubjects(subject: Stream, onNext: (subject: Stream) => void): void {
  const prototype = Object.getPrototypeOf(subject) as object;
  if (hooked.has(prototype)) return;
  hooked.add(prototype);
  const hook = (original: Next): Next =>
    function next(value) {
      onNext(this);
      original.call(this, value);
    };
  liftAt(Aside.All, patch(prototype, 'next', hook));
}
