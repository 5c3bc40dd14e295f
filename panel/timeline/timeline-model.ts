import * as v from 'valibot';
import type { EpicId, EventId } from '../../recording/protocol';
import type { Recording } from '../../recording/model/recording';
import { hiddenTypes } from '../filters';
import { defineSetting } from '../settings';
import type { CssPixels } from '../use-size';
import { epicsWorkingIn, extend, NO_EPICS, rearrange, spanOf, type Arrangement } from './arrangement';
import type { Expansion } from './row';
import { RowScroll } from './row-scroll';
import { Search } from './search';
import { firstScope, outgrownScope } from './story-scope';
import { TimelineIndex, type IndexOptions } from './timeline-index';
import { Viewport, type View } from './viewport';

export const collapseIdle = defineSetting('collapse-idle', v.boolean(), true);

export interface Listing {
  /** The pointer is on the rows, or the view is in the middle of a pan or a zoom. No row may move. */
  isBusy: boolean;
  /** The user is reading about a selection. Rows move only after a pan or a zoom. */
  isReading: boolean;
  /** An epic with nothing in view has no row, so one that comes to life has to be added even then. */
  hidesIdle: boolean;
  selectedEpic: EpicId;
}

/** What the timeline knows of one recording, or of one story in it. It outlives the view, so that another tab loses nothing. */
export class TimelineModel {
  index: TimelineIndex;
  readonly viewport: Viewport;
  readonly scroll = new RowScroll();
  expansion: Expansion = new Map();
  arrangement = NO_EPICS;
  /** The viewport's counts when rows last moved. */
  arrangedAt = { jumps: 0, steps: 0 };

  private lastNews = '';
  private search: Search | null = null;
  private searchedLabels = 0;
  /** The version last asked for, and where the recording then ended: a paused view reads no further. */
  private shown = { version: -1, next: 0 };

  constructor(
    private readonly recording: Recording,
    /** 0 for the whole recording. */
    storyRoot: EventId = 0,
  ) {
    const options = { hiddenTypes: hiddenTypes.get(), collapseIdle: collapseIdle.get() };
    this.index = new TimelineIndex(recording, options, storyRoot ? firstScope(storyRoot) : null);
    this.viewport = new Viewport(this.index.axis);
    if (storyRoot) this.viewport.showAll();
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
      this.index = new TimelineIndex(this.recording, options, old.scope);
      this.search = null;
    }
    this.index.readUpTo(this.shown.next);

    const scope = outgrownScope(this.index);
    if (scope) {
      this.index = new TimelineIndex(this.recording, options, scope);
      this.index.readUpTo(this.shown.next);
    }
    if (this.index !== old) this.viewport.setAxis(this.index.axis);
    return this.index;
  }

  keepExpansion(expansion: Expansion): void {
    this.expansion = expansion;
  }

  /** Which epics to list for a view. A jump to another part of the recording starts the list afresh. */
  arrange(view: View, { isBusy, isReading, hidesIdle, selectedEpic }: Listing): Arrangement {
    const { recording, index, viewport } = this;
    if (view.width === 0) return this.arrangement;
    const span = spanOf(index, view);
    const wanted = hidesIdle && selectedEpic ? [selectedEpic] : [];
    const { jumps, steps } = viewport;
    const jumped = this.arrangedAt.jumps !== jumps;
    if (jumped || (!isBusy && (!isReading || this.arrangedAt.steps !== steps))) {
      this.arrangedAt = { jumps, steps };
      this.arrangement = rearrange(recording, index, span, wanted, jumped ? NO_EPICS : this.arrangement);
    } else {
      const newcomers = hidesIdle ? [...wanted, ...epicsWorkingIn(index, span)] : [];
      this.arrangement = extend(recording, index, span, newcomers, this.arrangement);
    }
    return this.arrangement;
  }

  /** True once for each change that may have taken the newest event's row off a screen of this height. */
  takeNews(height: CssPixels): boolean {
    const news = [this.index.newestWork, this.viewport.jumps, this.arrangement.epics[0], height].join();
    const isNew = news !== this.lastNews;
    this.lastNews = news;
    return isNew;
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
