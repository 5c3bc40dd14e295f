import { joined } from './cause';
import { context, Frame, Signal } from './context';
import { countInput } from './inputs';
import type { Watch } from './watch';

/** One frame serves every epic that is offered the same action. */
let shared: Frame | null = null;

/** Takes an action from `action$` into a filter. That is most of what happens in a store, so it does the least. */
export function offer(action$: Watch, action: unknown): void {
  const filter = action$.consumer!;
  const taken = action$.queue!.take();
  const cause = joined(taken, action$.opener);
  // Only `pairwise`, `sample` and `timeout` look back, and one that drops values with no notifier is none of them.
  if (filter.sides || filter.inputs - filter.outputs < 2) countInput(filter, cause);
  else filter.inputs++;

  if (shared?.cause !== cause) shared = new Frame(filter, Signal.Next, action$, cause, action, taken.event);
  const frame = shared;
  const outer = context.frame;
  frame.watch = filter;
  frame.from = action$;
  frame.value = action;
  context.frame = frame;
  context.depth++;
  try {
    action$.subscriber.next(action);
  } finally {
    context.depth--;
    context.frame = outer;
    frame.value = undefined;
  }
}
