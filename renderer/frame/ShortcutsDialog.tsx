import type { JSX } from 'preact';
import { keyLabel } from '../commands/keys';
import { COMMANDS, type Command } from '../commands/table';
import { Dialog } from '../controls/Dialog';

/** What the timeline does by itself, beside the commands. */
const GESTURES: Command[] = [
  { topic: 'Timeline', label: 'Previous or Next Frame', keys: ['←', '→'] },
  { topic: 'Timeline', label: 'Track Above or Below', keys: ['↑', '↓'] },
  { topic: 'Timeline', label: 'Zoom', keys: ['Wheel'] },
  { topic: 'Timeline', label: 'Pan', keys: ['Drag', 'Shift+Wheel'] },
  { topic: 'Timeline', label: 'Scroll the Tracks', keys: ['Drag', 'Wheel on Names'] },
  { topic: 'Timeline', label: 'Select a Stretch', keys: ['Shift+Drag', 'Shift+← →'] },
  { topic: 'Timeline', label: 'Clear the Stretch', keys: ['Esc'] },
];

export function ShortcutsDialog(): JSX.Element {
  const rows = [...Object.values(COMMANDS), ...GESTURES].filter(({ keys }) => keys);
  const topics = [...new Set(rows.map(({ topic }) => topic))];
  return (
    <Dialog title="Keyboard shortcuts" width={920}>
      <div class="shortcuts">
        {topics.map((topic) => (
          <section key={topic}>
            <h3>{topic}</h3>
            {rows
              .filter((row) => row.topic === topic)
              .map(({ label, keys }) => (
                <p key={label}>
                  <span class="spacer">{label.replace('…', '')}</span>
                  {keys?.map((key) => (
                    <kbd key={key}>{keyLabel(key)}</kbd>
                  ))}
                </p>
              ))}
          </section>
        ))}
      </div>
    </Dialog>
  );
}
