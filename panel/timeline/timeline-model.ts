import * as v from 'valibot';
import type { EventId } from '../../recording/protocol';
import type { Recording } from '../../recording/model/recording';
import { hiddenTypes } from '../filters';
import { defineSetting } from '../settings';
import { Search } from './search';
import { TimelineIndex, type IndexOptions } from './timeline-index';
import { Viewport } from './viewport';

export const collapseIdle = defineSetting('collapse-idle', v.boolean(), true);

/** What the timeline knows of one recording. It outlives the view, so that another tab loses nothing. */
export class TimelineModel {
  index: TimelineIndex;
  readonly viewport: Viewport;
  /** Rows that the user, or a selection, has opened or closed. */
  expansion: ReadonlyMap<string, boolean> = new Map();
  scrollTop = 0;

  private search: Search | null = null;
  private searchedLabels = 0;
  /** The version last asked for, and where the recording then ended: a paused view reads no further. */
  private shown = { version: -1, next: 0 };

  constructor(private readonly recording: Recording) {
    this.index = new TimelineIndex(recording, {
      hiddenTypes: hiddenTypes.get(),
      collapseIdle: collapseIdle.get(),
    });
    this.viewport = new Viewport(this.index.axis);
  }

  /** The index, brought up to `version`, and built anew if it has to be. */
  indexAt(version: number, options: IndexOptions): TimelineIndex {
    const { events } = this.recording;
    if (version !== this.shown.version) this.shown = { version, next: events.next };
    const old = this.index;
    const reusable =
      old.options.hiddenTypes === options.hiddenTypes &&
      old.options.collapseIdle === options.collapseIdle &&
      (events.first === old.axis.first || events.first < old.axis.next) &&
      old.agreesWithLabels();
    if (!reusable) {
      this.index = new TimelineIndex(this.recording, options);
      this.search = null;
    }
    this.index.readUpTo(this.shown.next);
    if (!reusable) this.viewport.setAxis(this.index.axis);
    return this.index;
  }

  keepExpansion(expansion: ReadonlyMap<string, boolean>): void {
    this.expansion = expansion;
  }

  keepScrollTop(scrollTop: number): void {
    this.scrollTop = scrollTop;
  }

  /** Null for an empty search box. The caller has it read on. */
  searchFor(typed: string): Search | null {
    const text = typed.trim().toLowerCase();
    if (text === '') return null;
    // Names and files come with labels, so new ones may make earlier actions match.
    const labelCount = this.recording.labels.epics.size + this.recording.labels.sites.size;
    if (this.search?.text !== text || this.searchedLabels !== labelCount) {
      this.search = new Search(this.recording, text, hiddenTypes.get());
      this.searchedLabels = labelCount;
    }
    return this.search;
  }

  /** The matching action after or before `from`, going round at the ends; 0 if there is none. */
  nextMatch(typed: string, from: EventId, direction: 1 | -1): EventId {
    const search = this.searchFor(typed);
    if (!search) return 0;
    search.readUpTo(this.recording.events.next);
    const { actions } = search;
    const index = direction === 1 ? actions.indexFrom(from + 1) : actions.indexFrom(from) - 1;
    return actions.at((index + actions.length) % actions.length);
  }
}

const models = new WeakMap<Recording, TimelineModel>();

export function timelineOf(recording: Recording): TimelineModel {
  let model = models.get(recording);
  if (!model) models.set(recording, (model = new TimelineModel(recording)));
  return model;
}
