import { interceptInPlace } from '../rxjs/unhooked-copies';
import { UNSEEN_STREAM, type Subscriber } from '../rxjs/types';
import type { Watch } from './watch';

/** Watches a subscription that an unhooked copy of RxJS is making for `consumer`, through its subscriber alone. */
export function watchInPlace(subscriber: Subscriber, consumer: Watch): void {
  const { session } = consumer;
  interceptInPlace(subscriber, (real) =>
    session.guard(() => {
      if (consumer.stream === UNSEEN_STREAM) {
        session.warn(
          'The epics use a second copy of RxJS, and the operators inside its inners have no lanes. To see them, ' +
            "import { Observable } from 'rxjs' and pass `observables: [Observable]` to inspectEpics.",
        );
      }
      const watch = consumer.open(UNSEEN_STREAM, subscriber, real);
      real.add(watch);
      return watch;
    }),
  );
}
