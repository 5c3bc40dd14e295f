import { applyMiddleware, legacy_createStore as createStore } from 'redux';
import { createEpicMiddleware } from 'redux-observable';
import { inspectEpics } from '../../instrumentation/index';
import { COLUMNS, PROTOCOL_VERSION } from '../../recording/protocol';
import { Reader } from '../../recording/wire/reader';
import type { Recording } from '../../recording/model/recording';
import { loadActions, SCENES } from '../panel/harness-epics';

const ROUNDS_IN_A_BATCH = 35;
/** After this many rounds the load repeats itself, with no inner open. */
const PERIOD = 3500;
const EVENT_COLUMNS = (['subscription', 'cause', 'trigger'] as const).map((name) => COLUMNS.indexOf(name));

export interface Message {
  text: string;
  events: number;
}

/** What a real store with 500 epics says to a panel, until it has told of `count` events. */
export function recordLoad(count: number): Message[] {
  const messages: Message[] = [];
  let store = '';
  let tell = (_message: object): void => {};
  const transport = {
    listen: (handler) => ((tell = (message) => handler(JSON.stringify({ ...message, store }))), () => {}),
    send(text) {
      const message = JSON.parse(text);
      if (message.type === 'ready') return;
      if (message.type === 'store') store = message.store;
      const events = message.type === 'batch' ? message.events.length / COLUMNS.length : 0;
      messages.push({ text, events });
      if (events > 0) tell({ type: 'ack' });
    },
  };
  const middleware = inspectEpics(createEpicMiddleware(), { name: 'load', transport });
  const { dispatch } = createStore((state = {}) => state, applyMiddleware(middleware));
  middleware.run(SCENES.load());
  tell({ type: 'hello', version: PROTOCOL_VERSION });
  tell({ type: 'read', from: 1, live: false });
  tell({ type: 'flush' });
  const startUp = messages.length;
  const started = Date.now();
  for (let round = 1; round <= PERIOD; round++) {
    loadActions(round).forEach(dispatch);
    if (round % ROUNDS_IN_A_BATCH === 0) tell({ type: 'flush' });
  }

  // Passing every action through 500 epics for a million events would take minutes, and say the same again.
  const duration = Date.now() - started + 1;
  const period = messages.slice(startUp).filter(({ events }) => events > 0);
  const { first } = JSON.parse(period[0].text);
  for (let lap = 1; countEvents(messages) < count; lap++) {
    messages.push(
      ...period.map((message) => shifted(message, first, lap * countEvents(period), lap * duration)),
    );
  }
  return messages;
}

/** The same batch, `ids` events and `time` later. What it says of events before `first` stays about those. */
function shifted({ text, events }: Message, first: number, ids: number, time: number): Message {
  const batch = JSON.parse(text);
  for (let row = 0; row < events; row++) {
    for (const column of EVENT_COLUMNS) {
      const cell = row * COLUMNS.length + column;
      if (batch.first + row - batch.events[cell] < first) batch.events[cell] += ids;
    }
  }
  return { text: JSON.stringify({ ...batch, first: batch.first + ids, time: batch.time + time }), events };
}

/** The messages up to the one that tells of the `count`th event. */
export function firstEvents(messages: Message[], count: number): Message[] {
  let total = 0;
  return messages.slice(0, messages.findIndex(({ events }) => (total += events) >= count) + 1);
}

/** What a reader makes of the messages. */
export function replay(messages: Message[]): Recording {
  const reader = new Reader(false);
  let tell = (_text: string): void => {};
  reader.attach({ send() {}, listen: (handler) => ((tell = handler), () => {}) }, 'top');
  for (const { text } of messages) tell(text);
  return reader.stores[0].recording;
}

export function countEvents(messages: Message[]): number {
  return messages.reduce((sum, { events }) => sum + events, 0);
}

/** The same events, with `null` for every snapshot. */
export function withoutValues(messages: Message[]): Message[] {
  return messages.map(({ text, events }) => {
    if (events === 0) return { text, events };
    const batch = JSON.parse(text);
    return { text: JSON.stringify({ ...batch, values: batch.values.map(() => null) }), events };
  });
}
