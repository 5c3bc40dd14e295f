// The fix for an error that stopped an epic. `catchError` is the answer only where the epic's code is sound.
import { codeOf } from '../analysis/epic-code';
import { lanesUnder, nameOf, routeOut } from '../analysis/routes';
import { textOfEpic, writtenCallOf } from '../analysis/written-code';
import { boundNames } from '../labels/syntax';
import type { Recording } from '../model/recording';
import { preview } from '../model/snapshots';
import { Role, type EpicId, type EpicRecord, type EventId, type OperatorId } from '../protocol';
import { authoredOperator, operatorPhrase } from './wording';

const FOR_RETURNED: Record<string, string> = {
  'a Subscription':
    'Return the stream, and do not call subscribe: the middleware subscribes. For a side effect, end with tap(…) and ignoreElements().',
  'a function': 'Pass combineEpics the epic itself. If this function makes an epic, call it first.',
  'an action': 'Return a stream, such as of(action), or action$.pipe(ofType(…), map(…)).',
};

export function fixForError(recording: Recording, error: EventId): string {
  const raiser = recording.events.by(error);
  const message = preview(recording.valueOf(error), 300);
  const name = operatorPhrase(recording, authoredOperator(recording, raiser));
  const misuse = fixForMisuse(
    recording,
    recording.operators.get(raiser)?.epic ?? recording.epicOf(error),
    message,
  );
  if (misuse) return misuse;
  if (message.includes('where a stream was expected')) {
    return name.startsWith('catch')
      ? `The callback of ${name} must return a stream: wrap the action as of(action), or return EMPTY.`
      : 'Return a stream from the callback, such as of(action) or EMPTY; to return one action, use map.';
  }
  if (name.startsWith('catch'))
    return `Let the callback of ${name} return a failure action, with of(action), and not throw.`;
  if (/(merge|flat|switch|concat|exhaust)Map$/.test(name))
    return fixForThrowingCallback(recording, raiser, name);

  const inner = routeOut(recording, raiser).findLast(({ role }) => role === Role.Inner);
  const where = inner
    ? `Add catchError to the stream inside ${operatorPhrase(recording, authoredOperator(recording, inner.consumer))}`
    : 'Move the step that can fail into an inner stream (mergeMap) that ends in catchError';
  return `${where}, and emit a failure action from it.`;
}

function fixForThrowingCallback(recording: Recording, operator: OperatorId, name: string): string {
  const hasCatch =
    /\bcatch(Error)?\(/.test(writtenCallOf(recording, operator)?.text ?? '') ||
    lanesUnder(recording, operator).some(({ id }) => nameOf(recording, id).startsWith('catch'));
  const cause = `The callback of ${name} threw before it had returned a stream`;
  return hasCatch
    ? `${cause}, so its catchError was not there yet. Make the call inside defer: defer(() => call()).pipe(…).`
    : `${cause}. Make the call inside defer, and follow that with catchError: defer(() => call()).pipe(catchError(…)).`;
}

/** `returned` is what it gave in place of a stream, where that is known. */
export function fixForDeath(recording: Recording, { id, failure }: EpicRecord, returned = ''): string {
  if (!failure) return 'Reload to record it again.';
  if (Object.hasOwn(FOR_RETURNED, returned)) return FOR_RETURNED[returned]!;
  if (failure.kind === 'no-stream')
    return 'Return the result of action$.pipe(…): a function body in braces needs a return statement.';
  if (/^(epic\d*|\w)(\.apply)? is not a function|\(reading 'apply'\)/.test(failure.message))
    return 'Give combineEpics each epic as an argument of its own: spread an array, as combineEpics(...epics), and check that no import is undefined.';
  return (
    fixForMisuse(recording, id, failure.message) ??
    'The body of an epic runs once, at start-up: check its imports, and move work for each action into an operator.'
  );
}

/** For errors that come of how the epic uses its own arguments. */
function fixForMisuse(recording: Recording, epic: EpicId, message: string): string | undefined {
  if (/getState is not a function/.test(message))
    return 'Since redux-observable 1.0 the second argument is state$, and not the store: read state$.value.';
  if (/\.dispatch is not a function/.test(message))
    return 'Since redux-observable 1.0 the second argument is state$, and not the store: emit the action instead.';
  if (/\.ofType is not a function/.test(message))
    return "Since redux-observable 2.0 ofType is an operator: import it from 'redux-observable', and write action$.pipe(ofType(…)).";
  return lacksDependency(recording, epic, message)
    ? 'The epic did not get this dependency. Pass it as createEpicMiddleware({ dependencies }), and let any wrapper round the epics hand on all three arguments.'
    : undefined;
}

/** Whether the error is about a property of the epic's third parameter, or about one of the names that it binds. */
function lacksDependency(recording: Recording, epic: EpicId, message: string): boolean {
  const parameter = codeOf(recording, epic)?.syntax?.params[2];
  // With no pipe behind it, the epic's text is not known. But then it failed in its parameters or its first lines.
  if (!parameter)
    return (
      !textOfEpic(recording, epic) &&
      /^(Cannot destructure property .* of 'undefined'|\(destructured parameter\) is undefined)/.test(message)
    );

  const names = boundNames(parameter)
    .map((name) => name.replaceAll('$', '\\$'))
    .join('|');
  const property = /(?:undefined \(reading |property )\W(\w+)/.exec(message)?.[1];
  const readsIt =
    property && new RegExp(`\\b(${names})(\\.\\w+)?\\.${property}\\b`).test(textOfEpic(recording, epic));
  return (
    Boolean(readsIt) ||
    new RegExp(`(^|[\\s'"])(${names})(\\.\\w+)*'? (is not a function|is undefined|as it is undefined)`).test(
      message,
    )
  );
}
