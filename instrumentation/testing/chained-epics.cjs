// The same epics as piped-epics.cjs, for RxJS 5.
module.exports = ({ Observable }) => {
  const reply = (type) => ({ type });
  const request = (time, type) => Observable.timer(time).map(() => reply(type));

  const pingEpic = (action$) => action$.ofType('PING').map(() => reply('PONG'));
  const searchEpic = (action$) =>
    action$
      .ofType('SEARCH')
      .debounceTime(20)
      .switchMap(() => request(50, 'FOUND'));
  const saveEpic = (action$) => action$.ofType('SAVE').concatMap(() => request(30, 'SAVED'));
  const loadEpic = (action$) =>
    action$
      .ofType('LOAD')
      .mergeMap(({ time }) => new Promise((resolve) => setTimeout(resolve, time)))
      .map(() => reply('LOADED'));
  const hideEpic = (action$) =>
    action$
      .ofType('SHOW')
      .delay(40)
      .map(() => reply('HIDE'));
  const uploadEpic = (action$) =>
    action$.ofType('UPLOAD').exhaustMap(() => request(50, 'UPLOADED').takeUntil(action$.ofType('ABORT')));
  const riskyEpic = (action$) =>
    action$
      .ofType('RISK')
      .mergeMap(() =>
        Observable.from(Promise.reject(new Error('no'))).catch(() => Observable.of(reply('FAILED'))),
      );
  const echo = (type) => (action$) => action$.ofType(type).map(() => reply(`${type}_DONE`));

  return [pingEpic, searchEpic, saveEpic, loadEpic, hideEpic, uploadEpic, riskyEpic, echo('A'), echo('B')];
};
