const COMMA = 44;
const ZERO = 48;
/** Engines limit how many arguments one call may have. */
const CHUNK = 8192;

/** Prints whole numbers, with commas, as they come. Most have one digit, so this beats printing a list later. */
export class NumberList {
  private bytes = new Uint8Array(1 << 15);
  private length = 0;

  /** Makes room for `count` more numbers. */
  reserve(count: number): void {
    if (this.length + count * 11 <= this.bytes.length) return;
    const grown = new Uint8Array(this.bytes.length * 2);
    grown.set(this.bytes);
    this.bytes = grown;
  }

  push(value: number): void {
    if (value > 9) this.pushDigits(Math.floor(value / 10));
    this.bytes[this.length++] = ZERO + (value % 10);
    this.bytes[this.length++] = COMMA;
  }

  /** Gives the text so far, and starts again. */
  take(): string {
    let text = '';
    for (let start = 0; start < this.length - 1; start += CHUNK) {
      const chunk = this.bytes.subarray(start, Math.min(start + CHUNK, this.length - 1));
      text += String.fromCharCode.apply(null, chunk as unknown as number[]);
    }
    this.length = 0;
    return text;
  }

  private pushDigits(value: number): void {
    if (value > 9) this.pushDigits(Math.floor(value / 10));
    this.bytes[this.length++] = ZERO + (value % 10);
  }
}
