import type { Family } from '../../recording/protocol';
import type { Traits } from './traits';

/** RxJS 5 and 6 have a class for each operator. Minifiers rename the classes, but not their fields. */
const FAMILY_BY_FIELD: [field: string, family: Family][] = [
  ['iterators', 'join'],
  ['toRespond', 'pass'],
  ['observables', 'join'],
  ['concurrent', 'merge'],
  ['hasSubscription', 'exhaust'],
  ['dueTime', 'latest'],
  ['durationSelector', 'latest'],
  ['_hasTrailingValue', 'latest'],
  ['period', 'latest'],
  ['_skipCount', 'fifo'],
  ['delay', 'fifo'],
  ['ring', 'hold'],
  ['contexts', 'hold'],
  ['buffers', 'hold'],
  ['buffer', 'hold'],
  ['bufferSize', 'hold'],
  ['closingSelector', 'hold'],
  ['array', 'hold'],
];

export const legacyTraits: Traits = {
  familyOf(subscriber) {
    const known = FAMILY_BY_FIELD.find(([field]) => field in subscriber);
    if (known) return known[1];
    return 'notifyNext' in subscriber && ('project' in subscriber || 'inner' in subscriber)
      ? 'switch'
      : 'pass';
  },
  flatteningOf: (_, outer) => (outer === 'merge' || outer === 'switch' || outer === 'exhaust' ? outer : null),
  keepsTail: (subscriber) => 'ring' in subscriber,
  prefersNewest: () => false,
};
