import { COLUMNS, type Batch, type EventId, type Milliseconds } from '../../recording/protocol';

/** An event takes this many cells: one for its kind, detail and time, then the other COLUMNS as they are sent. */
export const CELLS = COLUMNS.length - 2;
export const DETAIL_SHIFT = 8;
export const TIME_SHIFT = 16;
/** The longest time since the event before that fits in a cell. */
export const MAX_TIME_STEP = 0xffff;

/** Events as the page keeps them until a reader asks. */
export interface SealedBatch {
  first: EventId;
  count: number;
  time: Milliseconds;
  cells: Uint32Array;
  /** The JSON of its snapshots, with commas between. */
  values: string;
  links: number[];
  /** Type, epic and site, for one action after another. */
  actions: (string | number)[];
}

/** Roughly what a batch takes in memory. */
export function bytesOf({ cells, values, links, actions }: SealedBatch): number {
  return 400 + cells.byteLength + values.length + 8 * (links.length + actions.length);
}

/** The batch as a message. */
export function encode({ first, time, cells, values, links, actions }: SealedBatch, store: string): string {
  const events: number[] = [];
  for (let cell = 0; cell < cells.length; cell += CELLS) {
    const head = cells[cell]!;
    events.push(head & 0xff, (head >>> DETAIL_SHIFT) & 0xff, head >>> TIME_SHIFT);
    for (let column = 1; column < CELLS; column++) events.push(cells[cell + column]!);
  }
  const described: Batch['actions'] = [];
  for (let index = 0; index < actions.length; index += 3) {
    described.push(actions.slice(index, index + 3) as Batch['actions'][number]);
  }
  const head = JSON.stringify({ type: 'batch', store, first, time, events, links, actions: described });
  return `${head.slice(0, -1)},"values":[${values}]}`;
}
