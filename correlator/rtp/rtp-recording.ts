import { traitsOf } from '../../dissectors/amr/modes';
import type { OfferedFormat, RtpPacket } from '../../dissectors/events';
import type { StreamOverride } from '../options';
import type { BlockPool } from './block-pool';
import { FormatProbe } from './format-probe';
import { RowFlag } from './frame-rows';
import { AmrReading, logPayload } from './log-payload';
import { StreamRecording } from './stream-recording';

/** RFC 3550 appendix A.1: a larger jump is a restart, not loss. */
const MAX_DROPOUT = 3000;
/** Keeps a restarted sequence clear of late packets from before it. */
const RESTART_STEP = MAX_DROPOUT + 1;
const NEAR_STEP = 16;

export class RtpRecording extends StreamRecording {
  /** Packets that followed the highest sequence number closely, as a real stream's do. */
  private inStep = 0;
  private outOfStep = 0;
  private highestSequence = 0;
  private highestOnWire: number;
  private readonly probes = new Map<number, FormatProbe>();
  private readonly readings = new Map<number, AmrReading | null>();
  /** Saves the lookup while the payload type stays the same. */
  private currentType = -1;
  private currentReading: AmrReading | null = null;

  constructor(
    first: RtpPacket,
    override: StreamOverride,
    pool: BlockPool,
    private readonly offerFor: (payloadType: number) => OfferedFormat | undefined,
  ) {
    super('rtp', first.flow, first.ssrc, override, first, pool);
    this.highestOnWire = (first.sequence - 1) & 0xffff;
    this.payloadType = first.payloadType;
  }

  /** Other UDP traffic passes for RTP by chance, but not twice in sequence. */
  get isConfirmed(): boolean {
    return this.inStep > 1;
  }

  add(packet: RtpPacket): void {
    this.count(packet);
    let flags = packet.marker ? RowFlag.Marker : 0;
    let step = ((packet.sequence - this.highestOnWire) << 16) >> 16;
    if (step > 0 && step <= NEAR_STEP) this.inStep++;
    else if (Math.abs(step) > NEAR_STEP) this.outOfStep++;
    if (Math.abs(step) > MAX_DROPOUT) {
      step = RESTART_STEP;
      flags |= RowFlag.Restart;
    }

    const sequence = this.highestSequence + step;
    if (step > 0) {
      this.highestSequence = sequence;
      this.highestOnWire = packet.sequence;
    } else {
      this.isOrdered = false;
    }

    if (packet.payloadType === this.currentType) logPayload(this.log, packet, sequence, flags, this.currentReading);
    else this.addOtherType(packet, sequence, flags);
  }

  finish(): boolean {
    if (!this.isConfirmed) return false;
    for (const probe of this.probes.values()) this.settle(probe);
    // Payloads that fit AMR prove a stream, however often the capture repeats it.
    return this.format.packing !== null || (this.inStep > 2 && this.inStep > this.outOfStep);
  }

  private addOtherType(packet: RtpPacket, sequence: number, flags: number): void {
    const { payloadType } = packet;
    const reading = this.readings.get(payloadType);
    if (reading !== undefined) {
      this.currentType = payloadType;
      this.currentReading = reading;
      logPayload(this.log, packet, sequence, flags, reading);
      return;
    }
    const probe = this.probes.get(payloadType) ?? new FormatProbe(payloadType);
    this.probes.set(payloadType, probe);
    probe.hold(packet, sequence, flags);
    if (probe.hasSeenEnough) this.settle(probe);
  }

  private settle(probe: FormatProbe): void {
    const { payloadType } = probe;
    const offer = this.offerFor(payloadType);
    const format = probe.decide(offer, this.override);
    const main = this.formats.get(this.payloadType);
    const isBetter = main?.packing === null && (format.packing !== null || main.codec === 'telephone-event');
    if (main === undefined || isBetter) {
      this.payloadType = payloadType;
      this.offer = offer;
    }
    this.formats.set(payloadType, format);

    // One track has one clock rate, so a second AMR codec in the stream counts as foreign.
    const isMainCodec = format.packing !== null && format.codec === this.format.codec;
    const reading = isMainCodec ? new AmrReading(traitsOf(format.codec), format.packing === 'octet-aligned') : null;
    this.readings.set(payloadType, reading);
    this.probes.delete(payloadType);
    if (this.log.length > 0) this.isOrdered = false;
    for (const { packet, flags } of probe.held) logPayload(this.log, packet, packet.sequence, flags, reading);
  }
}
