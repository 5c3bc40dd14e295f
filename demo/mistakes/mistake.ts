import type { Dispatch, Reducer, Store } from '@reduxjs/toolkit';
import type { Epic } from 'redux-observable';
import type { Observable } from 'rxjs';

/** Listed by name, so that `ofType` can narrow to them. */
type InputType = 'save' | 'load' | 'rename' | 'search' | 'typed' | 'upload' | 'submit';

interface Fields {
  payload?: string;
  /** In a batch. */
  actions?: { type: string }[];
  meta?: { resolve: () => void };
}

export type Message = ({ type: string } & Fields) | { [T in InputType]: { type: T } & Fields }[InputType];

export interface Dependencies {
  /** Answers with its argument after 200 ms. `slow` takes 1,100 ms, and `bad` fails. */
  request: (what?: string) => Observable<string>;
  dispatch: Dispatch<Message>;
}

export type MistakeEpic = Epic<Message, Message, unknown, Dependencies>;
export type MessageStore = Store<unknown, Message>;

/** Makes the store and runs the epic. */
export type Start = (
  epicMiddleware: { run(epic: MistakeEpic): void },
  createStore: () => MessageStore,
) => MessageStore;

export const VARIANTS = ['broken', 'mended'] as const;
export type Variant = (typeof VARIANTS)[number];

export interface Mistake extends Record<Variant, MistakeEpic> {
  /** The finding that the broken epic gives, and the name of its file. */
  rule: string;
  title: string;
  /** What the script does, and what goes wrong. */
  story: string;
  /** Actions to dispatch, and milliseconds to wait. */
  script: (Message | number)[];
  /** Where the mistake lies there, and not in the epic. */
  starts?: Record<Variant, Start>;
  reducer?: Reducer<unknown, Message>;
}
