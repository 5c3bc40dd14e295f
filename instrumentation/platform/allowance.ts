import type { Milliseconds } from '../../recording/protocol';

/** Lets costly work run at the rates of a person, and refuses most of it in a flood. */
export class Allowance {
  private left: number;
  private time: Milliseconds = 0;

  constructor(private readonly eachSecond: number) {
    this.left = eachSecond;
  }

  take(now: Milliseconds): boolean {
    const earned = (Math.max(0, now - this.time) * this.eachSecond) / 1000;
    this.left = Math.min(this.eachSecond, this.left + earned);
    this.time = now;
    if (this.left < 1) return false;
    this.left--;
    return true;
  }
}
