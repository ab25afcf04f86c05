import type { Packing } from '../dissectors/amr/modes';
import type { Flow, PayloadFormat, UplinkDtx, UplinkMeasurement } from '../dissectors/events';
import type { FrameKind, LeadIn, Rate } from '../dissectors/frame';
import type { Blame, RuleId, Severity } from './catalog/rules';
import type { Cause } from './causes/cause';
import type { Cost } from './cost';
import type { Direction, Tap, Track } from './track';

/** One source, destination and SSRC; or one Osmux circuit. */
export interface Stream {
  readonly transport: 'rtp' | 'osmux';
  readonly flow: Flow;
  /** The same packets under other addresses, as on the far side of a NAT. They count as duplicates. */
  readonly copies: readonly Flow[];
  /** For Osmux, the circuit id. */
  readonly ssrc: number;
  readonly payloadType: number;
  readonly codec: string;
  readonly packing: Packing | null;
  /** What each payload type in the stream holds. */
  readonly formats: ReadonlyMap<number, PayloadFormat>;
  /** Every captured copy. */
  readonly packets: number;
  readonly duplicates: number;
  /** Freed with the tracks. */
  duplicatePackets: readonly number[];
  readonly lost: number;
  readonly markers: number;
  /** Frames by kind; null for a codec that is not judged. */
  readonly counts: Record<string, number> | null;
  readonly firstPacket: number;
  readonly lastPacket: number;
  /** The track that shows its frames, if it has any. */
  track: Track | null;
}

/** Pairs the frames of two taps of one direction. */
export interface Alignment {
  readonly upstream: Track;
  readonly downstream: Track;
  /** Placed by talk pattern or capture times, as no bits match. No cross rule runs on it. */
  readonly estimated: boolean;
  /** For each upstream entry, the downstream entry that is the same frame, or -1. */
  readonly targets: Int32Array;
  /** The reverse. */
  readonly sources: Int32Array;
}

export interface Measurement extends UplinkMeasurement {
  readonly time: number;
  readonly packet: number;
}

export interface Verdict {
  /** The worst severity among the findings; null if there are none. */
  readonly severity: Severity | null;
  readonly text: string;
  /** Some speech could not be judged, or the profile hides a fault. It is then no all-clear, whatever the severity. */
  readonly partial: boolean;
}

/** Digits as signalled; null where the capture does not tell. */
export interface Subscriber {
  readonly imsi: string | null;
  /** Such as `0x1f390b20`. */
  readonly tmsi: string | null;
  /** The IMEI or the IMEISV. Its first 8 digits, the TAC, name the handset model. */
  readonly imei: string | null;
  /** The other party's. */
  readonly number: string | null;
}

/** The users in From and To of the SIP dialog. Text from the capture. */
export interface SipParties {
  readonly from: string;
  readonly to: string;
}

/** `handover` is any move to another lchan. */
export type Ending = 'normal' | 'handover' | 'dropped';

/** One call on one lchan, or one RTP flow with both its directions. */
export interface Channel {
  /** Stays the same while the call goes on. */
  readonly key: string;
  /** Such as `trx0-ts2.0#1` or `rtp#3`. It depends on the other channels, so it is final only when the capture is. */
  id: string;
  /** Short, for lists: `TS2.0 AHS`, `RTP 4020 ↔ 30004`. */
  label: string;
  /** Where it is, in words: BTS, TRX and ARFCN, or the two endpoints. May hold text from the capture. */
  place: string;
  /** The addresses of the BTS and of the gateway at the other end of its RTP; null where unknown. */
  bts: string | null;
  gateway: string | null;
  /** `site/bts` of the BTS's unit id, which tells BTSs apart that share an address. Text from the capture. */
  unit: string | null;
  /** As a profile's override selects them. */
  trx: number | null;
  arfcn: number | null;
  timeslot: number | null;
  subchannel: number | null;
  rate: Rate | null;
  /** Channels that carry one call, on either side of a gateway, have the same number. */
  call: number;
  /** Null if nothing is known of the mobile's user. */
  subscriber: Subscriber | null;
  sipParties: SipParties | null;
  /** When the mobile or SIP asked for the call, which is before its speech. Null if that was not captured. */
  requestTime: number | null;
  /** Null if the capture does not show it. */
  ending: Ending | null;
  /** Frame types, ascending. */
  codecSet: readonly number[];
  codecSetInferred: boolean;
  /** What RSL allows; null without RSL. */
  dtxAllowed: { uplink: boolean; downlink: boolean } | null;
  /** What the cell's system information asks of the mobile; null if that is not in the capture. */
  cellDtx: UplinkDtx | null;
  /** Such as `A5/3`; never the key. */
  cipher: string | null;
  /** Uplink air, phy, rtp, then downlink rtp, phy, air: the way frames travel. None is empty. */
  tracks: Track[];
  alignments: Alignment[];
  streams: Stream[];
  measurements: Measurement[];
  /** Those with a message about its lchan. Freed with the tracks. */
  rslPackets: readonly number[];
  /** Remarks that break no rule, as whole sentences. */
  notes: string[];
  verdict: Verdict;
}

/** What a period should have held. What is left out was right as observed. */
export interface Correction {
  readonly period: number;
  readonly kind?: FrameKind;
  readonly leadIn?: LeadIn;
  readonly marker?: boolean;
}

export interface Occurrence {
  /** The packet nearest to it. */
  readonly packet: number;
  /** When that packet was captured, in seconds since the first. */
  readonly packetTime: number;
  /** The first and last period that it touches on the finding's track. */
  readonly period: number;
  readonly lastPeriod: number;
  /** Start of `period`, in seconds since the first packet. */
  readonly time: number;
  /** What was expected and what came, this time. */
  readonly message: string;
  /** The changes that would make the finding's track conformant here; none if the fault is not in the sequence. */
  readonly corrections: readonly Correction[];
}

export interface Finding {
  /** Index in `Analysis.findings`. */
  readonly id: number;
  /** Stays the same while the call goes on. */
  readonly key: string;
  /** Its call is still open, so it may grow or go. */
  readonly isProvisional: boolean;
  readonly rule: RuleId;
  readonly severity: Severity;
  readonly channel: Channel;
  /** Where it is drawn. For a cross rule, the downstream track. */
  readonly track: Track;
  readonly tap: Tap | 'cross';
  readonly direction: Direction;
  readonly blame: Blame;
  /** The first occurrence's message, and how often it happened. */
  readonly message: string;
  /** What the listener hears. */
  readonly heard: string;
  /** The known OsmoBTS behaviour that fits, if any. */
  readonly knownCause: string | null;
  readonly occurrences: readonly Occurrence[];
  /** What else it caused, which is therefore not reported by itself. */
  readonly consequences: readonly { rule: RuleId; tap: Tap | 'cross'; count: number; onOtherLeg: boolean }[];
  /** With its consequences. */
  readonly cost: Cost;
  /** Whose speech it cost. Not `direction` where a direction is missing, and so is drawn on the other. */
  readonly costDirection: Direction;
  /** The usual distance of mistimed SIDs, in periods. */
  readonly distance: number | null;
}

/** One call with its findings. A stream in a codec that is not judged is a call without channels. */
export interface JudgedCall {
  readonly channels: readonly Channel[];
  /** Worst first. */
  readonly findings: readonly Finding[];
  readonly streams: readonly Stream[];
  readonly startTime: number;
  readonly endTime: number;
  /** From the activation, if that was captured. */
  readonly firstPacket: number;
  readonly lastPacket: number;
}

/** RSL connects it, but no frame of it is in the capture. Nobody heard it, or its RTP took another way. */
export interface SpeechlessCall extends Pick<
  Channel,
  'subscriber' | 'sipParties' | 'requestTime' | 'ending' | 'bts' | 'gateway'
> {
  readonly from: number;
  readonly to: number;
}

export interface Analysis {
  /** In order of place, then of time; legs of one call are adjacent. */
  readonly channels: readonly Channel[];
  readonly tracks: readonly Track[];
  readonly streams: readonly Stream[];
  /** Worst first. */
  readonly findings: readonly Finding[];
  readonly speechlessCalls: readonly SpeechlessCall[];
  /** Costliest first. */
  readonly causes: readonly Cause[];
  readonly verdict: Verdict;
  /** Whole sentences about the capture as such. */
  readonly warnings: readonly string[];
  /** RSL packets that carry a cipher key, ascending. */
  readonly keyPackets: readonly number[];
  /** Those with an IMSI, a TMSI, an IMEI, a telephone number or a SIP user. Listed only where detail is kept. */
  readonly identityPackets: readonly number[];
  /** Seconds to add to each input's clock; null unless they differ enough to read the capture again. */
  readonly clockOffsets: readonly number[] | null;
  /** The air and the RTP of one call were too far apart in the capture to be judged together. */
  readonly hasSplitCall: boolean;
}

/** A run of periods that follows one of the scenarios. */
export interface Stretch {
  /** Such as `afs-ul-end-of-voice`. Where rate or direction is unknown, that part of the id is left out. */
  readonly scenario: string;
  /** Such as "End of voice". */
  readonly label: string;
  readonly period: number;
  readonly lastPeriod: number;
}
