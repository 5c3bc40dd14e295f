import { applyMiddleware, legacy_createStore, type Reducer } from '@reduxjs/toolkit';
import { inspectEpics } from 'epicscope';
import { createEpicMiddleware } from 'redux-observable';
import type { InspectOptions } from '../store';
import type { Dependencies, Message, MessageStore, Mistake, Variant } from './mistake';

export interface Stage {
  isInspected: boolean;
  /** Dispatches the mistake's script, and tells `onAction` of each action that the reducer takes. */
  play: (onAction: (action: Message) => void) => Promise<void>;
}

/** A store of its own for one epic, so that what goes wrong in it harms no other. */
export function createStage(
  mistake: Mistake,
  variant: Variant,
  request: Dependencies['request'],
  options: InspectOptions = {},
): Stage {
  let tell: ((action: Message) => void) | undefined;
  const reducer: Reducer<unknown, Message> = (state = null, action) => {
    const next = mistake.reducer?.(state, action) ?? state;
    tell?.(action);
    return next;
  };
  const dependencies: Dependencies = { request, dispatch: (action) => store.dispatch(action) };
  const plainMiddleware = createEpicMiddleware<Message, Message, unknown, Dependencies>({ dependencies });
  const epicMiddleware = inspectEpics(plainMiddleware, {
    // The panel follows a store's name from one page load to the next.
    name: 'Demo',
    breakLoops: true,
    ...options,
  });
  const createStore = (): MessageStore => legacy_createStore(reducer, applyMiddleware(epicMiddleware));
  const store = mistake.starts?.[variant](epicMiddleware, createStore) ?? createStore();
  if (!mistake.starts) epicMiddleware.run(mistake[variant]);

  return {
    isInspected: epicMiddleware !== plainMiddleware,
    async play(onAction) {
      tell = onAction;
      for (const step of mistake.script) {
        if (typeof step === 'number') await new Promise((resolve) => setTimeout(resolve, step));
        else store.dispatch(step);
      }
    },
  };
}
