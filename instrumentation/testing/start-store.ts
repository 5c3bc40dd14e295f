/** A real store, with `inspect` round its middleware or its root. It runs `epic`, or leaves that to `setUp`. */
export function startStore(
  { libraries: { redux, ro }, reducer, epic, setUp, middleware = [], dependencies }: any,
  inspect,
  mode = 'middleware',
) {
  const storeWith = (last) => redux.createStore(reducer, redux.applyMiddleware(...middleware, last));
  // Before 1.0, the root epic comes with the middleware.
  if ('EPIC_END' in ro) return { store: storeWith(ro.createEpicMiddleware(inspect(epic))) };

  const plain = ro.createEpicMiddleware({ dependencies: dependencies?.() });
  const epicMiddleware = mode === 'middleware' ? inspect(plain) : plain;
  const run = (root) => epicMiddleware.run(mode === 'middleware' ? root : inspect(root));
  const app = { store: storeWith(epicMiddleware), run };
  if (setUp) setUp(app);
  else run(epic);
  return app;
}
