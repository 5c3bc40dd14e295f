import { PROBE_EVENT, type Transport, type WindowEnvelope } from '../../recording/protocol';

/** The line to the extension's content script, or undefined where there is none. */
export function extensionTransport(): Transport | undefined {
  if (typeof window === 'undefined' || typeof document === 'undefined' || !window.dispatchEvent)
    return undefined;
  const unanswered = window.dispatchEvent(new window.Event(PROBE_EVENT, { cancelable: true }));
  if (unanswered) return undefined;

  return {
    // The target is this same window, whose origin may be opaque.
    send: (message) => window.postMessage({ epicscope: 'to-reader', message } satisfies WindowEnvelope, '*'),
    listen(handler) {
      const receive = ({ source, data }: MessageEvent<Partial<WindowEnvelope> | null>): void => {
        if (source === window && data?.epicscope === 'to-page' && typeof data.message === 'string') {
          handler(data.message);
        }
      };
      window.addEventListener('message', receive);
      return () => window.removeEventListener('message', receive);
    },
  };
}
