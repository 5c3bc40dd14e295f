import * as redux from 'redux';
import * as ro from 'redux-observable';
import { config, map, timer } from 'rxjs';
import { expect, vi } from 'vitest';
import { inspectEpics } from '../index';
import { createLocalReader } from '../../recording/local-reader';
import { reportOf } from '../../recording/report/report';
import { startStore } from './start-store';

export const MODES = ['middleware', 'root-epic'] as const;

/** A fresh action that says nothing of its cause. */
export const out = () => ({ type: 'OUT' });
export const request = (ms) => timer(ms).pipe(map(out));
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
export const boom = () => {
  throw new Error('boom');
};

/** A step is a number to wait, `TYPE` or `TYPE:tag` to dispatch, or a function. A string may hold several. */
function stepsOf(script) {
  const steps = [script].flat().flatMap((step) => (typeof step === 'string' ? step.split(' ') : [step]));
  return steps.map((step) => (typeof step === 'string' && /^\d+$/.test(step) ? Number(step) : step));
}

async function runOnce(scene, inspect, mode) {
  vi.useFakeTimers({ now: 0 });
  const [seen, errors] = [[] as any[], [] as string[]];
  config.onUnhandledError = (error) => errors.push(String(error));
  const reducer = (state = {}, action) => {
    if (action.type.startsWith('@@')) return state;
    const next = scene.reducer?.(state, action) ?? state;
    seen.push({ type: action.type, tag: action.tag, at: Date.now() });
    return next;
  };
  try {
    const app = startStore({ libraries: { redux, ro }, ...scene, reducer }, inspect, mode);
    const { store } = app;
    for (const step of [...stepsOf(scene.script), 1000]) {
      if (typeof step === 'number') await vi.advanceTimersByTimeAsync(step);
      else if (typeof step === 'function') step(app);
      else store.dispatch({ type: step.split(':')[0], tag: step.split(':')[1] });
    }
  } finally {
    vi.useRealTimers();
    config.onUnhandledError = null;
  }
  return { seen, errors };
}

/** Plays a scene on a plain store and on an inspected one, checks that they agree, and gives the answers by tag. */
export async function play(scene, mode: (typeof MODES)[number] = 'middleware') {
  const { transport, settle } = createLocalReader();
  const inspect = (value) => inspectEpics(value, { transport, ...scene.options });
  const plain = await runOnce(scene, (target) => target, mode);
  const inspected = await runOnce(scene, inspect, mode);
  expect(inspected).toEqual(plain);

  const recording = await settle();
  const report = reportOf(recording);
  expect(report.fault).toBeNull();
  // With only the root inspected, a subscriber's dispatch is seen before the action that it answers.
  const typesOf = (actions) =>
    actions.map(({ type }) => type).toSorted(scene.isReordered ? undefined : () => 0);
  expect(typesOf(report.actions)).toEqual(typesOf(plain.seen));
  const tagOf = (id) => (id === null ? '-' : (plain.seen[id - 1].tag ?? plain.seen[id - 1].type));
  return {
    recording,
    report,
    /** For each OUT: `trigger+contributor+…`, with `?` after a guess. */
    triggers: report.actions
      .filter(({ type }) => type === 'OUT')
      .map(
        ({ trigger, contributors, guessed }) =>
          [trigger, ...contributors].map(tagOf).join('+') + (guessed ? '?' : ''),
      )
      .join(' '),
    /** For each inner: `operator trigger status [by-operator by-action]`. */
    inners: report.inners.map(({ operator, trigger, status, cancelledBy: by }) =>
      [operator, tagOf(trigger), status, ...(by ? [by.operator, tagOf(by.action)] : [])].join(' '),
    ),
  };
}
