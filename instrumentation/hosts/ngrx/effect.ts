import { Epic } from '../../epics/epic';
import type { EpicRegistry } from '../../epics/registry';
import { basePrototypeOf, isStream, relayStream, type Stream } from '../../rxjs/types';
import { beginTurn } from '../../tracking/context';
import type { Lane, LaneParent } from '../../tracking/lanes';
import { watchRoot } from '../../tracking/subscribe';
import { hookCopy } from '../../tracking/tracker';
import { textProperty } from '../../values/properties';
import { callEffectFunction, framesBehind } from './early-pipes';

/** One NgRx effect. NgRx subscribes to each on its own, so each is a root. */
export class Effect extends Epic {
  constructor(
    registry: EpicRegistry,
    /** What `createEffect` gave: a stream, or a function that makes one. */
    definition: object,
    name: string,
    readonly dispatches: boolean,
  ) {
    super(registry, null, definition, name);
  }

  /** An effect never runs other effects. */
  override get mayBuildLate(): boolean {
    return false;
  }

  /** Calls its function, and gives NgRx the result to subscribe to. */
  build(call: () => unknown): unknown {
    const { session } = this;
    let output: unknown;
    try {
      output = callEffectFunction(call);
    } catch (error) {
      session.guard(() => this.failedToStart('threw', textProperty(error, 'message') || String(error)));
      throw error;
    }
    if (isStream(output)) return this.standInFor(output);
    session.guard(() => this.failedToStart('no-stream', 'It returned no observable.'));
    return output;
  }

  /**
   * A stream that passes for `output`, and whose subscriptions are this effect's: the first, and each after an error.
   * Others may subscribe to `output` itself, and that is not the effect running.
   */
  standInFor(output: Stream, onPipe?: () => void): Stream {
    const base = hookCopy(output) && basePrototypeOf(output);
    if (!base) return output;
    const relay = relayStream(base, (subscriber) => {
      this.session.guard(() => this.starting(output));
      watchRoot(this, output, subscriber);
      this.session.guard(() => this.describe());
    });
    return new Proxy(output, {
      get(_, key): unknown {
        if (key === 'pipe') onPipe?.();
        return key === 'subscribe' ? relay.subscribe.bind(relay) : output[key];
      },
    });
  }

  private starting(output: Stream): void {
    beginTurn(this.session);
    const frames = framesBehind(output);
    if (frames) this.notePipe(frames, true);
  }

  private describe(): void {
    const entry = this.entry();
    const { record } = entry;
    if (!this.dispatches && !record.noDispatch)
      this.session.structure.epics.update(record, { noDispatch: true });
    // In `merge(a$.pipe(…), b$.pipe(…))` no pipe made the output, and only subscribing shows the ones behind it.
    const frame = this.frames.length === 0 && firstSiteIn(entry);
    if (!frame) return;
    this.notePipe([frame], true);
    this.publish();
  }
}

function firstSiteIn(epic: LaneParent): string | undefined {
  const queue = lanesInto(epic);
  for (const lane of queue) {
    if (lane.site?.frame) return lane.site.frame;
    queue.push(...lanesInto(lane));
  }
  return undefined;
}

/** Oldest first. */
function lanesInto({ newestLane }: LaneParent): Lane[] {
  const lanes: Lane[] = [];
  for (let lane = newestLane; lane; lane = lane.older) lanes.unshift(lane);
  return lanes;
}
