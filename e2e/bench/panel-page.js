// Runs in the benchmark's page, beside `window.harness`.

const nextFrame = () => new Promise(requestAnimationFrame);
/** A task posted from a frame's callback runs once that frame has been drawn. */
const afterDrawing = () =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = resolve;
    port2.postMessage(null);
  });

let paints = 0;
let eventsSent = 0;
/** Costs to add beneath the panel. */
const planted = {
  msAPaint: 0,
  msAPaintForEachEvent: 0,
  msAnEventWhenLive: 0,
  msAStory: 0,
  bytesAnEvent: 0,
  elementsAnEvent: 0,
  repaints: false,
};
const plantedMemory = [];

function spin(ms) {
  for (const end = performance.now() + ms; performance.now() < end;);
}

// oxlint-disable-next-line typescript/unbound-method -- it is called with its own `this` below
const { resetTransform } = CanvasRenderingContext2D.prototype;
CanvasRenderingContext2D.prototype.resetTransform = function () {
  paints++;
  if (this.canvas.closest('.es-lanes')) spin(planted.msAPaint + planted.msAPaintForEachEvent * eventsSent);
  resetTransform.call(this);
};

addEventListener('keydown', ({ key }) => spin(key === 'i' ? planted.msAStory : 0), true);

const { transport } = window.harness.frame('top');
let unacknowledged = 0;
transport.listen((text) => {
  const { type, store, request } = JSON.parse(text);
  if (type === 'ack') unacknowledged--;
  if (type === 'source') transport.send(JSON.stringify({ type, store, request, more: false }));
});

function send({ text, events }) {
  if (events > 0) unacknowledged++;
  eventsSent += events;
  if (planted.bytesAnEvent) plantedMemory.push(new Uint8Array(events * planted.bytesAnEvent));
  transport.send(text);
}

let isDark = false;
function repaintIfPlanted() {
  if (!planted.repaints) return;
  isDark = !isDark;
  window.harness.setTheme(isDark ? 'dark' : 'light');
}

window.bench = {
  plant: (costs) => void Object.assign(planted, costs),

  countElements() {
    const extra = Array.from({ length: eventsSent * planted.elementsAnEvent }, () =>
      document.createElement('i'),
    );
    document.querySelector('.epicscope').append(...extra);
    return document.querySelectorAll('.epicscope *').length;
  },

  async feed(messages) {
    messages.forEach(send);
    await window.bench.settle();
  },

  /** Presses each key and waits for its picture, with a mark before the first and after each. */
  async pressKeys(keys) {
    const tree = document.querySelector('[role=tree]');
    performance.mark('keys');
    for (const key of keys) {
      tree.dispatchEvent(
        new KeyboardEvent('keydown', { key, code: `Key${key.toUpperCase()}`, bubbles: true }),
      );
      // The first frame asks React to render. React does so in a later task, and the second frame shows the result.
      for (let frame = 0; frame < 2; frame++) {
        await nextFrame();
        await afterDrawing();
      }
      performance.mark(key);
    }
  },

  /** Feeds the messages at `rate` events a second. Gives how long after its due time the last one was drawn. */
  async feedLive(messages, rate) {
    const [start, paintsBefore] = [performance.now(), paints];
    let due = start;
    for (const message of messages) {
      due += (message.events / rate) * 1000;
      if (due > performance.now())
        await new Promise((resolve) => setTimeout(resolve, due - performance.now()));
      spin(message.events * planted.msAnEventWhenLive);
      repaintIfPlanted();
      send(message);
    }
    await window.bench.settle();
    const end = performance.now();
    return { lag: end - due, seconds: (end - start) / 1000, paints: paints - paintsBefore };
  },

  /** Waits until the panel has acknowledged all that it was sent, and has drawn a frame since. */
  async settle() {
    while (unacknowledged > 0) await afterDrawing();
    await nextFrame();
    await afterDrawing();
  },

  async paintsDuring(frames) {
    const before = paints;
    for (let frame = 0; frame < frames; frame++) {
      repaintIfPlanted();
      await nextFrame();
    }
    return paints - before;
  },
};
