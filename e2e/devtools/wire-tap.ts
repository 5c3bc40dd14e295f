// Runs in a page before its store is made, and notes what passes through the package's port.
import { COLUMNS, type Batch } from '../../recording/protocol';

declare global {
  interface Window {
    /** The page's end of the line to the content script. */
    port: MessagePort;
  }
}

/** The type of each message that passed between the page and the content script. */
export const messages = { 'to-reader': [] as string[], 'to-page': [] as string[] };
/** How many events were posted, and the id of the last. */
export const events = { posted: 0, newest: 0 };

function note(direction: keyof typeof messages, message: unknown) {
  const type = /^\{"type":"(\w+)"/.exec(String(message))?.[1];
  if (type) messages[direction].push(type);
  if (type === 'batch') {
    const batch: Batch = JSON.parse(message as string);
    const count = batch.events.length / COLUMNS.length;
    events.posted += count;
    events.newest = batch.first + count - 1;
  }
}

window.MessageChannel = class extends MessageChannel {
  constructor() {
    super();
    window.port = this.port1;
    this.port1.addEventListener('message', ({ data }) => note('to-page', data));
    this.port2.addEventListener('message', ({ data }) => note('to-reader', data));
  }
};
