import { type Codec, type DtxSchedule, isGsmCodec } from '../../../dissectors/codec';
import { FrameKind, LeadIn, type Rate } from '../../../dissectors/frame';
import { codecOf } from '../../../dissectors/known-codecs';
import { Reception } from '../../../dissectors/um/reception';
import type { ChannelContext } from '../../channels/context';
import { isSignalling } from '../../kinds';
import type { Track } from '../../track';
import { hasFacchEvidence } from '../facch-evidence';
import type { Hit } from '../../catalog/hit';
import { UpdateGrid } from './update-grid';

/** Just after a handover a mobile may send updates at any rate. */
const HANDOVER_PERIODS = 25;
/**
 * It then owes the new cell so many extra updates (TS 26.093 A.5.1.1). The reference encoder's `sid_sync` pays them in
 * the next pause, however late that is.
 */
const HANDOVER_UPDATES = 12;

/** SIP sets the stream up, and neither RSL nor MGCP, nor the user, ties it to a GSM network. */
function isSipOnly({ channel, rtp }: ChannelContext, track: Track): boolean {
  const recordings = rtp.get(track)?.recordings;
  if (!recordings || channel.timeslot !== null) return false;
  return recordings.every(({ session, senderRole, gatewayLegs, override }) => {
    const isMgcp = senderRole !== null || gatewayLegs.destination !== null;
    return session.isOfferedInSip && !isMgcp && override.direction === undefined;
  });
}

/** One pass of the state machine over a track: what its tap can see, and what came before. */
export class Walk {
  readonly hits: Hit[] = [];
  readonly rate: Rate | null;
  /** Only the air shows FACCH and the halves of a period. */
  readonly isAir: boolean;
  readonly seesOnset: boolean;
  /** Elsewhere there is no FACCH and no half rate. */
  readonly isGsm: boolean;
  /** Osmux has no timestamps to count periods by. */
  readonly isTimed: boolean;
  readonly codec: Codec;
  readonly schedule: DtxSchedule;
  readonly grid: UpdateGrid;
  /** The entry of the previous frame. */
  previous = -1;
  /** The talk so far is nothing but signalling that broke a silence. */
  isSignallingInSilence = false;
  /** A RATSCCH may swap the in-band phase. */
  hasSeenRatscch = false;
  /** Worked out when first needed. */
  lacksEveryUpdate: boolean | null = null;
  /** Extra updates that a handover may yet explain. */
  owedUpdates = 0;
  private lenientUntil = -Infinity;

  constructor(
    readonly context: ChannelContext,
    readonly track: Track,
  ) {
    this.rate = context.channel.rate;
    this.isAir = track.tap === 'air';
    this.codec = codecOf(track.codec);
    this.schedule = this.codec.dtx;
    this.grid = new UpdateGrid(this.schedule);
    this.isGsm = isGsmCodec(this.codec) && !isSipOnly(context, track);
    this.isTimed = context.rtp.get(track)?.isOsmux !== true;
    this.seesOnset = this.isAir || (track.tap === 'phy' && track.census.hasLeadIn((leadIn) => leadIn === LeadIn.Onset));
  }

  get previousKind(): FrameKind {
    return this.track.kinds[this.previous];
  }

  get previousPeriod(): number {
    return this.track.periods[this.previous];
  }

  /** Periods without a frame between the previous frame and an entry. */
  gapBefore(index: number): number {
    const length = this.previousKind === FrameKind.Facch && this.rate === 'half' ? 2 : 1;
    return Math.max(0, this.track.periods[index] - this.previousPeriod - length);
  }

  get mayHideFacch(): boolean {
    const showsFacch = this.isAir || (this.track.log !== null && this.track.direction !== 'uplink');
    return !showsFacch && this.isGsm;
  }

  /** A SID may come in two parts, and an inhibit may cancel it. */
  get mayBeHalfRate(): boolean {
    return this.isGsm && this.schedule.hasOnset && this.rate !== 'full';
  }

  isReceivedCleanly(index: number): boolean {
    return this.context.radio.get(this.track)?.recording.reception.at(index) === Reception.Clean;
  }

  /** Signalling shows a FACCH that this tap cannot see, between the previous frame and an entry. */
  hidesFacchBefore(index: number): boolean {
    return !this.isAir && hasFacchEvidence(this.context, this.track, this.previousPeriod, this.track.periods[index]);
  }

  isCadenceJudged(index: number): boolean {
    return this.isCadenceJudgedBetween(this.previousPeriod, this.track.periods[index]);
  }

  isCadenceJudgedBetween(from: number, to: number): boolean {
    const hidesFacch = !this.isAir && hasFacchEvidence(this.context, this.track, from, to);
    return this.isTimed && from > this.lenientUntil && !hidesFacch;
  }

  passEdge(index: number): void {
    const { call } = this.context;
    const isHandover = index > 0 || call?.isHandover === true;
    if (isHandover) this.lenientUntil = this.track.periods[index] + HANDOVER_PERIODS;
    // Only the activation tells a new call from one that was handed over.
    if (isHandover || !call || call.activationTime === -Infinity) this.owedUpdates = HANDOVER_UPDATES;
  }

  step(index: number, wasSilent: boolean): void {
    const kind = this.track.kinds[index];
    this.isSignallingInSilence = isSignalling(kind) && (wasSilent || this.isSignallingInSilence);
    this.hasSeenRatscch ||= kind === FrameKind.Ratscch;
    this.previous = index;
  }

  report(hit: Omit<Hit, 'track'>): void {
    this.hits.push({ track: this.track, since: this.previousPeriod, ...hit });
  }
}
