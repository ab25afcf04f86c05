// A capture on a router that translates addresses holds each packet twice: before the translation and after it.
import type { Endpoint } from '../../dissectors/events';
import { FrameKind } from '../../dissectors/frame';
import { addTo } from '../grouping';
import type { Binding } from '../signalling/call-registry';
import { FrameRows } from './frame-rows';
import type { StreamRecording } from './stream-recording';

/** A stream that moves at a handover may run to both places for a moment, but not for half of its frames. */
const SHARE_IN_COMMON = 0.5;

/** Leaves one recording of each stream, which lists its copies. That is the one that signalling names, if any. */
export function withoutCopies(
  recordings: readonly StreamRecording[],
  bindingOf: (recording: StreamRecording) => Binding | null,
): StreamRecording[] {
  const bySsrc = new Map<number, StreamRecording[]>();
  for (const recording of recordings) {
    recording.copies = [];
    addTo(bySsrc, recording.ssrc, recording);
  }
  if (bySsrc.size === recordings.length) return [...recordings];

  const rows = new FrameRows();
  for (const namesakes of [...bySsrc.values()].filter(({ length }) => length > 1)) {
    // Both directions of a call must keep the same side, or they would not find each other.
    namesakes.sort(
      (a, b) => certaintyOf(bindingOf(b)) - certaintyOf(bindingOf(a)) || endsOf(a).localeCompare(endsOf(b)),
    );
    const kept: StreamRecording[] = [];
    for (const recording of namesakes) {
      const original = kept.find((other) => mayBeTranslated(other, recording) && sharePackets(other, recording, rows));
      if (original) original.copies = [...original.copies, recording];
      else kept.push(recording);
    }
  }
  const copies = new Set(recordings.flatMap((recording) => recording.copies));
  return recordings.filter((recording) => !copies.has(recording));
}

function certaintyOf(binding: Binding | null): number {
  return binding ? 1 + Number(binding.isByBtsEnd) : 0;
}

function endsOf({ sourceKey, destinationKey }: StreamRecording): string {
  return [sourceKey, destinationKey].sort().join(' ');
}

function isSame(first: Endpoint, second: Endpoint): boolean {
  return first.address === second.address && first.port === second.port;
}

/** A gateway changes both ends of a stream that it relays. */
function mayBeTranslated(first: StreamRecording, second: StreamRecording): boolean {
  const overlaps = first.firstTime <= second.lastTime && second.firstTime <= first.lastTime;
  const keepsSource = isSame(first.flow.source, second.flow.source);
  const keepsDestination = isSame(first.flow.destination, second.flow.destination);
  return overlaps && keepsSource !== keepsDestination && first.transport === second.transport;
}

function sharePackets(first: StreamRecording, second: StreamRecording, rows: FrameRows): boolean {
  const [own, other] = [first, second].map((recording) => packetKeysOf(recording, rows));
  const shared = [...other].filter((key) => own.has(key)).length;
  return shared > Math.min(own.size, other.size) * SHARE_IN_COMMON;
}

/** The timestamps of Osmux are made up, so only its speech tells packets apart. */
function packetKeysOf({ log, transport }: StreamRecording, rows: FrameRows): Set<number> {
  const keys = new Set<number>();
  log.readInto(rows);
  for (let row = 0; row < rows.length; row++) {
    if (transport === 'rtp') keys.add(rows.fingerprint(row) ^ rows.timestamp(row));
    else if (rows.kind(row) === FrameKind.Speech) keys.add(rows.fingerprint(row));
  }
  return keys;
}
