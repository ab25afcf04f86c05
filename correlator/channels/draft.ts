import type { Presence } from '../air/presence';
import type { RadioRecording } from '../air/radio-recording';
import type { StreamRecording } from '../rtp/stream-recording';
import type { LchanCall } from '../signalling/lchan-call';
import type { Direction } from '../track';

export interface RadioPart {
  readonly recording: RadioRecording;
  readonly presence: Presence;
}

export interface StreamPart {
  readonly recording: StreamRecording;
  direction: Direction;
}

/** The recordings that belong to one channel, before they become tracks. */
export interface ChannelDraft {
  call: LchanCall | null;
  readonly radio: RadioPart[];
  readonly streams: StreamPart[];
}

export function addTo<Key, Value>(groups: Map<Key, Value[]>, key: Key, value: Value): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}
