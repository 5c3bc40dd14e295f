import type { EventId } from '../../recording/protocol';
import type { Stage } from '../rxjs/stages';
import type { Cause } from './cause';
import type { Feed } from './feeds';
import type { Lane } from './lanes';
import type { Scope } from './scope';

/** What a subscription is to its consumer. */
export enum Relation {
  /** The stream that an operator was applied to. */
  Source = 0,
  /** Opened for one value by an operator that the app wrote into a pipe. */
  Inner = 1,
  /** One of the streams given to `merge`, `concat` and their like, which flatten a list of their own. */
  Part = 2,
  /** A notifier, a fallback, a branch of `zip`, or a subscription made by hand. */
  Side = 3,
}

/** What an operator says of a subscription that it is making. */
export interface Tie {
  readonly relation: Relation;
  /** The operator handed its own subscriber upstream, so what this emits comes out unchanged. */
  readonly isTransparent: boolean;
  readonly opener: Cause;
}

/** Where a subscription stands. It is settled as it is made. */
export interface Placement extends Tie {
  readonly epic: Scope;
  /** What it emits leaves `epic`. */
  readonly isOutput: boolean;
  readonly stage: Stage | undefined;
  readonly feed: Feed | undefined;
  /** Null for one that is internal to an operator. */
  readonly lane: Lane | null;
  /** Its Subscribe event, if it has a lane. */
  readonly id: EventId;
}
