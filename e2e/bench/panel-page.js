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
// oxlint-disable-next-line typescript/unbound-method -- it is called with its own `this` below
const { resetTransform } = CanvasRenderingContext2D.prototype;
CanvasRenderingContext2D.prototype.resetTransform = function () {
  paints++;
  resetTransform.call(this);
};

const { transport } = window.harness.frame('top');
let unacknowledged = 0;
transport.listen((text) => {
  const { type, store, request } = JSON.parse(text);
  if (type === 'ack') unacknowledged--;
  if (type === 'source') transport.send(JSON.stringify({ type, store, request, more: false }));
});

function send({ text, events }) {
  if (events > 0) unacknowledged++;
  transport.send(text);
}

window.bench = {
  async feed(messages) {
    messages.forEach(send);
    await window.bench.settle();
  },

  /** From the whole recording in to single marbles, along, and out again: one key press a frame. */
  async zoomAndPan(laps) {
    const tree = document.querySelector('[role=tree]');
    const steps = `0${'wa'.repeat(24)}${'d'.repeat(12)}${'sd'.repeat(24)}`.split('');
    const frames = [];
    for (const key of Array.from({ length: laps }, () => steps).flat()) {
      // Asked for before the key is pressed, so that it comes first in the frame that answers the key.
      const start = nextFrame().then(() => performance.now());
      tree.dispatchEvent(
        new KeyboardEvent('keydown', { key, code: `Key${key.toUpperCase()}`, bubbles: true }),
      );
      const started = await start;
      await afterDrawing();
      frames.push({ started, work: performance.now() - started });
    }
    return frames;
  },

  /** Feeds the messages at `rate` events a second. Gives how long after its due time the last one was drawn. */
  async feedLive(messages, rate) {
    const [start, paintsBefore] = [performance.now(), paints];
    let due = start;
    for (const message of messages) {
      due += (message.events / rate) * 1000;
      if (due > performance.now())
        await new Promise((resolve) => setTimeout(resolve, due - performance.now()));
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
    for (let frame = 0; frame < frames; frame++) await nextFrame();
    return paints - before;
  },
};
