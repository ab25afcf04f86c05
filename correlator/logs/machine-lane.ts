// The lines of OsmoBTS's downlink state machine. They show the edges of a pause, and no speech or full-rate update.
import type { DownlinkEvent, DownlinkState, LogReport, MachineStatement } from '../../dissectors/events';
import { FrameKind, LeadIn, PERIOD_SECONDS } from '../../dissectors/frame';
import { type Entry, LogLane } from './log-lane';
import { setLeadIn } from './phy-lane';
import type { MachineStep } from './track-log';

type Sent = readonly [kind: FrameKind, leadIn?: LeadIn];

/** What the BTS hands to its PHY when it enters a state. */
const SENT_ON_ENTRY: Partial<Record<DownlinkState, Sent>> = {
  'SID-FIRST (P1)': [FrameKind.SidFirst],
  'SID-UPDATE (AMR/HR)': [FrameKind.SidUpdate],
  'ONSET (SPEECH)': [FrameKind.Speech, LeadIn.Onset],
  'ONSET (FACCH)': [FrameKind.Facch, LeadIn.Onset],
  'SID-FIRST (Inh, SPEECH)': [FrameKind.Speech, LeadIn.SidFirstInh],
  'SID-FIRST (Inh, FACCH)': [FrameKind.Facch, LeadIn.SidFirstInh],
  'SID-UPDATE (Inh, SPEECH)': [FrameKind.Speech, LeadIn.SidUpdateInh],
  'SID-UPDATE (Inh, FACCH)': [FrameKind.Facch, LeadIn.SidUpdateInh],
};

function sentAt(from: DownlinkState, to: DownlinkState): Sent | undefined {
  if (to === 'SID-UPDATE (NoInh)' && from === 'SID-FIRST (P2)') return [FrameKind.SidFirstP2];
  if (to !== 'Voice') return SENT_ON_ENTRY[to];
  // The way through an ONSET or an inhibit has states of its own, so this line shows that neither was sent.
  if (from === 'SID-UPDATE (NoInh)' || from === 'SID-UPDATE (AMR/HR)') return [FrameKind.Speech, LeadIn.Absent];
  return from === 'FACCH' ? [FrameKind.Speech] : undefined;
}

export class MachineLane extends LogLane {
  /** The machine's lines have no frame number. They follow the line with which the PHY asks for a period's frame. */
  private reference: { readonly period: number; readonly time: number } | null = null;
  private hasFrameNumbers = true;
  private event: DownlinkEvent | null = null;
  private isFacchUnderWay = false;

  readyToSend({ frameNumber, time }: LogReport): void {
    if (frameNumber !== null && this.hasFrameNumbers) this.reference = { period: this.periodAt(frameNumber), time };
    this.isFacchUnderWay = false;
  }

  take(report: LogReport, statement: MachineStatement): void {
    if (statement.type === 'event') this.event = statement.event;
    if (statement.type === 'event' && statement.event === 'FACCH') this.isFacchUnderWay = true;
    const sent =
      statement.type === 'change' && !statement.isRefused ? sentAt(statement.state, statement.to) : undefined;
    const entry = this.entryAt(this.periodOf(report, sent !== undefined), report, 0);
    if (entry === null) return;
    const { track, log, index } = entry;
    const { packet, time: packetTime } = report;
    track.hasFrameNumbers = this.hasFrameNumbers;
    this.addStep(entry, packet, statement);
    if (statement.isRefused) log.errors.push({ period: track.periods[index], packet, packetTime, statement });
    if (!sent) return;
    const [kind, leadIn] = sent;
    track.kinds[index] = kind;
    track.packets[index] = packet;
    if (leadIn !== undefined) setLeadIn(entry, leadIn, packet);
  }

  private periodOf({ time }: LogReport, startsFrame: boolean): number {
    if (this.reference === null) {
      this.reference = { period: 0, time };
      this.hasFrameNumbers = false;
    }
    const elapsed = Math.round((time - this.reference.time) / PERIOD_SECONDS);
    // The PHY asks for a period's FACCH before it asks for its speech.
    const period = this.reference.period + Math.max(elapsed, Number(this.isFacchUnderWay && this.hasFrameNumbers));
    // Where the log's clock is coarse, each frame still gets a period of its own.
    const { track } = this;
    const isTaken = startsFrame && track !== null && track.kinds[track.length - 1] !== FrameKind.Unknown;
    return track === null ? period : Math.max(period, this.lastPeriod + Number(isTaken));
  }

  /** An event and what came of it make one step. */
  private addStep({ track, log: { steps }, index }: Entry, packet: number, statement: MachineStatement): void {
    const last = steps.at(-1);
    const isOutcome = statement.type === 'change' || statement.isRefused;
    const continues = isOutcome && last?.state === null && !last.isRefused && last.event === this.event;
    const step: MachineStep = {
      period: track.periods[index],
      packet,
      event: continues || statement.type === 'event' ? this.event : null,
      state: statement.type === 'change' ? statement.to : null,
      isRefused: statement.isRefused,
    };
    steps.splice(steps.length - Number(continues), 1, step);
  }
}
