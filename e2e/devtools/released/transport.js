// The page's end of the bridge, as version 0.1.0 of the package has it. Apps still run this: never change it.
export function extensionTransport() {
  if (typeof window === 'undefined' || typeof document === 'undefined' || !window.dispatchEvent)
    return undefined;
  const unanswered = window.dispatchEvent(new window.Event('epicscope:probe', { cancelable: true }));
  if (unanswered) return undefined;

  return {
    send: (message) => window.postMessage({ epicscope: 'to-reader', message }, '*'),
    listen(handler) {
      const receive = ({ source, data }) => {
        if (source === window && data?.epicscope === 'to-page' && typeof data.message === 'string') {
          handler(data.message);
        }
      };
      window.addEventListener('message', receive);
      return () => window.removeEventListener('message', receive);
    },
  };
}
