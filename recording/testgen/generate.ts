import type { TimeRange } from '../export/lanes';
import { epicName } from '../labels/names';
import type { EpicId, Snapshot } from '../protocol';
import type { Recording } from '../model/recording';
import { actionTypeOf } from '../model/snapshots';
import { Draft } from './draft';
import { extract } from './extract';
import { indent, paragraphs } from './layout';
import { scheduleMarbles } from './marble-schedule';
import { marbleTest } from './marble-test';
import { sleeps, usesPromises } from './own-waits';
import { RUNNERS, type Runner } from './runners';
import { runsOf, type Gap, type Scenario } from './scenario';
import { approximate, schedule } from './schedule';
import { Scope } from './scope';
import { comment, isIdentifier, quote } from './source-text';
import { fakeClock, timerTest } from './timer-test';

export interface TestRequest {
  epic: EpicId;
  importFrom: string;
  runner: Runner;
  range: TimeRange | null;
  /** Where it is not the epic's name. */
  exportName?: string;
}

export interface GeneratedTest {
  code: string;
  /** What a faithful test needs and the recording lacks. The code lists it too. */
  missing: string[];
}

const MAX_LISTED_GAPS = 20;

export function generateTest(
  recording: Recording,
  { epic, importFrom, runner, range, exportName }: TestRequest,
): GeneratedTest {
  const scope = new Scope(recording, epic);
  const { scenario, gaps, notes } = extract(scope, range);
  const name = epicName(recording, epic);
  const exported = exportName ?? name.replace(/ #\d+$/, '');
  const isNamed = isIdentifier(exported) || exported === 'default';
  if (!isNamed)
    gaps.push({
      text: `The epic ${quote(name)} has no name of its own. Export it, and mend the import below.`,
    });

  const localName = [exported, name].find(isIdentifier) ?? 'epic';
  const { draft, body, usesFakeTimers } = write(scenario, () => new Draft(scope, RUNNERS[runner], localName));
  const imported = isNamed ? exported : localName;
  const allGaps = [...gaps, ...draft.gaps];
  const missing = listed(allGaps);
  const isSkipped = allGaps.some(({ isFatal }) => isFatal);
  const { fakeTimers } = draft.runner;

  const warning = [
    ...comment(
      `INCOMPLETE: something that a faithful test needs is missing${isSkipped ? ', so it is skipped' : ''}.`,
    ),
    ...missing.flatMap((text) => comment(`- ${text}`, '  ')),
  ];
  const file = paragraphs(
    missing.length > 0 ? warning : [],
    [
      ...draft.runner.imports(usesFakeTimers),
      ...draft.importLines(),
      `import { ${imported === draft.epic ? imported : `${imported} as ${draft.epic}`} } from ${quote(importFrom)};`,
    ],
    draft.comparesLoosely ? ["const ANY = Symbol('any value');"] : [],
    [
      ...notes.flatMap((note) => comment(note)),
      ...(usesFakeTimers ? [] : ['// prettier-ignore']),
      `test${isSkipped ? '.skip' : ''}(${quote(titleOf(name, scenario))}, ${usesFakeTimers ? `async (${fakeTimers.parameters})` : '()'} => {`,
      ...indent(body),
      '});',
    ],
    usesFakeTimers ? fakeTimers.after : [],
    draft.helperLines(),
  );
  return { code: `${file.join('\n')}\n`, missing };
}

/** Marbles where they can express the scenario, and otherwise fake timers. */
function write(
  scenario: Scenario,
  newDraft: () => Draft,
): { draft: Draft; body: string[]; usesFakeTimers: boolean } {
  let draft = newDraft();
  const isBeyondScheduler =
    usesPromises(draft.scope) ||
    sleeps(draft.scope) ||
    scenario.calls.some(({ result }) => result.kind === 'promise') ||
    scenario.moments.some(({ isUnexplained, cue, acts }) => isUnexplained && cue === 'timer' && acts);
  // A marble test ends by unsubscribing, which would run a `finalize` that the recording never reached.
  const { lanes } = draft.scope;
  const isUnfinished = scenario.waits.some(({ until }) => !until) || runsOf(scenario).some(({ end }) => !end);
  const wouldFinalize =
    isUnfinished && [...lanes.keys()].some((lane) => draft.scope.nameOf(lane) === 'finalize');
  const marbles = isBeyondScheduler || wouldFinalize ? null : scheduleMarbles(scenario);
  const body = marbles && marbleTest(draft, scenario, marbles);
  if (body) return { draft, body, usesFakeTimers: false };

  draft = newDraft();
  const clock = fakeClock(draft.runner, scenario);
  const exact = schedule(scenario, clock);
  if (!exact)
    draft.gaps.push({
      text: 'Real timers fired in an order that virtual ones cannot repeat, so some outputs may change places.',
    });
  return {
    draft,
    body: timerTest(draft, scenario, exact ?? approximate(scenario, clock)),
    usesFakeTimers: true,
  };
}

function listed(gaps: Gap[]): string[] {
  const texts = [...new Set(gaps.map(({ text }) => text))];
  return texts.length > MAX_LISTED_GAPS
    ? [...texts.slice(0, MAX_LISTED_GAPS), `And ${texts.length - MAX_LISTED_GAPS} more.`]
    : texts;
}

/** `searchEpic answers search with found or failed` */
function titleOf(name: string, { moments, outputs }: Scenario): string {
  const typesOf = (values: (Snapshot | undefined)[]): string[] =>
    [...new Set(values.flatMap((value) => actionTypeOf(value)?.slice(0, 40) ?? []))].slice(0, 3);
  const taken = typesOf(
    moments.flatMap(({ deliveries }) =>
      deliveries.filter(({ to }) => to === 'action$').map(({ value }) => value),
    ),
  );
  const given = typesOf(outputs.filter(({ kind }) => kind === 'next').map(({ value }) => value));
  const result = given.length > 0 ? given.join(' or ') : 'no action';
  return taken.length > 0
    ? `${name} answers ${taken.join(' and ')} with ${result}`
    : `${name} emits ${result}`;
}
