// What `analyze --json` and `watch --json` print, and the library gives. Scripts rely on these names: add to them, but
// change none. This file imports nothing, so that no change inside the engine can alter them unseen.

export const REPORT_SCHEMA = 1;

export type Severity = 'error' | 'warning' | 'info';
export type Tap = 'air' | 'phy' | 'rtp';
export type Direction = 'uplink' | 'downlink' | 'unknown';
export type Blame =
  | 'ms'
  | 'bts'
  | 'mgw'
  | 'transport'
  | 'radio'
  | 'capture'
  | 'ms-radio-or-bts'
  | 'radio-or-bts'
  | 'sender'
  | 'sender-or-transport';

export interface Verdict {
  /** The worst severity among the findings; null if there are none. */
  readonly severity: Severity | null;
  readonly text: string;
  /** Some speech could not be judged, or the profile hides a fault. It is then no all-clear, whatever the severity. */
  readonly partial: boolean;
}

/** Seconds of speech that a listener did not get as they were spoken. */
export interface CostReport {
  readonly lost: number;
  readonly clipped: number;
  readonly concealed: number;
}

export interface CaptureReport {
  readonly packets: number;
  /** An input is cut off or corrupt part-way. */
  readonly truncated: boolean;
  /** When the first packet was captured, in ISO 8601; null if the file has no clock. Other times count from it. */
  readonly start: string | null;
  readonly duration: number;
  readonly files: readonly { name: string; format: string; size: number | null; packets: number }[];
  /** Packets by their highest protocol, most first. */
  readonly protocols: readonly { protocol: string; packets: number }[];
}

/** One RTP stream or Osmux circuit. */
export interface StreamReport {
  /** For Osmux, the circuit id. */
  readonly ssrc: number;
  readonly source: string;
  readonly destination: string;
  readonly transport: 'rtp' | 'osmux';
  readonly payloadType: number;
  readonly codec: string;
  readonly packing: string | null;
  /** Every captured copy. */
  readonly packets: number;
  readonly duplicates: number;
  readonly lost: number;
  readonly markers: number;
  /** Frames by kind; null for a codec that is not judged. */
  readonly counts: Record<string, number> | null;
  readonly firstPacket: number;
  readonly lastPacket: number;
  readonly channel: string | null;
}

export interface TrackReport {
  readonly tap: Tap;
  readonly direction: Direction;
  readonly ssrc: number | null;
  /** The address that its RTP comes from. */
  readonly sender: string | null;
  readonly codec: string;
  readonly start: number;
  readonly end: number;
  /** Frames by kind, such as `speech` and `sid_update`. Kinds that did not occur are left out. */
  readonly counts: Record<string, number>;
}

/** Digits as signalled; null where the capture does not tell. */
export interface SubscriberReport {
  readonly imsi: string | null;
  readonly tmsi: string | null;
  /** The IMEI or the IMEISV. */
  readonly imei: string | null;
  /** The other party's. */
  readonly number: string | null;
}

export interface ChannelReport {
  /** Such as `trx0-ts2.0#1` or `rtp#3`. */
  readonly id: string;
  readonly label: string;
  readonly place: string;
  /** Addresses; null where unknown. */
  readonly bts: string | null;
  readonly gateway: string | null;
  /** `site/bts` of the BTS's unit id. */
  readonly unit: string | null;
  readonly arfcn: number | null;
  readonly trx: number | null;
  readonly timeslot: number | null;
  readonly subchannel: number | null;
  readonly rate: 'full' | 'half' | null;
  /** Equal for the channels of one call. */
  readonly call: number;
  readonly subscriber: SubscriberReport | null;
  /** The users in From and To, for a call that SIP set up. */
  readonly sipParties: { readonly from: string; readonly to: string } | null;
  /** `handover` is any move to another lchan. Null if the capture does not show the end. */
  readonly ending: 'normal' | 'handover' | 'dropped' | null;
  /** Bit rates in kbit/s, as in a profile. */
  readonly codecSet: readonly number[];
  readonly codecSetInferred: boolean;
  /** What RSL allows; null without RSL. */
  readonly dtxAllowed: { uplink: boolean; downlink: boolean } | null;
  /** What the cell's system information says of uplink DTX; null if that is not in the capture. */
  readonly cellDtx: 'may' | 'shall' | 'shall-not' | null;
  /** Such as `A5/3`; never the key. */
  readonly cipher: string | null;
  readonly verdict: Verdict;
  readonly notes: readonly string[];
  readonly tracks: readonly TrackReport[];
}

export interface FindingReport {
  /** From 1; what `export --finding` takes. */
  readonly number: number;
  /** Such as `onset-missing`. */
  readonly rule: string;
  readonly title: string;
  readonly severity: Severity;
  /** The channel's `id`. */
  readonly channel: string;
  readonly tap: Tap | 'cross';
  readonly direction: Direction;
  readonly blame: Blame;
  readonly message: string;
  /** What the listener hears. */
  readonly heard: string;
  readonly knownCause: string | null;
  readonly authority: string;
  /** What else it caused, which is therefore not reported by itself. */
  readonly consequences: readonly { rule: string; tap: Tap | 'cross'; count: number; onOtherLeg: boolean }[];
  /** The packet nearest to each occurrence, and when that packet was captured. */
  readonly packets: readonly number[];
  readonly times: readonly number[];
  /** When each occurrence began. */
  readonly starts: readonly number[];
  /** The address that its track's RTP comes from. */
  readonly sender: string | null;
  /** `direction` is whose speech it cost. */
  readonly cost: CostReport & { readonly direction: Direction };
  /** The usual distance of mistimed SIDs, in periods of 20 ms. */
  readonly distance: number | null;
}

/** Channels that could have had a fault, and how many of them have it. */
export interface TallyReport {
  readonly affected: number;
  readonly channels: number;
}

/** The findings that one culprit explains, across calls. */
export interface CauseReport {
  /** From 1. */
  readonly number: number;
  readonly rule: string;
  readonly severity: Severity;
  /** `handset` is a model and `mobile` one phone. `host` sends RTP that no signalling explains. */
  readonly scope: 'bts' | 'trx' | 'timeslot' | 'handset' | 'mobile' | 'gateway' | 'host' | 'call' | 'all';
  /** An address, `192.0.2.11 TRX 1`, `192.0.2.11 TRX 1 TS 3` or a TAC. A call's number for `call` and `mobile`. */
  readonly key: string | null;
  /** The scope for people, such as "Gateway 192.0.2.21". */
  readonly subject: string;
  /** What goes wrong, as a clause. */
  readonly symptom: string;
  readonly blame: Blame;
  readonly message: string;
  /** Why less is claimed than the counts suggest. */
  readonly doubt: string | null;
  /** What to check or change. */
  readonly next: string;
  readonly inside: TallyReport;
  readonly outside: TallyReport;
  readonly cost: CostReport;
  /** Their `number`s. Every warning and error is in exactly one cause. */
  readonly findings: readonly number[];
  readonly calls: readonly number[];
}

/** One conversation, across its handovers and legs. */
export interface CallReport {
  /** The `call` of its channels. */
  readonly call: number;
  /** From the request for the call, if that was captured. */
  readonly start: number;
  readonly end: number;
  /** `start` in ISO 8601; null if the capture has no clock. */
  readonly at: string | null;
  /** Two, if both mobiles are on this site. */
  readonly subscribers: readonly SubscriberReport[];
  readonly sipParties: ChannelReport['sipParties'];
  /** Their ids, in order of time. None if no speech of the call is in the capture: it is then not judged. */
  readonly channels: readonly string[];
  /** Those of its BTSs and gateways. */
  readonly addresses: readonly string[];
  /** `handover` if it left the capture for another cell. */
  readonly ending: ChannelReport['ending'];
  /** It has no channel, or the verdict of one is `partial`. */
  readonly partial: boolean;
  /** The worst among its channels' verdicts. */
  readonly severity: Severity | null;
  /** For each direction that it has, or should have had. */
  readonly cost: { readonly [Way in Direction]?: CostReport };
  /** Their `number`s. */
  readonly causes: readonly number[];
}

/** Plain data, without cipher keys. */
export interface Report {
  readonly schema: typeof REPORT_SCHEMA;
  readonly capture: CaptureReport;
  readonly verdict: Verdict;
  readonly warnings: readonly string[];
  /** Warnings and errors first, and among them the costliest. */
  readonly causes: readonly CauseReport[];
  /** Costliest first. */
  readonly calls: readonly CallReport[];
  readonly streams: readonly StreamReport[];
  readonly channels: readonly ChannelReport[];
  /** Worst first. */
  readonly findings: readonly FindingReport[];
}

export interface IncidenceReport extends TallyReport {
  /** Occurrences in a minute of the channels that could have had it. */
  readonly perMinute: number;
}

/** In the words of the later capture, if that has it. */
export interface ComparedCauseReport extends Omit<CauseReport, 'number' | 'findings' | 'calls' | 'inside' | 'outside'> {
  readonly change: 'new' | 'worse' | 'same' | 'better' | 'gone';
  /** False where only one capture has the fault, but the calls are too few to rule chance out. It is then `same`. */
  readonly conclusive: boolean;
  readonly before: IncidenceReport;
  readonly after: IncidenceReport;
}

/** What `compare --json` prints. */
export interface Comparison {
  readonly schema: typeof REPORT_SCHEMA;
  readonly before: ComparedCapture;
  readonly after: ComparedCapture;
  /** Worst change first. */
  readonly causes: readonly ComparedCauseReport[];
}

export interface ComparedCapture extends Pick<Report, 'capture' | 'verdict'> {
  readonly calls: number;
}

/** A finding during a watch. Its number and its channel's id are settled only in the report. */
export interface LiveFinding extends Omit<FindingReport, 'number' | 'channel'>, Pick<ChannelReport, 'label' | 'place'> {
  /** From 1, and the same in every event about this finding. */
  readonly id: number;
  /** When its first evidence was captured, in ISO 8601; null if the capture has no clock. */
  readonly at: string | null;
}

interface EventOf<Name extends string> {
  readonly schema: typeof REPORT_SCHEMA;
  readonly event: Name;
}

/** A new finding. It comes again, under the same `id`, if its severity or blame changes. */
export interface FindingEvent extends EventOf<'finding'>, LiveFinding {
  /** Its call goes on, so it may still be withdrawn. */
  readonly provisional: boolean;
}

/** Later packets have explained a provisional finding. */
export interface WithdrawnEvent extends EventOf<'withdrawn'>, Pick<LiveFinding, 'id' | 'rule' | 'label' | 'place'> {}

/** A call has ended, and this is its final result. */
export interface CallEvent extends EventOf<'call'> {
  /** When it ended, in ISO 8601; null if the capture has no clock. */
  readonly at: string | null;
  readonly start: number;
  readonly end: number;
  /** The worst among its findings. */
  readonly severity: Severity | null;
  readonly channels: readonly Omit<ChannelReport, 'id' | 'call'>[];
  readonly findings: readonly LiveFinding[];
}

/** The faulty call of the event before has been saved. */
export interface SavedEvent extends EventOf<'saved'> {
  readonly path: string;
  /** The file holds cipher keys, also of other calls of that time. */
  readonly holdsKeys: boolean;
  /** It holds IMSIs, TMSIs, IMEIs or telephone numbers, also of other calls of that time. */
  readonly holdsIdentities: boolean;
  /** False if the call's start was no longer kept. */
  readonly complete: boolean;
}

/** Something about the capture that does not end it. */
export interface WarningEvent extends EventOf<'warning'> {
  readonly message: string;
}

/** Always the last. */
export interface ReportEvent extends EventOf<'report'> {
  readonly report: Report;
}

export type WatchEvent = FindingEvent | WithdrawnEvent | CallEvent | SavedEvent | WarningEvent | ReportEvent;
