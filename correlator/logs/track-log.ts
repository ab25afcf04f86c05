import type { DownlinkEvent, DownlinkState, LogDialect, MachineStatement, PhyStatement } from '../../dissectors/events';

/** What the downlink state machine was told, and where it went. Either line may be missing. */
export interface MachineStep {
  readonly period: number;
  readonly packet: number;
  readonly event: DownlinkEvent | null;
  readonly state: DownlinkState | null;
  readonly isRefused: boolean;
}

/** A line in which the BTS or its DSP says that something went wrong. */
export interface LoggedError {
  readonly period: number;
  readonly packet: number;
  readonly packetTime: number;
  readonly statement: MachineStatement | PhyStatement;
}

/** What a track from a log holds beside its frames. */
export class TrackLog {
  /** By the period of the frame that each announces. */
  readonly leadInPackets = new Map<number, number>();
  readonly steps: MachineStep[] = [];
  readonly errors: LoggedError[] = [];
  /** Payloads that could be read, and others: those of an ONSET, or of another codec. */
  readonly payloads = { read: 0, unread: 0 };

  constructor(readonly dialect: LogDialect) {}

  stepsIn(period: number): MachineStep[] {
    return this.steps.filter((step) => step.period === period);
  }

  /** The DSP's own account, which has a line for every frame and need have none for an idle period. */
  get isTrace(): boolean {
    return this.dialect === 'trace' || this.dialect === 'list';
  }
}
