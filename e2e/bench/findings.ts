// What findings cost beside making the recording that they read.
import { combineEpics, ofType } from 'redux-observable';
import { concatMap, last, map, mergeMap, range, switchMap, take, takeUntil, NEVER } from 'rxjs';
import { findingsOf } from '../../recording/findings/index';
import { recordStore } from '../../instrumentation/testing/record';
import { IS_PLANTED, ms, printFigures, spin, times } from './figures';

const EPICS = 50;
const TYPES = 7;
const EVENTS = 1_000_000;
const PLANTED_MS = { pass: 300, update: 1 };

// Under tsx, mapping each stack that the page takes would cost more than everything measured here.
process.setSourceMapsEnabled(false);

const out = () => ({ type: 'out' });
const shapes = [
  () => mergeMap(() => range(10).pipe(map(out), last())),
  (action$) => switchMap(() => NEVER.pipe(takeUntil(action$.pipe(ofType('stop'))))),
  (action$) => concatMap(() => action$.pipe(ofType('stop'), take(1), map(out))),
];
const epicFor = (index: number) => (action$) =>
  action$.pipe(ofType(`in/${index % TYPES}`), shapes[index % shapes.length](action$));

/** In processor time, which other work on the machine disturbs less than it does the clock. */
function timed(work: () => unknown): number {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

const { store, run, reader, recording: settle } = recordStore(null);
// Epics that start after an action, and inners that wait in a queue, give the rules most to do.
store.dispatch({ type: 'boot' });
run(combineEpics(...Array.from({ length: EPICS }, (_, index) => epicFor(index))));
const [live] = reader.stores;
let step = 0;
const act = () =>
  store.dispatch({ type: ++step % 23 ? `in/${step % TYPES}` : 'stop', payload: { id: step } });

const recordingMs = timed(() => {
  for (; live.recording.events.next < EVENTS; live.flush()) for (let count = 0; count < 100; count++) act();
});
const recording = await settle();
const timeFindings = (plantedMs: number): number =>
  timed(() => (spin(IS_PLANTED ? plantedMs : 0), findingsOf(recording)));
const firstPassMs = timeFindings(PLANTED_MS.pass);
const updates = Array.from({ length: 101 }, () => {
  act();
  live.flush();
  return timeFindings(PLANTED_MS.update);
}).toSorted((a, b) => a - b);

printFigures(
  `Findings in ${(recording.events.next - recording.events.first).toLocaleString('en-US')} events, in Node (processor time)`,
  `${PLANTED_MS.pass} ms in the whole pass, and ${PLANTED_MS.update} ms in each update`,
  {
    'A whole pass': `${ms(firstPassMs)}, ${times(firstPassMs / recordingMs)} the time to run and record the store`,
    'The update after one more action, median': ms(updates[50], 2),
  },
);
