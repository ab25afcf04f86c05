// How the headers of RTP, GSMTAP and TRXD are packed into the index.
import { u16, u32 } from '../../dissectors/bytes';
import type { PacketFacts } from '../../dissectors/dissector';
import { BurstType } from '../../dissectors/events';
import { Protocol } from '../../dissectors/protocol';
import { GsmtapAt } from '../../dissectors/protocols/gsmtap/header';
import { TrxdPdu } from '../../dissectors/protocols/trx/pdu';

export interface HeaderWords {
  /** These two go into the shape. */
  variant: number;
  ssrc: number;
  /** These two are kept for each packet. */
  clock: number;
  detail: number;
}

/** Masks, by the word that they apply to. */
export const RtpWord = {
  VariantPayloadType: 0x7f,
  VariantIsEmpty: 0x80,
  VariantFlags: 0xff00,
  DetailSequence: 0xffff,
  DetailMarker: 0x10000,
} as const;

export const RadioWord = {
  ClockFrameNumber: 0xffffff,
  /** The rest of the clock is GSMTAP's. */
  ClockSubSlot: 0xff000000,
} as const;

export const GsmtapWord = {
  VariantSubType: 0xff,
  VariantType: 0xff00,
  VariantVersion: 0xff0000,
  /** The ARFCN with its two flags, as on the wire. */
  DetailArfcn: 0xffff,
  DetailTimeslot: 0xff0000,
  DetailLevel: 0xff000000,
} as const;

export const TrxdWord = {
  /** One bit for each timeslot among the PDUs. */
  DetailTimeslots: 0xff,
  DetailLevel: 0xff00,
  DetailHasBurst: 0x10000,
  DetailHasNothing: 0x20000,
  DetailIsBatch: 0x40000,
} as const;

const pdu = new TrxdPdu();

export function timeslotsOf(detail: number): number[] {
  const timeslots = [];
  for (let timeslot = 0, rest = detail & TrxdWord.DetailTimeslots; rest !== 0; timeslot++, rest >>= 1) {
    if (rest & 1) timeslots.push(timeslot);
  }
  return timeslots;
}

/** The reverse of `masked`. */
function placed(value: number, mask: number): number {
  return Math.imul(value, mask & -mask);
}

/** False if the header does not fit the words. */
export function packHeader(bytes: Uint8Array, facts: PacketFacts, words: HeaderWords): boolean {
  words.variant = words.ssrc = 0;
  switch (facts.protocol) {
    case Protocol.Rtp:
      return facts.hasHeader && packRtp(bytes, facts, words);
    case Protocol.Gsmtap:
      return facts.hasHeader && packGsmtap(bytes, facts, words);
    case Protocol.Trxd:
      return facts.hasHeader && packTrxd(bytes, facts, words);
    default:
      return true;
  }
}

function packRtp(bytes: Uint8Array, { rtp, payloadStart }: PacketFacts, words: HeaderWords): boolean {
  const emptiness = rtp.start === rtp.end ? RtpWord.VariantIsEmpty : 0;
  words.variant =
    placed(bytes[payloadStart], RtpWord.VariantFlags) | emptiness | placed(rtp.payloadType, RtpWord.VariantPayloadType);
  words.ssrc = rtp.ssrc | 0;
  words.clock = rtp.timestamp | 0;
  words.detail = rtp.sequence | (rtp.marker ? RtpWord.DetailMarker : 0);
  return true;
}

function packGsmtap(bytes: Uint8Array, { gsmtap, payloadStart: start }: PacketFacts, words: HeaderWords): boolean {
  const frameNumber = u32(bytes, start + GsmtapAt.FrameNumber);
  words.variant =
    placed(gsmtap.version, GsmtapWord.VariantVersion) | placed(gsmtap.type, GsmtapWord.VariantType) | gsmtap.subType;
  words.clock = placed(gsmtap.subSlot, RadioWord.ClockSubSlot) | frameNumber;
  words.detail =
    placed(bytes[start + GsmtapAt.Level], GsmtapWord.DetailLevel) |
    placed(gsmtap.timeslot, GsmtapWord.DetailTimeslot) |
    u16(bytes, start + GsmtapAt.Arfcn);
  return frameNumber <= RadioWord.ClockFrameNumber && !gsmtap.isSwapped;
}

function packTrxd(bytes: Uint8Array, facts: PacketFacts, words: HeaderWords): boolean {
  const { trxd, payloadStart, payloadEnd } = facts;
  let detail: number = placed(trxd.level, TrxdWord.DetailLevel) | detailOfPdu(trxd);
  if (!trxd.isFirst) {
    detail |= TrxdWord.DetailIsBatch;
    pdu.parseFirst(bytes, payloadStart, payloadEnd, 0, trxd.fromTransceiver);
    do detail |= detailOfPdu(pdu);
    while (pdu.parseNext(bytes, payloadEnd));
  }
  words.variant = trxd.version;
  words.clock = trxd.frameNumber;
  words.detail = detail;
  // A batch that promises more than it holds is malformed.
  return !trxd.hasNext && trxd.end <= payloadEnd && trxd.end >= trxd.bitsAt;
}

function detailOfPdu({ timeslot, type }: Readonly<TrxdPdu>): number {
  return (1 << timeslot) | (type === BurstType.Nothing ? TrxdWord.DetailHasNothing : TrxdWord.DetailHasBurst);
}
