import { useEffect, useState } from 'react';

interface Versioned {
  version: number;
  subscribe: (listener: () => void) => () => void;
}

/** The version of `source`, read at most once a frame, and never while not `active`. */
export function useFrameVersion(source: Versioned, active: boolean): [version: number, refresh: () => void] {
  const [version, setVersion] = useState(source.version);
  useEffect(() => {
    if (!active) return undefined;
    let frame = 0;
    const request = (): void => {
      frame ||= requestAnimationFrame(() => {
        frame = 0;
        setVersion(source.version);
      });
    };
    request();
    const unsubscribe = source.subscribe(request);
    return () => {
      unsubscribe();
      cancelAnimationFrame(frame);
    };
  }, [source, active]);
  return [version, () => setVersion(source.version)];
}
