// The header fields that vary from packet to packet, read back from the index.
import { masked } from '../../dissectors/bytes';
import type { Field } from '../../dissectors/tree/field';
import { GSMTAP_FIELDS } from '../../dissectors/protocols/gsmtap/tree';
import { RTP_FIELDS } from '../../dissectors/protocols/rtp/tree';
import { TRX_FIELDS } from '../../dissectors/protocols/trx/tree';
import { GsmtapWord, RadioWord, RtpWord, timeslotsOf, TrxdWord } from './packed-headers';

/** One value or several; null if the index does not have them. */
export type Column = (clock: number, detail: number) => number | readonly number[] | null;

const frameNumber: Column = (clock) => clock & RadioWord.ClockFrameNumber;
const trxdLevel: Column = (_, detail) =>
  detail & TrxdWord.DetailIsBatch ? null : masked(detail, TrxdWord.DetailLevel);

function arfcnPart(field: Field): [Field, Column] {
  return [field, (_, detail) => masked(detail & GsmtapWord.DetailArfcn, field.mask!)];
}

function nothingFlags(_: number, detail: number): ReturnType<Column> {
  if (!(detail & TrxdWord.DetailHasNothing)) return 0;
  return detail & TrxdWord.DetailHasBurst ? [0, 1] : 1;
}

/** A field is read from here only for shapes whose first packet has it. */
export const HEADER_COLUMNS: ReadonlyMap<Field, Column> = new Map<Field, Column>([
  [RTP_FIELDS.timestamp, (clock) => clock >>> 0],
  [RTP_FIELDS.sequence, (_, detail) => detail & RtpWord.DetailSequence],
  [RTP_FIELDS.marker, (_, detail) => masked(detail, RtpWord.DetailMarker)],

  [GSMTAP_FIELDS.frameNumber, frameNumber],
  [GSMTAP_FIELDS.subSlot, (clock) => masked(clock, RadioWord.ClockSubSlot)],
  [GSMTAP_FIELDS.timeslot, (_, detail) => masked(detail, GsmtapWord.DetailTimeslot)],
  [GSMTAP_FIELDS.level, (_, detail) => (detail & GsmtapWord.DetailLevel) >> 24],
  ...[GSMTAP_FIELDS.arfcn, GSMTAP_FIELDS.uplink, GSMTAP_FIELDS.pcs].map(arfcnPart),

  [TRX_FIELDS.frameNumber, frameNumber],
  [TRX_FIELDS.timeslot, (_, detail) => timeslotsOf(detail)],
  [TRX_FIELDS.nothing, nothingFlags],
  [TRX_FIELDS.level, trxdLevel],
  [TRX_FIELDS.attenuation, trxdLevel],
]);
