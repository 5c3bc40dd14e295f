import { expect, test, vi } from 'vitest';
import { readRecording } from '../../recording/files/read';
import { finish } from '../../recording/files/steps';
import { largeRecording, write } from '../../recording/files/testing/sample';
import { findingsOf } from '../../recording/findings/index';
import { actionLogOf } from '../../recording/queries/action-log';
import { flowCountsOf } from '../../recording/queries/flow-counts';
import { hiddenTypes } from '../filters';
import { collapseIdle, timelineOf } from '../timeline/timeline-model';
import { prepareViews } from './prepare-views';

test('once a file is read, no view has to go through its events again', async () => {
  const recording = finish(readRecording(write(await largeRecording(5000)), prepareViews));
  const reads = vi.spyOn(recording.events, 'kind');
  const triggerReads = vi.spyOn(recording.events, 'trigger');
  const options = { hiddenTypes: hiddenTypes.get(), collapseIdle: collapseIdle.get() };
  const index = timelineOf(recording).indexAt(recording.version, options);
  findingsOf(recording);
  flowCountsOf(recording);
  actionLogOf(recording, { search: '', ...options }).update();

  expect(reads.mock.calls.length + triggerReads.mock.calls.length).toBeLessThan(100);
  expect(index.actions.values.length).toBe(recording.actions.ids.length);
});
