const withQuery = (type) => (query) => ({ type, query });
const [search, load, save, login] = ['search', 'load', 'save', 'login'].map(withQuery);
const scroll = (id) => ({ type: 'scroll', id });
const edit = (text) => ({ type: 'edit', text });
const push = (message) => (dependencies) => dependencies.socket$.next(message);
const SCROLLS = [scroll(1), 10, scroll(2), scroll(3), 20, scroll(4), 100, scroll(5), 120];
const TO_MERGE = ['switchMap', 'mergeMap'];

/** For each epic: what the user does, and changes to the epic that its test must notice. */
export const MARBLE_CASES = {
  pingEpic: [
    [{ type: 'ping', id: 1 }, { type: 'ping', id: 2 }, 2, { type: 'ping', id: 3 }, 60],
    ['delay(30)', 'delay(31)'],
  ],
  searchEpic: [
    [
      search('r'),
      10,
      search('slow'),
      70,
      { type: 'patch', patch: { auth: { token: 'new' } } },
      search('rxjs'),
      100,
      search('rxjs'),
      60,
      search('bad'),
      100,
    ],
    TO_MERGE,
    ['QUIET_TIME', '41'],
    ['catchError(failed)', 'tap()'],
    ['distinctUntilChanged()', 'tap()'],
    ['auth.token', 'auth.name'],
  ],
  bigOnlyEpic: [[5, 50, 11, 12].flatMap((amount) => [{ type: 'pay', amount }, 1]), ['> 10', '> 1']],
  saveEpic: [
    [save('a'), save('bb'), 10, 'increment', 80, save('c'), 50],
    ['concatMap', 'mergeMap'],
    ['state.count', '0'],
  ],
  loginEpic: [
    [login('slow'), 10, login('b'), 10, 'cancel', 10, login('c'), 50, 'cancel'],
    ['exhaustMap', 'switchMap'],
    ["'cancel'", "'other'"],
  ],
  tickEpic: [
    ['start', 75, 'stop', 50, 'start', 45],
    ['timer(0, 30)', 'timer(0, 31)'],
    ["'stop'", "'other'"],
  ],
  clockEpic: [[110], ['25', '26']],
  countdownEpic: [['start', 30, 'start', 100], TO_MERGE, ['n > 0', 'n >= 0']],
  throttleEpic: [SCROLLS, ['50', '49'], ['true', 'false']],
  auditEpic: [SCROLLS, ['auditTime', 'debounceTime']],
  sampleEpic: [SCROLLS, ['45', '44']],
  batchEpic: [SCROLLS, ['45', '46']],
  totalEpic: [SCROLLS, ['total + id', 'id']],
  backoffEpic: [
    ['load', 120],
    ['* 7', '* 8'],
    ['count: 3', 'count: 1'],
  ],
  retryEpic: [
    ['load', 50, 'load', 50],
    ['retry(1)', 'retry(2)'],
  ],
  timeoutEpic: [
    [load('a'), 40, load('slow'), 200],
    ['90', '91'],
  ],
  undoEpic: [
    [{ type: 'remove', id: 1 }, 20, 'undo', 200, { type: 'remove', id: 2 }, 90, 'undo'],
    ['60', '50'],
    ["'undo'", "'other'"],
  ],
  toastEpic: [
    [{ type: 'toast', ms: 33 }, { type: 'toast', ms: 17 }, 90],
    ['concatMap', 'mergeMap'],
  ],
  autosaveEpic: [
    [edit('a'), 10, edit('slow'), 'other', 60, edit('abc'), 100, 'other'],
    TO_MERGE,
    ['30', '35'],
    ['skip(1)', 'skip(3)'],
  ],
  changeEpic: [
    ['increment', 'other', 'increment', 5, 'increment'],
    ['!==', '==='],
  ],
  whenReadyEpic: [
    ['load', 5, 'increment', 5, 'increment', 5, 'increment', 'load'],
    ['>= 2', '>= 1'],
  ],
  pagesEpic: [
    [{ type: 'page', page: 1 }, 150],
    ['< 3', '< 2'],
  ],
  expandEpic: [
    ['load', 150],
    ['< 3', '< 2'],
  ],
  refreshEpic: [
    ['load', 50, 'load', 50],
    ['state$.value.count', '0'],
  ],
  dashboardEpic: [['load', 50, 'load', 200], TO_MERGE],
  socketEpic: [
    ['start', push('a'), push('b'), 5, push('c'), 'stop', push('d'), 5, 'start', 5, push('e')],
    ["'stop'", "'other'"],
  ],
  bootEpic: [[60], ['config.pageSize', '10']],
  pollEpic: [
    ['start', 220],
    ['delay: 15', 'delay: 16'],
    ['150', '250'],
  ],
  bothEpic: [
    [scroll(1), 5, 'start', scroll(2)],
    ["'start'", "'scroll'"],
  ],
  persistEpic: [
    ['increment', 'increment', 5, 'increment'],
    ["'count'", "'total'"],
  ],
  parseEpic: [
    [load('known'), load('unknown')],
    ['catchError(failed)', 'tap()'],
  ],
  crashEpic: [
    [load('a'), 40, load('slow'), load('bad'), 60],
    ['mergeMap', 'concatMap'],
  ],
  onceEpic: [SCROLLS, ['take(2)', 'take(1)']],
  stampEpic: [SCROLLS, ["'stamped', id", "'stamped', id: 0"]],
};

export const TIMER_CASES = {
  promiseEpic: [
    [search('a'), 5, search('slow'), 50, search('b'), 200, search('bad'), 80],
    TO_MERGE,
    ['20', '21'],
    ['catchError(failed)', 'tap()'],
  ],
  asyncEpic: [
    [load('a'), load('bad'), 35, 'increment', 80],
    ['mergeMap', 'concatMap'],
    ['state$.value.count', '0'],
  ],
  instantEpic: [
    [load('a'), load('b'), 5, load('c'), 5],
    ['concatMap', 'switchMap'],
  ],
  pureAsyncEpic: [SCROLLS, TO_MERGE],
  sleepEpic: [
    [load('a'), 140, load('b'), 140],
    ['50', '60'],
  ],
  mixedEpic: [[search('slow'), 30, search('bb'), 200], TO_MERGE],
  awaitStreamEpic: [
    [load('a'), 10, load('bb'), 80],
    ['mergeMap', 'switchMap'],
  ],
  generatorEpic: [
    [load('a'), 10, load('b'), 100],
    ['concatMap', 'mergeMap'],
  ],
  spinnerEpic: [[load('a'), 10, load('b'), 50, load('slow'), 10], TO_MERGE],
  allEpic: [['load', 40, 'load', 200], TO_MERGE],
};
