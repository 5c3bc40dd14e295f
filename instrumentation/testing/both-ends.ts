// The page's end and the reader's, to be bundled as one module.
export { createLocalReader } from '../../recording/local-reader';
export { inspectEpics } from '../index';
export { listeningWeakly } from '../wire/weak-transport';
