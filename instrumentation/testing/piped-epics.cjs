// The same epics as chained-epics.cjs, for RxJS 6 and 7.
module.exports = ({ ofType }, { from, of, timer }, operators) => {
  const { catchError, concatMap, debounceTime, delay, exhaustMap, map, mergeMap, switchMap, takeUntil } =
    operators;
  const reply = (type) => ({ type });
  const request = (time, type) => timer(time).pipe(map(() => reply(type)));

  const pingEpic = (action$) =>
    action$.pipe(
      ofType('PING'),
      map(() => reply('PONG')),
    );
  const searchEpic = (action$) =>
    action$.pipe(
      ofType('SEARCH'),
      debounceTime(20),
      switchMap(() => request(50, 'FOUND')),
    );
  const saveEpic = (action$) =>
    action$.pipe(
      ofType('SAVE'),
      concatMap(() => request(30, 'SAVED')),
    );
  const loadEpic = (action$) =>
    action$.pipe(
      ofType('LOAD'),
      mergeMap(({ time }) => new Promise((resolve) => setTimeout(resolve, time))),
      map(() => reply('LOADED')),
    );
  const hideEpic = (action$) =>
    action$.pipe(
      ofType('SHOW'),
      delay(40),
      map(() => reply('HIDE')),
    );
  const uploadEpic = (action$) =>
    action$.pipe(
      ofType('UPLOAD'),
      exhaustMap(() => request(50, 'UPLOADED').pipe(takeUntil(action$.pipe(ofType('ABORT'))))),
    );
  const riskyEpic = (action$) =>
    action$.pipe(
      ofType('RISK'),
      mergeMap(() => from(Promise.reject(new Error('no'))).pipe(catchError(() => of(reply('FAILED'))))),
    );
  const echo = (type) => (action$) =>
    action$.pipe(
      ofType(type),
      map(() => reply(`${type}_DONE`)),
    );

  return [pingEpic, searchEpic, saveEpic, loadEpic, hideEpic, uploadEpic, riskyEpic, echo('A'), echo('B')];
};
