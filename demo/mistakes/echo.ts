import { createApi } from '../api/client';
import type { NetworkConditions } from '../api/shapes';
import type { Dependencies } from './mistake';

export function conditionsFor(text: string): NetworkConditions {
  return { latency: text === 'slow' ? 1100 : 200, failurePercent: text === 'bad' ? 100 : 0 };
}

/** A real request, so that the panel has one to show. */
export function createEcho(origin: string): Dependencies['request'] {
  return (text = '') => createApi(origin, () => conditionsFor(text)).echo(text);
}
