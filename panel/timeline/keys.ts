export type Command =
  | 'panLeft'
  | 'panRight'
  | 'zoomIn'
  | 'zoomOut'
  | 'showAll'
  | 'fit'
  | 'follow'
  | 'cause'
  | 'effect'
  | 'help'
  | 'up'
  | 'down'
  | 'pageUp'
  | 'pageDown'
  | 'first'
  | 'last'
  | 'left'
  | 'right'
  | 'toggle'
  | 'pin'
  | 'hide';

/** By position, so that W, A, S and D sit together on every layout. */
const BY_POSITION: Record<string, Command> = {
  KeyA: 'panLeft',
  KeyD: 'panRight',
  KeyW: 'zoomIn',
  KeyS: 'zoomOut',
  Digit0: 'showAll',
};

const BY_MEANING: Record<string, Command> = {
  '+': 'zoomIn',
  '=': 'zoomIn',
  '-': 'zoomOut',
  '0': 'showAll',
  f: 'fit',
  l: 'follow',
  p: 'pin',
  h: 'hide',
  '[': 'cause',
  ']': 'effect',
  '?': 'help',
  ' ': 'toggle',
  enter: 'toggle',
  arrowup: 'up',
  arrowdown: 'down',
  arrowleft: 'left',
  arrowright: 'right',
  pageup: 'pageUp',
  pagedown: 'pageDown',
  home: 'first',
  end: 'last',
};

/** These work wherever the focus is in the panel. The others are about the row that has it. */
export const PANEL_WIDE = new Set<Command>([
  'panLeft',
  'panRight',
  'zoomIn',
  'zoomOut',
  'showAll',
  'fit',
  'follow',
  'cause',
  'effect',
  'help',
  'hide',
]);

export function commandFor(event: KeyboardEvent): Command | undefined {
  // Those belong to DevTools and the browser. AltGr, which types brackets on many layouts, reports Ctrl and Alt.
  if (event.metaKey || (event.ctrlKey && !event.getModifierState('AltGraph'))) return undefined;
  if (event.altKey && !'[]'.includes(event.key)) return undefined;
  return BY_MEANING[event.key.toLowerCase()] ?? BY_POSITION[event.code];
}

export const KEY_HELP: [keys: string, meaning: string][] = [
  ['W S + -', 'Zoom; or Ctrl with the wheel, or pinch'],
  ['A D', 'Pan; or drag, or Shift with the wheel'],
  ['0', 'Show everything'],
  ['F', 'Fit the selection; or double-click'],
  ['L', 'Follow live'],
  ['↑ ↓', 'Move between rows'],
  ['← →', 'Go to the previous or next mark; close or open an epic'],
  ['Enter', 'Open or close a row'],
  ['[ ]', 'Go to the cause, or the effect'],
  ['I', 'Isolate the selection’s story, or leave it'],
  ['P', 'Pin the epic'],
  ['H', 'Hide the selected action’s type'],
  ['/', 'Search; Enter goes to the next match'],
  ['?', 'Show this'],
];
