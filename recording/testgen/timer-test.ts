import type { Draft } from './draft';
import { block, list, paragraphs } from './layout';
import type { RunnerSyntax } from './runners';
import { runsOf, type Call, type Moment, type Run, type Scenario, type Signal } from './scenario';
import { timersKeepOrder, type Clock, type Schedule } from './schedule';
import { quote } from './source-text';
import { StoreCode } from './store-code';
import { dependencyLines, expectedCalls, signalValue } from './stubs';

const RESOLVE_AFTER = [
  'function resolveAfter(ms, value) {',
  '  return new Promise((resolve) => setTimeout(resolve, ms, value));',
  '}',
];
const REJECT_AFTER = [
  'function rejectAfter(ms, error) {',
  '  return new Promise((_, reject) => setTimeout(reject, ms, error));',
  '}',
];

const PLAY = [
  '/** A stream that takes each step `[ms, signal]` that long after it is subscribed to, and logs the subscription. */',
  'function play(subscriptions, name, steps) {',
  '  return new Observable((observer) => {',
  '    const subscription = { name, from: Date.now() };',
  '    subscriptions.push(subscription);',
  '    const timers = steps.map(([ms, signal]) => (ms ? setTimeout(signal, ms, observer) : signal(observer)));',
  '    return () => {',
  '      subscription.to = Date.now();',
  '      timers.forEach((timer) => timer && clearTimeout(timer));',
  '    };',
  '  });',
  '}',
];

const isFed = ({ cue }: Moment): boolean => cue === 'start' || cue === 'action' || cue === 'state';

/** Within a millisecond, fake timers fire first, and then the test goes on. A delay of 0 waits for its next pause. */
export function fakeClock({ nestedZeroDelay }: RunnerSyntax, scenario: Scenario): Clock {
  const promised = new Set(
    scenario.calls.map(({ result }) => result.kind === 'promise' && result.settled?.moment),
  );
  return {
    keepsOrder(earlier, later) {
      if (isFed(later)) return true;
      if (later.deliveries.length > 0) return false;
      if (later.cue === 'outcome') return later.anchor === earlier && promised.has(later);
      return later.delay === 0 || timersKeepOrder(earlier, later);
    },
    delayOf: ({ delay = 0, anchor, isUnexplained }) =>
      delay || (isUnexplained || isFed(anchor!) ? 0 : nestedZeroDelay),
  };
}

/** The body of an async test under the runner's fake timers. */
export function timerTest(draft: Draft, scenario: Scenario, schedule: Schedule): string[] {
  const { frameOf } = schedule;
  const store = new StoreCode(draft, scenario);
  const names = new Map<Run, string>();

  function run(played: Run, name: string): string {
    names.set(played, name);
    draft.rxjs('Observable');
    draft.addHelper(PLAY);
    const steps = [...new Set(played.signals.map(({ moment }) => moment))].map((moment) => {
      const signals = played.signals
        .filter((signal) => signal.moment === moment)
        .map(
          (signal) =>
            `observer.${signal.kind}(${signal.kind === 'complete' ? '' : signalValue(draft, signal, name)})`,
        );
      return `[${frameOf(moment) - frameOf(played.start)}, (observer) => ${signals.length > 1 ? `{ ${signals.join('; ')}; }` : signals[0]}]`;
    });
    return `play(subscriptions, ${quote(name)}, ${list('[', steps, ']')})`;
  }

  function promise(call: Call, settled: Signal | undefined, name: string): string {
    if (!settled) return 'new Promise(() => {})';
    const [verb, value] = [
      settled.kind === 'error' ? 'reject' : 'resolve',
      signalValue(draft, settled, name),
    ];
    const latency = frameOf(settled.moment) - frameOf(call.moment);
    if (latency === 0) return `Promise.${verb}(${value})`;
    draft.addHelper(verb === 'reject' ? REJECT_AFTER : RESOLVE_AFTER);
    return `${verb}After(${latency}, ${value})`;
  }

  const dependencies = dependencyLines(draft, scenario.calls, { run, promise });
  const outputs = scenario.outputs.map((output) => {
    const signal =
      output.kind === 'complete'
        ? 'completed: true'
        : `${output.kind === 'next' ? 'action' : 'error'}: ${store.expected(output)}`;
    return list('{', [`at: ${frameOf(output.moment)}`, signal], '}');
  });
  const calls = expectedCalls(draft, scenario.calls);
  const subscriptions = runsOf(scenario)
    .toSorted((a, b) => a.order - b.order)
    .map((played) =>
      list(
        '{',
        [
          `name: ${quote(names.get(played)!)}`,
          `from: ${frameOf(played.start)}`,
          ...(played.end ? [`to: ${frameOf(played.end)}`] : []),
        ],
        '}',
      ),
    );

  const Subject = draft.rxjs('Subject');
  return paragraphs(
    draft.runner.fakeTimers.setup,
    [
      ...store.stateLines,
      `const action$ = new ${Subject}();`,
      ...(store.changesState ? [`const states$ = new ${Subject}();`] : []),
      store.stateStream(),
      ...(calls ? ['const calls = [];'] : []),
      ...(subscriptions.length > 0 ? ['const subscriptions = [];'] : []),
      ...dependencies,
    ],
    [
      'const outputs = [];',
      ...store.epicLines(dependencies.length > 0),
      'output$.subscribe({',
      '  next: (action) => outputs.push({ at: Date.now(), action }),',
      '  error: (error) => outputs.push({ at: Date.now(), error }),',
      '  complete: () => outputs.push({ at: Date.now(), completed: true }),',
      '});',
    ],
    steps(scenario, schedule, store),
    [
      ...draft.assertLines('outputs', block('[', outputs, ']')),
      ...(calls ? draft.assertLines('calls', calls) : []),
      ...(subscriptions.length > 0 ? draft.assertLines('subscriptions', block('[', subscriptions, ']')) : []),
    ],
  );
}

function steps({ moments }: Scenario, { frameOf, end }: Schedule, store: StoreCode): string[] {
  const lines: string[] = [];
  let now = 0;
  for (const [index, moment] of moments.entries()) {
    if (moment.deliveries.length === 0) continue;
    // A state that a timer or an answer reads has to be there before it.
    const frame = frameOf(moment) - (isFed(moment) ? 0 : 1);
    if (frame > now || !isFed(moments[index - 1]!)) lines.push(`await advance(${Math.max(0, frame - now)});`);
    now = Math.max(now, frame);
    lines.push(...moment.deliveries.map((delivery) => store.send(delivery)));
  }
  return [...lines, `await advance(${end - now});`];
}
