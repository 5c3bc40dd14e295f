// What the parts of the extension say to each other. The page's own messages pass through as opaque strings.

/** From the background to every frame of a tab. Those worth connecting to answer with an Announcement. */
export const ROLL_CALL = 'roll-call';

/** From a content script to the background. `document` tells a new page in a frame from the one before. */
export interface Announcement {
  document: string;
}

/** Over the port that a panel opens, whose name is the inspected tab's id. */
export type ToRelay = { type: typeof ROLL_CALL } | { type: 'message'; frameId: number; message: string };

export type ToPanel =
  | { type: 'open'; frameId: number; url: string }
  | { type: 'message'; frameId: number; message: string }
  | { type: 'close'; frameId: number };

/** On which the DevTools page tells its panel whether it is shown. */
export function visibilityChannel(tabId: number): BroadcastChannel {
  return new BroadcastChannel(`visibility:${tabId}`);
}
