import { type AmrCodec, FRAME_TYPE_NO_DATA, type Packing, traitsOf } from '../../dissectors/amr/modes';
import { AmrPayload, PayloadFault } from '../../dissectors/amr/payload';
import type { OfferedFormat, PayloadFormat, RtpPacket } from '../../dissectors/events';
import { RtpHeader } from '../../dissectors/rtp';
import type { StreamOverride } from '../options';
import { nameOfOtherCodec } from './other-codecs';

export interface AmrFormat {
  readonly codec: AmrCodec;
  readonly packing: Packing;
}

/** Likeliest on A-bis first, which settles a tie. */
const AMR_FORMATS: readonly AmrFormat[] = [
  { codec: 'AMR', packing: 'octet-aligned' },
  { codec: 'AMR', packing: 'bandwidth-efficient' },
  { codec: 'AMR-WB', packing: 'octet-aligned' },
  { codec: 'AMR-WB', packing: 'bandwidth-efficient' },
];

const FIRST_DYNAMIC_PAYLOAD_TYPE = 35;
/** NO_DATA, empty payloads and keep-alives fit every format. */
const SHORTEST_TELLING_PAYLOAD = 3;
const ENOUGH_TELLING_PACKETS = 40;
const PLAIN_PACKETS = 6;
const PERFECT_FIT = 4;
/** Parsers read whole words. One read past an array's end would slow them for every later packet. */
const READ_AHEAD_BYTES = 8;
const MOST_HELD_PACKETS = 500;
const SHARE_THAT_MUST_FIT = 0.5;

const NO_BYTES = new Uint8Array(0);
const payload = new AmrPayload();

/** 0 if the payload is not in this format. An octet-aligned 4.75 frame also parses in the other packing, with Q=0. */
function fitOf(packet: RtpPacket, format: AmrFormat): number {
  const end = packet.end + packet.missingBytes;
  const octetAligned = format.packing === 'octet-aligned';
  const fault = payload.parse(packet.bytes, packet.start, end, traitsOf(format.codec), octetAligned);
  if (fault === PayloadFault.Length || fault === PayloadFault.ReservedFrameType) return 0;
  const isGood = payload.good[0] === 1 || payload.frameTypes[0] === FRAME_TYPE_NO_DATA;
  return 1 + Number(fault === PayloadFault.None) + 2 * Number(isGood);
}

export function offeredFormat(offer: OfferedFormat): PayloadFormat {
  const codec = offer.encoding.toUpperCase();
  if (codec !== 'AMR' && codec !== 'AMR-WB') return { codec: offer.encoding, packing: null };
  return { codec, packing: offer.octetAligned ? 'octet-aligned' : 'bandwidth-efficient' };
}

/** Holds the first packets of one payload type of a stream until their format can be told. */
export class FormatProbe {
  /** Copies, with unwrapped sequence numbers. */
  readonly held: { packet: RtpPacket; flags: number }[] = [];
  private readonly telling: RtpPacket[] = [];
  private bytes = NO_BYTES;
  private used = 0;
  /** The only format that the first packets all fit perfectly, which spares waiting for more. */
  private plainFormat: AmrFormat | null = null;

  constructor(readonly payloadType: number) {}

  hold(packet: RtpPacket, sequence: number, flags: number): void {
    const start = this.used;
    const end = (this.used += packet.end - packet.start);
    if (end + READ_AHEAD_BYTES > this.bytes.length) this.bytes = new Uint8Array(2 * (end + READ_AHEAD_BYTES));
    this.bytes.set(packet.bytes.subarray(packet.start, packet.end), start);
    const copy = Object.assign(new RtpHeader(), packet);
    copy.sequence = sequence;
    copy.bytes = this.bytes;
    copy.start = start;
    copy.end = end;
    this.held.push({ packet: copy, flags });
    if (end - start < SHORTEST_TELLING_PAYLOAD || this.payloadType < FIRST_DYNAMIC_PAYLOAD_TYPE) return;
    if (this.telling.push(copy) !== PLAIN_PACKETS) return;
    const perfect = AMR_FORMATS.filter((format) => this.telling.every((held) => fitOf(held, format) === PERFECT_FIT));
    if (perfect.length === 1) this.plainFormat = perfect[0];
  }

  get hasSeenEnough(): boolean {
    if (this.payloadType < FIRST_DYNAMIC_PAYLOAD_TYPE) return this.held.length > 2;
    return (
      this.plainFormat !== null ||
      this.telling.length >= ENOUGH_TELLING_PACKETS ||
      this.held.length >= MOST_HELD_PACKETS
    );
  }

  /** The payloads decide. SDP only breaks ties and names other codecs; the user's override binds. */
  decide(offer: OfferedFormat | undefined, override: StreamOverride): PayloadFormat {
    const offered = offer && offeredFormat(offer);
    const isForced = override.codec !== undefined || override.packing !== undefined;
    if (this.plainFormat && !isForced) return this.plainFormat;
    const other = nameOfOtherCodec(this.payloadType, this.telling);
    const isCertainlyOther = this.payloadType < FIRST_DYNAMIC_PAYLOAD_TYPE || other === 'telephone-event';
    if (isCertainlyOther) return { codec: other ?? 'unknown', packing: null };

    const candidates = AMR_FORMATS.filter(
      ({ codec, packing }) => codec === (override.codec ?? codec) && packing === (override.packing ?? packing),
    );
    const [best] = candidates
      .map((format) => this.weigh(format, offered))
      .sort((first, second) => second.score - first.score);
    if (isForced || best.fitting > this.telling.length * SHARE_THAT_MUST_FIT) return best.format;
    if (this.telling.length === 0 && offered) return offered;
    return { codec: other ?? (offered?.packing === null ? offered.codec : 'unknown'), packing: null };
  }

  private weigh(format: AmrFormat, offered?: PayloadFormat): { format: AmrFormat; score: number; fitting: number } {
    const fits = this.telling.map((packet) => fitOf(packet, format));
    const isOffered = offered?.codec === format.codec && offered.packing === format.packing;
    return {
      format,
      score: fits.reduce((sum, fit) => sum + fit, isOffered ? 0.5 : 0),
      fitting: fits.filter((fit) => fit > 0).length,
    };
  }
}
