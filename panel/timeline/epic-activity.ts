import { quantileSorted } from 'd3-array';
import { IdList } from '../../recording/model/id-list';
import type { EventId, Milliseconds } from '../../recording/protocol';
import { Track } from './track';

/** Percentiles are of this many of the newest outputs. */
const LATENCY_SAMPLES = 1000;

/** What an epic has done. The counts outlive the events that a full recording drops. */
export class EpicActivity {
  /** Its outputs, cancellations and errors, for when it is collapsed. */
  readonly track = new Track();
  /** Actions that it took, other than as a notifier or inside an inner. */
  runs = 0;
  outputs = 0;
  cancelled = 0;
  /** Raised in it, caught or not. */
  errors = 0;
  running = 0;
  /** The events that show it at work: its runs, outputs and errors, and all that its inners do. */
  readonly work = new IdList();
  /** Runs that say nothing of the action, since the epic takes every action or every state. */
  readonly routine = new IdList();

  private lastRun: EventId = 0;
  private readonly latencies: Milliseconds[] = [];
  private samples = 0;
  private percentiles: { median: Milliseconds; p95: Milliseconds } | null = null;

  took(action: EventId): void {
    if (action !== this.lastRun) this.runs++;
    this.lastRun = action;
  }

  addLatency(latency: Milliseconds): void {
    this.latencies[this.samples++ % LATENCY_SAMPLES] = latency;
    this.percentiles = null;
  }

  /** From trigger to output. */
  get latency(): { median: Milliseconds; p95: Milliseconds } | null {
    if (this.samples === 0) return null;
    if (!this.percentiles) {
      const sorted = this.latencies.toSorted((a, b) => a - b);
      this.percentiles = { median: quantileSorted(sorted, 0.5)!, p95: quantileSorted(sorted, 0.95)! };
    }
    return this.percentiles;
  }
}
