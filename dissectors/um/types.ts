import type { CodecName } from '../codec';
import type { Cipher, MultiRate } from '../events';
import type { FrameKind, LeadIn, Rate } from '../frame';
import type { Reception } from './reception';

/** What signalling or the user says about a logical channel. What is null is worked out from the bursts. */
export interface ReceiverSettings {
  readonly rate: Rate | null;
  readonly codec?: CodecName | null;
  readonly multiRate: MultiRate | null;
  /** Bursts may still be in clear: ciphering starts some time after its command, in each direction by itself. */
  readonly cipher: Cipher | null;
}

/** Reused. One 20 ms period of one logical channel and direction. */
export interface AirPeriod {
  /** Null for good bursts that decode at neither rate; they are then reported in full-rate periods. */
  rate: Rate | null;
  subchannel: number;
  /** `3·floor(FN/13) + floor((FN mod 13)/4)` of the unwrapped frame number. */
  period: number;
  /** The packet of the later burst that made the receiver report it; 0 if none did. */
  reportedAt: number;
  /** Capture time of the first burst on record. */
  time: number;
  /** As signalled, or as the frames so far have shown. */
  codec: CodecName;
  kind: FrameKind;
  leadIn: LeadIn;
  /** A SID_FIRST_P1 or SID_UPDATE that the next period's inhibit cancels. */
  inhibited: boolean;
  /** Frame type of a speech frame, or the mode that a DTX frame indicates; `NO_MODE` if unknown. */
  mode: number;
  /** The speech frame passed its CRC, but its in-band index lies beyond the signalled codec set. */
  indexBeyondSet: boolean;
  /** For speech and a SID with noise: the frame's bits in RTP order, packed, most significant first. For FACCH: LAPDm. */
  bits: Uint8Array;
  /** Channel bits that differ from the re-encoded frame. */
  bitErrors: number;
  /** A SACCH burst of this logical channel arrived well since the last period that was reported. */
  sacchHeard: boolean;
  /** In dBm, and 0 if unknown: that SACCH burst, and the strongest burst of this period. */
  sacchLevel: number;
  level: number;
  reception: Reception;
  /** An access burst arrived: a handover. */
  accessBurst: boolean;
  /** Bursts of this period that were dummy bursts. */
  dummyBursts: number;
  /** Bursts of this period with a good training sequence. */
  goodBursts: number;
  /** For each of the 4 (half rate: 2) bursts: its packet, or 0 if there is no record of it. */
  burstPackets: Uint32Array;
  /** In dBm; 0 if unknown. */
  burstLevels: Int8Array;
  /** By burst: wrong bits in the halves that could be checked. */
  burstErrors: Uint8Array;
}

export interface PeriodSink {
  /** Called in rising order for each sub-channel. Periods without any record, SACCH included, are left out. */
  period(period: AirPeriod): void;
}
