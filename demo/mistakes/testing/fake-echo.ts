import { Observable } from 'rxjs';
import { conditionsFor } from '../echo';

/** The demo's echo, with no server, for fake timers. */
export function fakeEcho(text = '') {
  const { latency, failurePercent } = conditionsFor(text);
  return new Observable<string>((subscriber) => {
    const timer = setTimeout(() => {
      if (failurePercent > 0) return subscriber.error(new Error('The server is unavailable'));
      subscriber.next(text);
      subscriber.complete();
    }, latency);
    return () => clearTimeout(timer);
  });
}
