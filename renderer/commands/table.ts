export interface Command {
  readonly label: string;
  /** `Mod` is Ctrl, or Cmd on macOS. Keys without it yield to text fields. Menus show the first. */
  readonly keys?: readonly string[];
  /** Its part of the list of shortcuts. */
  readonly topic?: 'Files' | 'Findings' | 'Timeline' | 'Packets' | 'Listening' | 'Window';
  /** The tab that is brought forward first. */
  readonly tab?: 'packets' | 'ladder' | 'statistics';
  /** It works without a capture. */
  readonly always?: boolean;
  /** It works only while a live capture runs, or only when one has spooled something. */
  readonly needs?: 'running' | 'spool';
}

const TABLE = {
  open: { label: 'Open…', keys: ['Mod+O'], topic: 'Files', always: true },
  close: { label: 'Close Capture', topic: 'Files' },
  'start-live': { label: 'Capture Live…', keys: ['Mod+K'], topic: 'Files', always: true },
  'stop-live': { label: 'Stop Capturing', keys: ['Mod+.'], topic: 'Files', needs: 'running' },
  'save-live': { label: 'Save Live Capture…', keys: ['Mod+S'], topic: 'Files', needs: 'spool' },
  compare: { label: 'Compare with Another Capture…' },
  export: { label: 'Export…', keys: ['Mod+E'], topic: 'Files' },
  'edit-profile': { label: 'Profile…', keys: ['Mod+,'], topic: 'Files', always: true },

  'next-finding': { label: 'Next Finding', keys: ['N'], topic: 'Findings' },
  'previous-finding': { label: 'Previous Finding', keys: ['P', 'Shift+N'], topic: 'Findings' },
  'next-occurrence': { label: 'Next Occurrence', keys: ['.'], topic: 'Findings' },
  'previous-occurrence': { label: 'Previous Occurrence', keys: [','], topic: 'Findings' },
  'next-channel': { label: 'Next Channel', keys: ['J'], topic: 'Findings' },
  'previous-channel': { label: 'Previous Channel', keys: ['K'], topic: 'Findings' },

  'zoom-in': { label: 'Zoom In', keys: ['W', '+', '='], topic: 'Timeline' },
  'zoom-out': { label: 'Zoom Out', keys: ['S', '-'], topic: 'Timeline' },
  'pan-left': { label: 'Pan Left', keys: ['A'], topic: 'Timeline' },
  'pan-right': { label: 'Pan Right', keys: ['D'], topic: 'Timeline' },
  'zoom-all': { label: 'Whole Capture or Call', keys: ['0'], topic: 'Timeline' },
  'zoom-selection': { label: 'Zoom to Selection', keys: ['F'], topic: 'Timeline' },
  'zoom-bursts': { label: 'Zoom to Bursts', keys: ['B'], topic: 'Timeline' },
  'follow-live': { label: 'Follow the Present', keys: ['R'], topic: 'Timeline', needs: 'running' },

  'focus-filter': { label: 'Edit Filter', keys: ['Mod+/', '/'], topic: 'Packets' },
  find: { label: 'Find Packet…', keys: ['Mod+F'], topic: 'Packets', tab: 'packets' },
  'go-to-packet': { label: 'Go to Packet…', keys: ['Mod+G'], topic: 'Packets', tab: 'packets' },
  'mark-packet': { label: 'Mark or Unmark Packet', keys: ['M', 'Mod+M'], topic: 'Packets', tab: 'packets' },
  'next-mark': { label: 'Next Marked Packet', keys: ['Shift+M'], topic: 'Packets', tab: 'packets' },
  'time-reference': {
    label: 'Set or Unset Time Reference',
    keys: ['Shift+T', 'Mod+T'],
    topic: 'Packets',
    tab: 'packets',
  },
  'open-in-wireshark': { label: 'Open in Wireshark', tab: 'packets' },
  'time-relative': { label: 'Time Since First Packet' },
  'time-utc': { label: 'Time as UTC' },
  'time-frame': { label: 'Time as Frame Number' },

  play: { label: 'Play or Pause', keys: ['Space'], topic: 'Listening' },
  listen: { label: 'Listen to Selection', keys: ['L'], topic: 'Listening' },
  loop: { label: 'Loop', keys: ['Shift+L'], topic: 'Listening' },

  'show-overview': { label: 'Overview', keys: ['O', 'Backspace'], topic: 'Window' },
  'show-packets': { label: 'Packets', keys: ['Mod+1'], topic: 'Window', tab: 'packets' },
  'show-ladder': { label: 'Ladder', keys: ['Mod+2'], topic: 'Window', tab: 'ladder' },
  'show-statistics': { label: 'Statistics', keys: ['Mod+3'], topic: 'Window', tab: 'statistics' },
  'enlarge-tabs': { label: 'Enlarge or Restore Tabs', keys: ['T'], topic: 'Window' },
  'next-pane': { label: 'Next Pane', keys: ['F6'], topic: 'Window' },
  'previous-pane': { label: 'Previous Pane', keys: ['Shift+F6'], topic: 'Window' },
  'open-menu': { label: 'Menu Bar', keys: ['F10'], topic: 'Window', always: true },
  'theme-system': { label: 'System Theme', always: true },
  'theme-light': { label: 'Light Theme', always: true },
  'theme-dark': { label: 'Dark Theme', always: true },
  shortcuts: { label: 'Keyboard Shortcuts', keys: ['?', 'F1'], topic: 'Window', always: true },
} as const satisfies Record<string, Command>;

export type CommandId = keyof typeof TABLE;

/** Feeds the keys, the menus, the buttons' tips and the list of shortcuts. */
export const COMMANDS: Readonly<Record<CommandId, Command>> = TABLE;
export const COMMAND_IDS = Object.keys(COMMANDS) as CommandId[];

/** Each menu is a list of groups, with a line between them. */
export const MENUS: Readonly<Record<string, readonly (readonly CommandId[])[]>> = {
  File: [
    ['open', 'compare', 'close'],
    ['start-live', 'stop-live', 'save-live'],
    ['export', 'open-in-wireshark'],
    ['edit-profile'],
  ],
  View: [
    ['show-overview', 'show-packets', 'show-ladder', 'show-statistics', 'enlarge-tabs'],
    ['zoom-in', 'zoom-out', 'zoom-all', 'zoom-selection', 'zoom-bursts', 'follow-live'],
    ['time-relative', 'time-utc', 'time-frame', 'time-reference'],
    ['theme-system', 'theme-light', 'theme-dark'],
  ],
  Go: [
    ['next-finding', 'previous-finding', 'next-occurrence', 'previous-occurrence'],
    ['next-channel', 'previous-channel'],
    ['focus-filter', 'find', 'go-to-packet'],
    ['mark-packet', 'next-mark'],
  ],
  Listen: [['play', 'listen', 'loop']],
  Help: [['shortcuts']],
};
