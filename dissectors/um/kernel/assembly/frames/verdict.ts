// What the classifiers of all codecs have in common.
import { FrameKind, LeadIn, NO_MODE } from '../../../../frame-kind';
import { CodecId, FRAME_OCTETS } from '../../exchange';
import { Octets } from '../bits';
import { copyFacch, decodeFacch } from '../blocks/block-decoder';
import { TABLES } from '../blocks/tables';
import { dispose, Values } from '../memory';
import { Channel } from './channel';
import { loadPeriod } from './loaded-periods';
import { PeriodWindow } from './period-record';

/** How hard to look for a frame. */
export const enum Effort {
  /** Only frames without errors. */
  ErrorFree,
  /** Correct errors in what the stealing flags and the in-band signalling announce. */
  Expected,
  /** Correct errors in every mode, and in a FACCH whatever the flags say. */
  Thorough,
}

/** What one period was found to hold. `AirPeriod` explains the fields. */
@unmanaged
export class Verdict {
  codec: CodecId = CodecId.Amr;
  kind: FrameKind = FrameKind.SpeechBad;
  leadIn: LeadIn = LeadIn.None;
  mode: i32 = NO_MODE;
  inhibited: bool = false;
  indexBeyondSet: bool = false;
  bitErrors: i32 = 0;
  readonly bits: Octets = Values.of<u8>(FRAME_OCTETS);

  clear(): void {
    this.kind = FrameKind.SpeechBad;
    this.leadIn = LeadIn.None;
    this.mode = NO_MODE;
    this.inhibited = this.indexBeyondSet = false;
    this.bitErrors = 0;
  }

  free(): void {
    this.bits.free(FRAME_OCTETS);
    dispose(this);
  }
}

export function clearFrame(frame: Octets): void {
  memory.fill(frame.address, 0, FRAME_OCTETS);
}

/** The first two periods of the window have been loaded. */
export function readFacch(channel: Channel, window: PeriodWindow, correct: bool, verdict: Verdict): bool {
  if (channel.isHalfRate) loadPeriod(2, window.third);
  if (!decodeFacch(channel.tables, channel.soft, correct)) return false;
  copyFacch(verdict.bits);
  const isFill = memory.compare(verdict.bits.address, TABLES.fillHeader.address, TABLES.fillHeaderOctets) === 0;
  verdict.kind = isFill ? FrameKind.Filler : FrameKind.Facch;
  return true;
}
