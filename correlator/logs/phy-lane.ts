import type { LogReport, PhyStatement } from '../../dissectors/events';
import { FrameKind, LeadIn } from '../../dissectors/frame';
import { fillFromPayload } from '../air/voice-payload';
import { isSignalling } from '../kinds';
import { EntryFlag } from '../track';
import { type Entry, LogLane } from './log-lane';

/** A frame takes two periods on the air, so the PHY has it two periods after its start. */
const RECEIVING_PERIODS = 2;
/** As on the air, where 6 wrong bits of a burst's 114 count as a weak link. */
const WEAK_BIT_ERROR_RATE = 0.05;
/** The first half of the byte is a mode or 15. In the older codecs it is a signature: 12 or 13. */
const isModeRequest = (byte: number): boolean => (byte & 0x8f) === 0 || byte === 0xf0;

/** Builds a track from what a PHY says of each period. A name goes before a payload, and a payload before nothing. */
export class PhyLane extends LogLane {
  private namedPeriod = NaN;
  /** Where a frame must start, by the line before. */
  private announcedPeriod = NaN;

  take(report: LogReport, statement: PhyStatement): void {
    if (report.frameNumber === null) return;
    const period = this.periodAt(report.frameNumber) - report.periodsLate;
    // osmo-bts-trx gives the empty period before an announced frame that frame's number.
    if (statement.type === 'empty' && (this.track === null || period === this.announcedPeriod)) return;
    const entry = this.entryAt(period, report, ageOf(report));
    if (entry === null) return;

    if (statement.type === 'empty') markEmpty(entry);
    else if (statement.type === 'lead-in') this.announce(entry, period, report, statement.leadIn);
    else if (statement.type === 'payload') this.fill(entry, period, report, statement.payload);
    else if (statement.type === 'frame') this.name(entry, period, report, statement.kind);
    if (statement.type === 'unsplit-sid' || (statement.type === 'lead-in' && statement.isInserted)) {
      const { packet, time: packetTime } = report;
      entry.log.errors.push({ period: entry.track.periods[entry.index], packet, packetTime, statement });
    }
  }

  private announce(before: Entry, period: number, report: LogReport, leadIn: LeadIn): void {
    markEmpty(before);
    this.announcedPeriod = period + 1;
    const entry = leadIn === LeadIn.None ? null : this.entryAt(period + 1, report, ageOf(report) - 1);
    if (entry) setLeadIn(entry, leadIn, report.packet);
  }

  private name(entry: Entry, period: number, report: LogReport, kind: FrameKind): void {
    entry.track.kinds[entry.index] = kind;
    this.namedPeriod = period;
    this.noteFrame(entry, period, report);
  }

  private fill(entry: Entry, period: number, report: LogReport, payload: Uint8Array): void {
    const { track, log, index } = entry;
    const named = period === this.namedPeriod ? track.kinds[index] : null;
    if (!isModeRequest(payload[0]) || !fillFromPayload(track, index, payload, 0, payload.length)) {
      log.payloads.unread++;
      return;
    }
    log.payloads.read++;
    if (named === null) this.noteFrame(entry, period, report);
    else track.kinds[index] = named;
  }

  private noteFrame(entry: Entry, period: number, { packet, time, bitErrorRate, dialect }: LogReport): void {
    const { track, log, index } = entry;
    track.packets[index] = packet;
    track.lateness[index] = time - track.timeOf(index);
    if (bitErrorRate === 0) track.flags[index] |= EntryFlag.Flawless;
    if ((bitErrorRate ?? 0) >= WEAK_BIT_ERROR_RATE) track.flags[index] |= EntryFlag.Weak;

    // A DSP may give an ONSET the frame number of the frame that it announces.
    const isTalk = track.kinds[index] === FrameKind.Speech || isSignalling(track.kinds[index]);
    if (!isTalk || dialect === 'trx' || period + 1 !== this.announcedPeriod || index + 2 !== track.length) return;
    const announced = track.periods[index + 1];
    setLeadIn(entry, track.leadInOf(index + 1), log.leadInPackets.get(announced) ?? packet);
    log.leadInPackets.delete(announced);
    track.length--;
    this.lastPeriod--;
    this.announcedPeriod = NaN;
  }
}

function ageOf({ uplink, periodsLate }: LogReport): number {
  return uplink ? Math.max(RECEIVING_PERIODS, periodsLate + 1) : 0;
}

function markEmpty({ track, index }: Entry): void {
  if (track.kinds[index] === FrameKind.Unknown) track.kinds[index] = FrameKind.Idle;
}

export function setLeadIn({ track, log, index }: Entry, leadIn: LeadIn, packet: number): void {
  track.flags[index] = (track.flags[index] & ~EntryFlag.LeadInMask) | leadIn;
  log.leadInPackets.set(track.periods[index], packet);
}
