import { PayloadOption } from '../../dissectors/amr/modes';
import { classicCodecOf } from '../../dissectors/classic/codecs';
import type { PayloadFormat, RtpPacket } from '../../dissectors/events';
import type { StreamOverride } from '../options';
import { AmrReading } from './amr-reading';
import { ClassicReading } from './classic-reading';
import { logPacket, type Reading } from './reading';
import type { Sessions } from './sessions';
import type { BlockPool } from './block-pool';
import { EXTENDED_AMR, isExtensionOf, isSameFormat } from './format-fit';
import { FormatProbe, showsFormat } from './format-probe';
import { RowFlag } from './frame-rows';
import { carriesNoSpeech } from './other-codecs';
import type { PacketCopier } from './packet-copier';
import { StreamRecording } from './stream-recording';

/** RFC 3550 appendix A.1: a larger jump is a restart, not loss. */
export const MAX_DROPOUT = 3000;
/** Keeps a restarted sequence clear of late packets from before it. */
export const RESTART_STEP = MAX_DROPOUT + 1;
/** Loss and reordering move a sequence number a little. In packets that are not RTP it moves at random. */
export const NEAR_STEP = 16;
/** Fewer packets in another codec are strays, and no change of codec. */
const FEWEST_OF_A_CODEC = 3;
/** Bounds the memory of a stream that keeps changing. */
const MOST_FORMAT_CHANGES = 200;

export interface RecordingHost {
  readonly pool: BlockPool;
  readonly copier: PacketCopier;
  readonly sessions: Pick<Sessions, 'formatOf'>;
  /** Opens the recording that takes a stream's packets from now on. Null if there is no room. */
  continueInOtherCodec(previous: RtpRecording, first: RtpPacket): RtpRecording | null;
}

function readingOf(format: PayloadFormat, isUnproven: boolean): Reading | null {
  if (format.packing !== null) return new AmrReading(format, isUnproven);
  const codec = classicCodecOf(format.codec);
  return codec ? new ClassicReading(format, codec) : null;
}

/** One stream while it keeps its codec: a track has one clock rate, so another codec gets a recording of its own. */
export class RtpRecording extends StreamRecording {
  private speechFormat: PayloadFormat | null = null;
  /** Packets that followed the highest sequence number closely, as a real stream's do. */
  private inStep = 0;
  private outOfStep = 0;
  private highestSequence = 0;
  private highestOnWire: number;
  private readonly probes = new Map<number, FormatProbe>();
  private readonly readings = new Map<number, Reading | null>();
  /** Saves the lookup while the payload type stays the same. */
  private currentType = -1;
  private currentReading: Reading | null = null;

  constructor(
    first: RtpPacket,
    override: StreamOverride,
    private readonly host: RecordingHost,
  ) {
    super('rtp', first.flow, first.ssrc, override, first, host.pool);
    this.highestOnWire = (first.sequence - 1) & 0xffff;
    this.payloadType = first.payloadType;
  }

  override get format(): PayloadFormat {
    return this.speechFormat ?? super.format;
  }

  /** Other UDP traffic passes for RTP by chance, but not twice in sequence. */
  get isConfirmed(): boolean {
    return this.inStep > 1;
  }

  add(packet: RtpPacket): void {
    this.offeredPackets++;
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

    const isUsual = packet.payloadType === this.currentType;
    if (isUsual && this.logIfRegular(packet, sequence, flags)) this.count(packet);
    else this.addUnusual(packet, sequence, flags);
  }

  finish(): void {
    if (this.isConfirmed) for (const probe of this.probes.values()) this.settle(probe);
  }

  get isStream(): boolean {
    if (!this.isConfirmed || this.log.length === 0) return false;
    // Payloads that fit a packing prove a stream, however often the capture repeats it.
    return this.format.packing !== null || (this.inStep > 2 && this.inStep > this.outOfStep);
  }

  private logIfRegular(packet: RtpPacket, sequence: number, flags: number): boolean {
    const reading = this.currentReading;
    if (reading !== null) return reading.logIfRegular(this.log, packet, sequence, flags);
    logPacket(this.log, packet, sequence, flags, null);
    return true;
  }

  /** A packet of another payload type, or one that is damaged or does not fit. It is held if its format is in doubt. */
  private addUnusual(packet: RtpPacket, sequence: number, flags: number): void {
    const { payloadType } = packet;
    let reading = this.readings.get(payloadType);
    if (reading && isExtensionOf(reading.format, packet)) reading = this.adopt(packet, EXTENDED_AMR);
    let probe = this.probes.get(payloadType);
    const staysInDoubt = reading?.isUnproven || (probe !== undefined && !showsFormat(packet));
    if (reading === undefined || staysInDoubt || reading?.isDoubtedBy(packet)) {
      this.probes.set(
        payloadType,
        (probe ??= new FormatProbe(payloadType, reading?.isUnproven === true, this.host.copier)),
      );
      if (payloadType === this.currentType) this.currentType = -1;
      probe.hold(packet, sequence, flags);
      if (probe.hasSeenEnough) this.settle(probe);
      return;
    }
    if (probe) this.release(probe, reading);
    if (reading && payloadType !== this.currentType) this.noteUse(packet, reading.format);
    this.currentType = payloadType;
    this.currentReading = reading;
    logPacket(this.log, packet, sequence, flags, reading);
    this.count(packet);
  }

  private settle(probe: FormatProbe): void {
    const [{ packet: first }] = probe.held;
    const signalled = this.host.sessions.formatOf(this, probe.payloadType);
    const known = this.readings.get(probe.payloadType);
    const format = probe.decide(signalled, this.override, known?.format);
    const isSpeech = !carriesNoSpeech(format) && (format.codec !== 'unknown' || probe.samplePackets > 0);
    const speech = this.speechFormat;

    if (speech === null || !isSpeech || format.codec === speech.codec) {
      if (speech === null && isSpeech) this.beginSpeech(first, format, signalled.format);
      const isUnproven = probe.fitsNoAmr || (known?.isUnproven === true && probe.isTooShortForChange);
      return this.release(probe, this.adopt(first, format, isUnproven));
    }
    const hasTakenOver = first.packet > this.lastPacket && probe.held.length >= FEWEST_OF_A_CODEC;
    const successor = hasTakenOver ? this.host.continueInOtherCodec(this, first) : null;
    if (successor === null) {
      // It gets no reading, so that it is looked at again if it goes on.
      if (!known) this.formats.set(probe.payloadType, this.formats.get(probe.payloadType) ?? format);
      return this.release(probe, known ?? null);
    }
    this.probes.delete(probe.payloadType);
    successor.inStep = this.inStep;
    successor.formats = this.formats;
    successor.beginSpeech(first, format, signalled.format);
    successor.adopt(first, format);
    for (const { packet } of probe.held) successor.add(packet);
  }

  private beginSpeech({ payloadType }: RtpPacket, format: PayloadFormat, signalled: PayloadFormat | null): void {
    this.payloadType = payloadType;
    this.speechFormat = format;
    this.signalledFormat = signalled;
  }

  /** Reads a payload type in a format from a packet on. */
  private adopt({ payloadType, packet }: RtpPacket, format: PayloadFormat, isUnproven = false): Reading | null {
    const earlier = this.formats.get(payloadType);
    if (earlier === undefined || !isSameFormat(earlier, format)) {
      const keepsHistory = earlier !== undefined && this.formatUses.length < MOST_FORMAT_CHANGES;
      this.formats.set(payloadType, keepsHistory ? { ...format, before: { packet, format: earlier } } : format);
    }
    const reading = readingOf(format, isUnproven);
    this.readings.set(payloadType, reading);
    return reading;
  }

  /** Logs the packets that a probe holds. */
  private release({ payloadType, held }: FormatProbe, reading: Reading | null): void {
    const { lastPacket, lastTime } = this;
    this.probes.delete(payloadType);
    if (reading) this.noteUse(held[0].packet, reading.format);
    if (lastPacket > held[0].packet.packet) this.isOrdered = false;
    for (const { packet, sequence, flags } of held) {
      logPacket(this.log, packet, sequence, flags, reading);
      this.count(packet);
    }
    if (lastPacket > this.lastPacket) Object.assign(this, { lastPacket, lastTime });
  }

  private noteUse({ packet, time, payloadType }: RtpPacket, format: PayloadFormat): void {
    const last = this.formatUses.at(-1);
    if (last?.payloadType === payloadType && isSameFormat(last.format, format, PayloadOption.Extended)) return;
    const isInOrder = last === undefined || last.packet < packet;
    if (isInOrder && this.formatUses.length < MOST_FORMAT_CHANGES)
      this.formatUses.push({ packet, time, payloadType, format });
  }
}
