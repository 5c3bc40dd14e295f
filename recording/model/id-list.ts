import type { EventId } from '../protocol';

/** A growing list of event ids in rising order, at four bytes each, that can forget its oldest. */
export class IdList {
  private ids = new Uint32Array(4);
  length = 0;

  /** 0 outside the list. */
  at(index: number): EventId {
    return index >= 0 && index < this.length ? this.ids[index]! : 0;
  }

  push(id: EventId): void {
    if (this.length === this.ids.length) {
      const grown = new Uint32Array(Math.ceil(this.length * 1.5) + 4);
      grown.set(this.ids);
      this.ids = grown;
    }
    this.ids[this.length++] = id;
  }

  /** Adds an id that may be older than the last, unless it is there. */
  insert(id: EventId): void {
    const index = this.indexFrom(id);
    if (this.at(index) === id) return;
    this.push(id);
    this.ids.copyWithin(index + 1, index, this.length - 1)[index] = id;
  }

  /** The first index at which `reached` holds, given that it then holds to the end; `length` if none. */
  search(reached: (id: EventId) => boolean): number {
    let low = 0;
    let high = this.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (reached(this.ids[middle]!)) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** The index of `id`, or of the first id after it. */
  indexFrom(id: EventId): number {
    return this.search((other) => other >= id);
  }

  dropBefore(id: EventId): void {
    const count = this.indexFrom(id);
    if (count === 0) return;
    this.ids = this.ids.slice(count, this.length);
    this.length -= count;
  }

  [Symbol.iterator](): Iterator<EventId> {
    return this.ids.subarray(0, this.length).values();
  }
}
