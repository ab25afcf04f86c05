// Osmux, Osmocom's trunk format for AMR: a datagram is a run of batches, each with frames of one circuit.
import { NARROWBAND } from './amr/modes';
import { masked } from './bytes';
import type { EventSink, Flow, OsmuxBatch } from './events';
import type { Cursor } from './network/cursor';
import { NO_FLOW } from './network/flows';

export const enum OsmuxAt {
  Flags = 0,
  Sequence = 1,
  Circuit = 2,
  Amr = 3,
  Frames = 4,
}

export const enum OsmuxMask {
  Marker = 0x80,
  Type = 0x60,
  /** Frames less one. */
  Count = 0x1c,
  Follows = 0x02,
  Good = 0x01,
  FrameType = 0xf0,
  Cmr = 0x0f,
}

const enum OsmuxType {
  Signalling,
  Amr,
  Dummy,
}

export const OSMUX_PORT = 1984;

function osmuxTypeAt(bytes: Uint8Array, at: number): OsmuxType {
  return masked(bytes[at], OsmuxMask.Type);
}

export function hasOsmuxFrames(bytes: Uint8Array, at: number): boolean {
  const type = osmuxTypeAt(bytes, at);
  return type === OsmuxType.Amr || type === OsmuxType.Dummy;
}

export class OsmuxHeader implements OsmuxBatch {
  packet = 0;
  time = 0;
  file = 0;
  flow = NO_FLOW;
  circuit = 0;
  sequence = 0;
  marker = false;
  frameType = 0;
  good = false;
  cmr = 0;
  frameCount = 0;
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  /** Where the next batch starts. */
  end = 0;
  frameBytes = 0;
  isAmr = false;

  /** False unless a whole batch with frames starts at `at`. */
  parse(bytes: Uint8Array, at: number, end: number): boolean {
    if (at + OsmuxAt.Frames > end || !hasOsmuxFrames(bytes, at)) return false;
    const flags = bytes[at];
    this.isAmr = osmuxTypeAt(bytes, at) === OsmuxType.Amr;
    this.marker = (flags & OsmuxMask.Marker) !== 0;
    this.good = (flags & OsmuxMask.Good) !== 0;
    this.frameCount = masked(flags, OsmuxMask.Count) + 1;
    this.sequence = bytes[at + OsmuxAt.Sequence];
    this.circuit = bytes[at + OsmuxAt.Circuit];
    this.frameType = masked(bytes[at + OsmuxAt.Amr], OsmuxMask.FrameType);
    this.cmr = bytes[at + OsmuxAt.Amr] & OsmuxMask.Cmr;
    const bits = NARROWBAND.frameBits[this.frameType];
    this.frameBytes = (bits + 7) >> 3;
    this.bytes = bytes;
    this.start = at + OsmuxAt.Frames;
    this.end = this.start + this.frameCount * this.frameBytes;
    return bits >= 0 && this.end <= end;
  }

  /** Whether batches fill the datagram exactly. */
  fills(cursor: Cursor): boolean {
    let at = cursor.offset;
    while (this.parse(cursor.bytes, at, cursor.end)) at = this.end;
    return at === cursor.end;
  }

  report(cursor: Cursor, flow: Flow, sink: EventSink): void {
    this.flow = flow;
    for (let at = cursor.offset; this.parse(cursor.bytes, at, cursor.end); at = this.end) {
      if (this.isAmr) sink.osmux(this);
    }
  }
}
