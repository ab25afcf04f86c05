import type {
  ChannelMode,
  Cipher,
  Endpoint,
  Hopping,
  Lchan,
  MultiRate,
  Observed,
  RslLink,
} from '../../dissectors/events';
import { lowerBound } from '../column';
import type { Measurement } from '../model';
import { CallControl } from './call-control';
import { speechCodecOf } from './signalled-format';
import type { Stay } from './stay';
import { Stops } from './stops';

/** A BTS reports every 0.48 s. This leaves room for a few that the capture missed. */
const LONGEST_REPORT_PAUSE_SECONDS = 3;

/** When an lchan's control channels were seen in use, by RSL or GSMTAP. */
export class ControlTimes {
  readonly facch: number[] = [];
  readonly uplinkSacch: number[] = [];

  forgetBefore(time: number): void {
    for (const times of [this.facch, this.uplinkSacch]) times.splice(0, lowerBound(times, times.length, time));
  }
}

/** What holds from a time on. */
export interface CallSettings {
  readonly time: number;
  readonly mode: ChannelMode | null;
  readonly multiRate: MultiRate | null;
}

/** What signalling says of one call on one lchan, from activation to release. */
export class LchanCall {
  firstPacket: number;
  firstTime: number;
  /** Its latest message. */
  lastPacket: number;
  hasEnded = false;
  /** The packet that ended it. */
  endPacket = Infinity;
  /** -Infinity if the capture began after it. */
  activationTime = -Infinity;
  arfcn: number | null = null;
  hopping: Hopping | null = null;
  cipher: Cipher | null = null;
  isHandover = false;
  /** Oldest first; never empty. */
  readonly history: CallSettings[];
  /** Sent by the BSC and not yet acknowledged. */
  proposed: Omit<CallSettings, 'time'> | null = null;
  /** When the DTX state became unknown: mode modify, handover, a new RTP endpoint. */
  readonly edgeTimes: number[] = [];
  readonly control = new ControlTimes();
  measurements: Measurement[] = [];
  rslPackets: number[] = [];
  gateway: Endpoint | null = null;
  /** All that RSL has named for each end of the RTP, and the payload types that it has agreed. */
  readonly endpoints = { bts: [] as Endpoint[], gateway: [] as Endpoint[] };
  readonly payloadTypes = new Set<number>();
  /** The BTS's answer to a CRCX or MDCX was captured. */
  hasConnectAck = false;
  usesSrtp = false;
  /** When RSL's speech mode shuts a direction of RTP. */
  readonly stops = { uplink: new Stops(), downlink: new Stops() };
  readonly callControl = new CallControl();

  /** Without a `link`, the call is known from an assignment in GSMTAP. */
  constructor(
    readonly link: RslLink | null,
    readonly lchan: Lchan,
    first: Observed,
    readonly stay: Stay | null,
  ) {
    this.firstPacket = this.lastPacket = first.packet;
    this.firstTime = first.time;
    this.history = [{ time: first.time, mode: null, multiRate: null }];
  }

  get current(): CallSettings {
    return this.history[this.history.length - 1];
  }

  /** The settings at a time. Speech belongs to the first speech mode, even if it is seen a moment before it. */
  settingsAt(time: number): CallSettings {
    if (this.history.length === 1) return this.history[0];
    const speech = this.history.filter(({ mode }) => mode === null || speechCodecOf(mode) !== null);
    return speech.findLast((settings) => settings.time <= time) ?? speech[0] ?? this.current;
  }

  apply(time: number, mode: ChannelMode | null, multiRate: MultiRate | null): void {
    const { current } = this;
    if (current.mode === null && current.multiRate === null) this.history.pop();
    this.history.push({ time, mode: mode ?? current.mode, multiRate: multiRate ?? current.multiRate });
  }

  /** What it has recorded so far has been judged, and it goes on as another channel. */
  startAnew(packet: number, time: number): void {
    this.firstPacket = packet;
    this.firstTime = time;
    this.measurements = [];
    this.rslPackets = [];
    this.control.forgetBefore(Infinity);
    this.edgeTimes.length = 0;
  }

  /** The last of the unbroken measurement reports from a time on. A break may hide the release, and another call's start. */
  lastReportFrom(time: number): number | undefined {
    let last = time;
    for (const report of this.measurements) {
      if (report.time > last && report.time - last <= LONGEST_REPORT_PAUSE_SECONDS) last = report.time;
    }
    return this.measurements.length > 0 ? last : undefined;
  }

  /** The two use the same bursts. */
  overlaps({ timeslot, subchannel, rate }: Lchan): boolean {
    const own = this.lchan;
    return own.timeslot === timeslot && (own.rate !== rate || own.subchannel === subchannel);
  }
}
