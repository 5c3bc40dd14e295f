import { IdList } from './id-list';
import type { EventId } from '../protocol';

/** A column that only some events have. Entries are added in the order of their ids. */
export class SparseColumn<T> {
  readonly ids = new IdList();
  private entries: T[] = [];

  get(id: EventId): T | undefined {
    const index = this.ids.indexFrom(id);
    return this.ids.at(index) === id ? this.entries[index] : undefined;
  }

  /** The entry of `ids.at(index)`. */
  at(index: number): T | undefined {
    return this.entries[index];
  }

  push(id: EventId, entry: T): void {
    this.ids.push(id);
    this.entries.push(entry);
  }

  /** `id` must have an entry. */
  replace(id: EventId, entry: T): void {
    this.entries[this.ids.indexFrom(id)] = entry;
  }

  dropBefore(id: EventId): void {
    this.entries = this.entries.slice(this.ids.indexFrom(id));
    this.ids.dropBefore(id);
  }
}
