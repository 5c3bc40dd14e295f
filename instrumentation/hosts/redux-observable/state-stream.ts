import { observeField } from '../../platform/built-ins';
import type { Stream } from '../../rxjs/types';
import { NO_CAUSE } from '../../tracking/cause';
import { outsideEpics } from '../../tracking/context';
import { markFeed } from '../../tracking/feeds';
import { ownProperty } from '../../values/properties';
import type { Inspection } from '../inspection';

/** Shows each read of `state$.value` to the session, and each new value to `onChange` before the epics get it. */
export function watchStateStream(
  { session, states }: Inspection,
  state$: Stream,
  onChange: (state: unknown) => void,
): void {
  const changed = (state: unknown): void => session.guard(() => onChange(state));
  const first = ownProperty(state$, 'value');
  markFeed(state$, states);
  if (observeField(state$, 'value', () => session.guard(() => states.read()), changed)) {
    if (states.changes === 0) states.observe(first, NO_CAUSE);
    return;
  }
  // In 1.0.0-alpha, `value` is a getter that warns when it is read too early. It is left alone.
  let isSubscribed = false;
  outsideEpics(() => state$.subscribe((state: unknown) => isSubscribed && changed(state)));
  isSubscribed = true;
}
