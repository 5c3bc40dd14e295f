import { configureStore, type Action, type Store, type ThunkDispatch } from '@reduxjs/toolkit';
import { inspectEpics } from 'epicscope';
import { createEpicMiddleware } from 'redux-observable';
import createSagaMiddleware from 'redux-saga';
import type { Dependencies } from './app-epic';
import { reducer, type AppAction, type AppState } from './reducer';
import { rootEpic } from './root-epic';
import { searchSaga } from './scenes/thunk-and-saga';

export type InspectOptions = NonNullable<Parameters<typeof inspectEpics>[1]>;
export type AppDispatch = ThunkDispatch<AppState, Dependencies, Action>;

export interface DemoStore {
  store: Store<AppState> & { dispatch: AppDispatch };
  /** False where there is neither the extension nor a transport. */
  isInspected: boolean;
}

export function createDemoStore(dependencies: Dependencies, options: InspectOptions = {}): DemoStore {
  const plainMiddleware = createEpicMiddleware<AppAction, AppAction, AppState, Dependencies>({
    dependencies,
  });
  const epicMiddleware = inspectEpics(plainMiddleware, {
    name: 'Demo',
    recordDependencies: true,
    ...options,
  });
  const sagaMiddleware = createSagaMiddleware();

  const store = configureStore({
    reducer,
    middleware: (getDefaultMiddleware) =>
      getDefaultMiddleware({
        thunk: { extraArgument: dependencies },
        // Two scenes carry a callback in their action.
        serializableCheck: { ignoredActionPaths: ['meta'] },
      }).concat(sagaMiddleware, epicMiddleware),
  });
  epicMiddleware.run(rootEpic);
  sagaMiddleware.run(searchSaga, dependencies);
  return { store, isInspected: epicMiddleware !== plainMiddleware };
}
