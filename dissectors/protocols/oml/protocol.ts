import { textOf } from '../../bytes';
import { Protocol } from '../../protocol';
import type { IpaMessage, IpaProtocol } from '../ipa/carried';
import { IpaStream } from '../ipa/header';
import { looksLikeOml, OmlAt, OmlType, omlTypeOf, readFrequencies } from './messages';

function readOml({ connection, side, bytes }: IpaMessage): void {
  const { length } = bytes;
  const type = omlTypeOf(bytes, 0, length);
  const trx = bytes[OmlAt.Trx];
  if (type === OmlType.SetRadioAttributes) {
    connection.stationOf(1 - side).setCarrier(trx, readFrequencies(bytes, 0, length));
  } else if (type === OmlType.SetChannelAttributes) {
    connection.stationOf(1 - side).setTimeslot(trx, bytes[OmlAt.Timeslot], readFrequencies(bytes, 0, length));
  } else if (type === OmlType.GetAttributesResponse) {
    connection.stationOf(side).introduce(textOf(bytes, 0, length));
  }
}

export const OML: IpaProtocol = {
  label: 'OML',
  id: Protocol.Oml,
  ipa: { streams: [IpaStream.Oml], looksLike: looksLikeOml, open: () => readOml },
};
