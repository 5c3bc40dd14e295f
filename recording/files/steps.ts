/**
 * Long work that can be paused. It yields the fraction done, every few milliseconds. The panel runs it in slices
 * between frames; the recorder runs it straight through, so that it waits on no timer.
 */
export type Steps<T> = Generator<number, T, void>;

export function finish<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Runs `steps` as the part of a larger job that lies between two fractions. */
export function* between<T>(from: number, to: number, steps: Steps<T>): Steps<T> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    yield from + (to - from) * step.value;
  }
}
