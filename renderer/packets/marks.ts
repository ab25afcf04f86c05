// The packets that the user has marked, or made a time reference. Both last while their capture is open.
import { type Signal, signal } from '@preact/signals';
import { notify } from '../state/notices';
import { captureFiles } from '../state/opening';
import { selection } from '../state/selection';
import { timeFormat } from '../state/view';
import { goToPacket } from './GoToBar';

/** Both ascend. */
export const marks = signal<readonly number[]>([]);
export const timeReferences = signal<readonly number[]>([]);

captureFiles.subscribe(() => {
  marks.value = [];
  timeReferences.value = [];
});

function toggleSelected(packets: Signal<readonly number[]>): void {
  const { packet } = selection.peek();
  if (packet === null) return notify('Select a packet first.');
  const others = packets.peek().filter((other) => other !== packet);
  packets.value = others.length < packets.peek().length ? others : [...others, packet].sort((a, b) => a - b);
}

export function toggleMark(): void {
  toggleSelected(marks);
}

/** Only a relative time can count from it. */
export function toggleTimeReference(): void {
  toggleSelected(timeReferences);
  timeFormat.value = 'relative';
}

/** After the last comes the first. */
export function goToNextMark(): void {
  const from = selection.peek().packet ?? 0;
  const next = marks.peek().find((packet) => packet > from) ?? marks.peek().at(0);
  if (next === undefined) notify('No packet is marked.');
  else goToPacket(next);
}
