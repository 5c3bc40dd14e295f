import { runUnwatched } from './unwatched.js';

postMessage(runUnwatched());
