import { prepareFindings } from '../../recording/findings/index';
import { actionLogOf } from '../../recording/queries/action-log';
import { flowCountsOf } from '../../recording/queries/flow-counts';
import { storiesOf } from '../../recording/queries/story-roots';
import type { Recording } from '../../recording/model/recording';
import { hiddenTypes } from '../filters';
import { collapseIdle, timelineOf } from '../timeline/timeline-model';

/**
 * Brings the views' indexes up to date. Done after each batch of a file, it spreads over many frames what would
 * otherwise freeze the first one for a second.
 */
export function prepareViews(recording: Recording): void {
  timelineOf(recording).indexAt(recording.version, {
    hiddenTypes: hiddenTypes.get(),
    collapseIdle: collapseIdle.get(),
  });
  actionLogOf(recording, { search: '', hiddenTypes: hiddenTypes.get() }).update();
  prepareFindings(recording);
  flowCountsOf(recording);
  storiesOf(recording);
}
