import { GSMTAP_LOG_TYPE } from '../../../capture/text-log/log-message';
import type { GsmtapProtocol } from '../gsmtap/carried';
import { LogReader } from './reader';

export const OSMO_LOG: GsmtapProtocol = {
  label: 'GSMTAP log',
  gsmtap: {
    type: GSMTAP_LOG_TYPE,
    open: (state) => (cursor, header, flow) =>
      state.readerOf(LogReader).read(cursor.bytes, header.payloadAt, cursor.end, flow),
  },
};
