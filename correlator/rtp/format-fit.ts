// The AMR payload formats, and how well one packet fits each.
import { FRAME_TYPE_NO_DATA, PayloadOption, traitsOf } from '../../dissectors/amr/modes';
import { AmrPayload, PayloadFault } from '../../dissectors/amr/payload';
import type { AmrFormat, PayloadFormat, RtpPacket } from '../../dissectors/events';
import { listText } from '../phrases';

/** Likeliest on A-bis first, which settles a tie. */
export const PLAIN_FORMATS: readonly AmrFormat[] = [
  { codec: 'AMR', packing: 'octet-aligned' },
  { codec: 'AMR', packing: 'bandwidth-efficient' },
  { codec: 'AMR-WB', packing: 'octet-aligned' },
  { codec: 'AMR-WB', packing: 'bandwidth-efficient' },
];
export const EXTENDED_AMR: AmrFormat = { ...PLAIN_FORMATS[0], options: PayloadOption.Extended };
export const ENCRYPTED: PayloadFormat = { codec: 'SRTP', packing: null };

const OPTION_NAMES = [
  [PayloadOption.Crc, 'CRCs'],
  [PayloadOption.RobustSorting, 'robust sorting'],
  [PayloadOption.Interleaving, 'interleaving'],
] as const;
/** A shorter payload is empty or a keep-alive. */
const SHORTEST_AMR_PAYLOAD = 2;

export const enum Fit {
  None = 0,
  Parses = 1,
  /** Padding and reserved bits are zero. */
  Clean = 2,
  /** The first frame has Q=1. An octet-aligned 4.75 frame also parses in the other packing, with Q=0. */
  Good = 4,
  Perfect = Parses | Clean | Good,
}

const payload = new AmrPayload();

export function fitOf(packet: RtpPacket, { codec, packing, options }: AmrFormat): Fit {
  const end = packet.end + packet.missingBytes;
  const fault = payload.parse(packet.bytes, packet.start, end, traitsOf(codec), packing === 'octet-aligned', options);
  if (fault > PayloadFault.NonZeroPadding) return Fit.None;
  const isGood = payload.good[0] === 1 || payload.frameTypes[0] === FRAME_TYPE_NO_DATA;
  return Fit.Parses | (fault === PayloadFault.NonZeroPadding ? 0 : Fit.Clean) | (isGood ? Fit.Good : 0);
}

function canBeTried({ start, end, missingBytes }: RtpPacket): boolean {
  return missingBytes === 0 && end - start >= SHORTEST_AMR_PAYLOAD;
}

/** The packet is not in its stream's format, or is better in another. */
export function suggestsOtherFormat(packet: RtpPacket, format: AmrFormat): boolean {
  if (!canBeTried(packet)) return false;
  const fit = fitOf(packet, format);
  if (fit === Fit.None || fit === Fit.Perfect) return fit === Fit.None;
  for (const other of PLAIN_FORMATS) if (fitOf(packet, other) === Fit.Perfect) return true;
  return false;
}

/** TW-TS-006 holds all of the plain format, so a stream may show only late that it is extended. */
export function isExtensionOf(format: PayloadFormat, packet: RtpPacket): boolean {
  if (!isSameFormat(format, PLAIN_FORMATS[0]) || !canBeTried(packet)) return false;
  return !(fitOf(packet, PLAIN_FORMATS[0]) & Fit.Clean) && (fitOf(packet, EXTENDED_AMR) & Fit.Clean) !== 0;
}

export function optionsOf(format: PayloadFormat): PayloadOption {
  return (format.packing !== null && format.options) || PayloadOption.None;
}

export function isSameFormat(first: PayloadFormat, second: PayloadFormat, ignored = PayloadOption.None): boolean {
  const otherOptions = (optionsOf(first) ^ optionsOf(second)) & ~ignored;
  return first.codec === second.codec && first.packing === second.packing && otherOptions === 0;
}

/** Such as "octet-aligned AMR with CRCs". */
export function formatText(format: PayloadFormat): string {
  if (format.packing === null) return format.codec;
  const options = OPTION_NAMES.filter(([option]) => optionsOf(format) & option).map(([, name]) => name);
  return `${format.packing} ${format.codec}${options.length > 0 ? ` with ${listText(options)}` : ''}`;
}
