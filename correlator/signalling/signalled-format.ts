import { PayloadOption } from '../../dissectors/amr/modes';
import { type Codec, isGsmCodec } from '../../dissectors/codec';
import type { ChannelMode, MediaOffer, OfferedFormat, PayloadFormat } from '../../dissectors/events';
import { codecOf, isJudged } from '../../dissectors/known-codecs';

/** What RSL or SDP says that a payload type holds. */
export interface SignalledFormat {
  readonly format: PayloadFormat | null;
  readonly encryption: MediaOffer['encryption'];
}

/** SDP's names, in upper case, for the codecs that go by another here. */
const CODEC_NAMES = new Map([
  ['GSM', 'GSM-FR'],
  ['GSM-EFR', 'GSM-EFR'],
  ['GSM-HR', 'GSM-HR'],
  ['GSM-HR-08', 'GSM-HR'],
  ['TELEPHONE-EVENT', 'telephone-event'],
]);

export function offeredFormat(offered: OfferedFormat): PayloadFormat {
  const codec = offered.encoding.toUpperCase();
  if (codec !== 'AMR' && codec !== 'AMR-WB')
    return { codec: CODEC_NAMES.get(codec) ?? offered.encoding, packing: null };
  const options =
    (offered.hasCrc ? PayloadOption.Crc : 0) |
    (offered.isRobustSorted ? PayloadOption.RobustSorting : 0) |
    (offered.isInterleaved ? PayloadOption.Interleaving : 0);
  return { codec, packing: offered.octetAligned ? 'octet-aligned' : 'bandwidth-efficient', options };
}

/** RSL names no packing. On A-bis it is nearly always octet-aligned. */
export function channelFormat(mode: ChannelMode | null): PayloadFormat | null {
  if (mode?.use === 'amr') return { codec: 'AMR', packing: 'octet-aligned' };
  if (mode?.codec === 'AMR-WB') return { codec: mode.codec, packing: 'octet-aligned' };
  return mode?.codec ? { codec: mode.codec, packing: null } : null;
}

/** The codec of a channel mode, if its traffic channel is decoded. */
export function speechCodecOf(mode: ChannelMode | null): Codec | null {
  const format = channelFormat(mode);
  return format && isJudged(format) && isGsmCodec(codecOf(format.codec)) ? codecOf(format.codec) : null;
}
