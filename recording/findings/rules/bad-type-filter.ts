import { signalledOperator } from '../../analysis/listeners';
import { epicName } from '../../labels/names';
import type { BadType } from '../../model/label-types';
import { perStructure } from '../../model/per-structure';
import type { Diagnosis, Rule } from '../rule';
import { operatorPhrase } from '../wording';

const WORDS: Record<BadType['kind'], (text: string) => [cause: string, fix: string]> = {
  none: () => ['was given no type', 'Pass ofType the types of the actions to take.'],
  undefined: (text) => [
    text === 'undefined' ? 'was given undefined' : `was given ${text}, which is undefined`,
    `Check the spelling of ${text}, and that it is defined and exported.`,
  ],
  array: (text) => [
    `was given the array ${text}, and no action's type is an array`,
    `Spread it: ofType(...${text}).`,
  ],
  either: (text) => [
    `was given ${text}, which JavaScript turns into just one of these types`,
    `List the types: ofType(${text.split(/\s*(?:\|\||&&)\s*/).join(', ')}).`,
  ],
  function: (text) => [
    `was given the function ${text}, which has no toString that gives a type`,
    `Pass the type itself. If ${text} tests an action, use filter(${text}).`,
  ],
};

/** The labels hold the verdict, since only the source shows what `ofType` was given. */
const diagnoses = perStructure((recording): Diagnosis[] => {
  const byPlace = new Map<string, Diagnosis>();
  for (const [operator, { badType, position }] of recording.labels.operators) {
    const epic = badType && recording.operators.get(operator)?.epic;
    const place = `${position?.url} ${position?.line} ${position?.column}`;
    if (!epic || byPlace.has(place)) continue;
    const [cause, fix] = WORDS[badType.kind](badType.text);
    const notified = signalledOperator(recording, operator);
    const victim = notified ? operatorPhrase(recording, notified) : 'the epic';
    byPlace.set(place, {
      key: `${operator}`,
      epic,
      operator,
      action: 0,
      message: `In ${epicName(recording, epic)}, ofType ${cause}, so ${victim} misses the actions that it was meant to get.`,
      fix,
      count: 1,
      evidence: [recording.eventsOf(operator).at(0)],
    });
  }
  return [...byPlace.values()];
});

export const badTypeFilter: Rule = {
  name: 'bad-type-filter',
  severity: 'error',
  watch: (recording) => ({ on: {}, conclude: () => diagnoses(recording) }),
};
