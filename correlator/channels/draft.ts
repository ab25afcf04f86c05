import type { RadioPart } from '../air/presence';
import type { StreamRecording } from '../rtp/stream-recording';
import type { LchanCall } from '../signalling/lchan-call';
import type { Direction } from '../track';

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
