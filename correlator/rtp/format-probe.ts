import type { AmrFormat, PayloadFormat, RtpPacket } from '../../dissectors/events';
import { isJudged } from '../../dissectors/known-codecs';
import type { StreamOverride } from '../options';
import type { SignalledFormat } from '../signalling/signalled-format';
import { ENCRYPTED, EXTENDED_AMR, Fit, fitOf, isSameFormat, PLAIN_FORMATS } from './format-fit';
import type { PacketCopier } from './packet-copier';
import { contradicts, hasSignature, nameOfOtherCodec } from './other-codecs';

/** RFC 3551 assigns the types below it. */
const FIRST_DYNAMIC_PAYLOAD_TYPE = 35;
/** NO_DATA, empty payloads and keep-alives fit every format. */
const SHORTEST_SAMPLE_BYTES = 3;
/** So many let the shares below tell a format from chance, even on a damaged stream. */
const ENOUGH_SAMPLES = 40;
/** So many perfect fits in one format alone are no chance, and end the probe early. */
const PLAIN_PACKETS = 6;
/** Ten seconds: bounds the memory for a stream that sends only NO_DATA. */
const MOST_HELD_PACKETS = 500;
/** Frames that lack their CMR can parse every second time by chance, half of those with Q=1. */
const SHARE_THAT_MUST_FIT = 0.8;
const MOST = 0.5;
/** Frames of GSM-HR are as long as AMR's 4.75 and 5.15, and up to half of them parse as such by chance. */
const NEARLY_ALL = 0.9;

const UNKNOWN: PayloadFormat = { codec: 'unknown', packing: null };

interface Weighed {
  readonly format: AmrFormat;
  readonly score: number;
  /** Shares of the samples: those that parse, and of them those with zero padding and those with Q=1. */
  readonly fitting: number;
  readonly clean: number;
  readonly good: number;
}

export function showsFormat({ start, end }: RtpPacket): boolean {
  return end - start >= SHORTEST_SAMPLE_BYTES;
}

/** Holds packets of one payload type of a stream until their format can be told: the first, and any that do not fit. */
export class FormatProbe {
  /** Copies, each with its unwrapped sequence number. */
  readonly held: { packet: RtpPacket; sequence: number; flags: number }[] = [];
  /** After `decide`: if that gave an AMR format, it is only what the payloads should have been. */
  fitsNoAmr = false;
  private readonly samples: RtpPacket[] = [];
  /** The only format that the first packets all fit perfectly, which spares waiting for more. */
  private plainFormat: AmrFormat | null = null;

  /** `isWary` after packets that fitted nothing: like frames of speech come in runs, and so do those that parse by chance. */
  constructor(
    readonly payloadType: number,
    private readonly isWary: boolean,
    private readonly copier: PacketCopier,
  ) {}

  hold(packet: RtpPacket, sequence: number, flags: number): void {
    const copy = this.copier.copy(packet);
    this.held.push({ packet: copy, sequence, flags });
    if (!showsFormat(copy) || this.payloadType < FIRST_DYNAMIC_PAYLOAD_TYPE) return;
    if (this.samples.push(copy) !== PLAIN_PACKETS || this.isWary) return;
    const perfect = PLAIN_FORMATS.filter((format) => this.samples.every((held) => fitOf(held, format) === Fit.Perfect));
    if (perfect.length === 1) this.plainFormat = perfect[0];
  }

  get samplePackets(): number {
    return this.samples.length;
  }

  get isTooShortForChange(): boolean {
    return this.samples.length < PLAIN_PACKETS;
  }

  get hasSeenEnough(): boolean {
    if (this.payloadType < FIRST_DYNAMIC_PAYLOAD_TYPE) return this.held.length > 2;
    return this.plainFormat !== null || this.samples.length >= ENOUGH_SAMPLES || this.held.length >= MOST_HELD_PACKETS;
  }

  /**
   * The user's override binds, and payloads that are plainly AMR are AMR. Else signalling decides, and without it the
   * look of the payloads. `current` is the format that these packets did not fit.
   */
  decide(
    { format: signalled, encryption }: SignalledFormat,
    override: StreamOverride,
    current?: PayloadFormat,
  ): PayloadFormat {
    if (current && this.isTooShortForChange) return current;
    const isForced = override.codec !== undefined || override.packing !== undefined;
    const signalledAmr = signalled?.packing ? signalled : null;
    if (this.plainFormat && !isForced && !signalledAmr?.options) return this.plainFormat;
    const other = nameOfOtherCodec(this.payloadType, this.samples);
    if (this.payloadType < FIRST_DYNAMIC_PAYLOAD_TYPE || other === 'telephone-event') {
      const named: PayloadFormat = { codec: other ?? 'unknown', packing: null };
      if (encryption === 'required') return ENCRYPTED;
      if (
        !contradicts(
          named,
          this.held.map(({ packet }) => packet),
        )
      )
        return named;
      if (encryption === 'optional') return ENCRYPTED;
      return signalled ? named : UNKNOWN;
    }

    // Where SDP adds an option, it leads: robust sorting shows in no length.
    const [best] = [...(signalledAmr?.options ? [signalledAmr] : []), ...PLAIN_FORMATS, EXTENDED_AMR]
      .filter(({ codec, packing }) => codec === (override.codec ?? codec) && packing === (override.packing ?? packing))
      .map((format) => this.weigh(format, signalled))
      .sort((first, second) => second.score - first.score);
    const rival = signalled === null ? other : signalled.packing === null && signalled.codec;
    const fits = this.isWary ? best.good >= NEARLY_ALL : best.fitting >= SHARE_THAT_MUST_FIT || best.good > MOST;
    if (isForced || (rival ? outweighsOtherCodec(best) : fits)) return best.format;
    this.fitsNoAmr = this.samples.length > 0;
    const shown: PayloadFormat | null = other === null ? null : { codec: other, packing: null };
    if (shown && hasSignature(shown) && !signalledAmr && encryption !== 'required') return shown;
    if (encryption !== 'none' && this.samples.length > 0) return ENCRYPTED;
    if (other === 'Iu-UP') return { codec: other, packing: null };
    if (signalledAmr) return current ?? signalledAmr;
    // A length alone is too little to end a stream on.
    if (current && signalled === null && shown && isJudged(shown)) return current;
    return signalled ?? shown ?? current ?? UNKNOWN;
  }

  private weigh(format: AmrFormat, signalled: PayloadFormat | null): Weighed {
    const fits = this.samples.map((packet) => fitOf(packet, format));
    const shareOf = (traits: Fit): number =>
      fits.filter((fit) => (fit & traits) === traits).length / Math.max(1, fits.length);
    const [fitting, clean, good] = [Fit.Parses, Fit.Clean, Fit.Good].map(shareOf);
    // Signalling only breaks a tie.
    const bonus = signalled !== null && isSameFormat(signalled, format) ? 0.5 / Math.max(1, fits.length) : 0;
    return { format, fitting, clean, good, score: fitting + clean + 2 * good + bonus };
  }
}

/** An octet-aligned header is long enough to prove itself. A bandwidth-efficient one needs its padding too. */
function outweighsOtherCodec({ format, fitting, clean }: Weighed): boolean {
  const isProven = format.packing === 'octet-aligned' && fitting >= NEARLY_ALL;
  return isProven || clean > MOST;
}
