/** What the demo's client and its HTTP API agree on. */

/** Sent with each request, so that pages which share a server do not disturb one another. */
export interface NetworkConditions {
  latency: number;
  /** From 0 to 100. */
  failurePercent: number;
}

export const MAX_LATENCY = 10_000;

export interface User {
  name: string;
}

export interface Profile {
  name: string;
  level: number;
  cards: number;
}

export interface LoggedRequest {
  path: string;
  outcome: 'pending' | 'answered' | 'failed' | 'aborted';
}
