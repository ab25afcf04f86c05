// Osmux, Osmocom's trunk format for AMR: a datagram is a run of batches, each with frames of one circuit.
import { NARROWBAND } from '../../amr/modes';
import { masked } from '../../bytes';
import type { OsmuxBatch } from '../../events';
import type { Cursor } from '../../network/cursor';
import { NO_FLOW } from '../../network/flows';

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

const SID_BYTES = 5;
/** A batch lasts 8 periods at most: time for SID_FIRST and the first update. */
const MOST_CLOSING_SIDS = 2;
/** Few talk-spurts end within one batch time. The bound keeps the search short on a damaged datagram. */
const MOST_MIXED_BATCHES = 2;
/** The encoder keeps a datagram within one Ethernet frame. */
const LONGEST_SEARCHED_BYTES = 1500;

export function hasOsmuxFrames(flags: number): boolean {
  const type = masked(flags, OsmuxMask.Type);
  return type === OsmuxType.Amr || type === OsmuxType.Dummy;
}

function bytesOf(frameType: number): number {
  return (NARROWBAND.frameBits[frameType] + 7) >> 3;
}

/** Where the batch at `at` ends by its header, which may be beyond `end`. -1 if there is no such header. */
function statedEnd(bytes: Uint8Array, at: number, end: number): number {
  if (at + OsmuxAt.Frames > end || !hasOsmuxFrames(bytes[at])) return -1;
  const frameType = masked(bytes[at + OsmuxAt.Amr], OsmuxMask.FrameType);
  if (NARROWBAND.frameBits[frameType] < 0) return -1;
  return at + OsmuxAt.Frames + (masked(bytes[at], OsmuxMask.Count) + 1) * bytesOf(frameType);
}

/**
 * libosmo-netif 1.2 counts the SIDs that end a talk-spurt as frames of its last batch, which is then shorter than its
 * header says. Returns how many SIDs the batch at `at` must hold for batches to fill the datagram, or -1 if none fits.
 */
function closingSidsOf(bytes: Uint8Array, at: number, end: number, mixedLeft: number): number {
  const stated = statedEnd(bytes, at, end);
  if (stated < 0) return -1;
  const frameType = masked(bytes[at + OsmuxAt.Amr], OsmuxMask.FrameType);
  const mayBeMixed = mixedLeft > 0 && frameType < NARROWBAND.sidFrameType;
  const mostSids = mayBeMixed ? Math.min(MOST_CLOSING_SIDS, masked(bytes[at], OsmuxMask.Count)) : 0;
  for (let sids = 0; sids <= mostSids; sids++) {
    const next = stated - sids * (bytesOf(frameType) - SID_BYTES);
    if (next === end || closingSidsOf(bytes, next, end, mixedLeft - Math.sign(sids)) >= 0) return sids;
  }
  return -1;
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
  closingSids = 0;
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  /** Where the next batch starts. */
  end = 0;
  frameBytes = 0;
  isAmr = false;

  /** False unless a whole batch with frames starts at `at`. */
  parse(bytes: Uint8Array, at: number, end: number): boolean {
    const stated = statedEnd(bytes, at, end);
    if (stated < 0) return false;
    const flags = bytes[at];
    this.isAmr = masked(flags, OsmuxMask.Type) === OsmuxType.Amr;
    this.marker = (flags & OsmuxMask.Marker) !== 0;
    this.good = (flags & OsmuxMask.Good) !== 0;
    this.sequence = bytes[at + OsmuxAt.Sequence];
    this.circuit = bytes[at + OsmuxAt.Circuit];
    this.frameType = masked(bytes[at + OsmuxAt.Amr], OsmuxMask.FrameType);
    this.cmr = bytes[at + OsmuxAt.Amr] & OsmuxMask.Cmr;
    this.frameBytes = bytesOf(this.frameType);
    this.closingSids =
      end - at > LONGEST_SEARCHED_BYTES ? 0 : Math.max(0, closingSidsOf(bytes, at, end, MOST_MIXED_BATCHES));
    this.frameCount = masked(flags, OsmuxMask.Count) + 1 - this.closingSids;
    this.bytes = bytes;
    this.start = at + OsmuxAt.Frames;
    this.end = this.start + this.frameCount * this.frameBytes + this.closingSids * SID_BYTES;
    return this.end <= end;
  }

  /** Whether batches fill the datagram exactly. */
  fills(cursor: Cursor): boolean {
    let at = cursor.offset;
    while (this.parse(cursor.bytes, at, cursor.end)) at = this.end;
    return at === cursor.end;
  }
}
