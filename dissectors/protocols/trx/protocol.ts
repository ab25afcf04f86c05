import { isCapital } from '../../bytes';
import { Protocol } from '../../protocol';
import type { ProtocolDefinition } from '../../reading/definition';
import { isTrxc } from './control';
import { TrxReader } from './reader';

/** Any first byte above this is not one of TRXD. */
const LAST_TRXD_START = 0x2f;

/** One datagram says too little, so its reader decides by the flow. */
export const TRXD: ProtocolDefinition = {
  label: 'TRXD',
  id: Protocol.Trxd,
  udp: {
    startsWith: (byte) => byte <= LAST_TRXD_START,
    isLastResort: true,
    open: (state) => state.readerOf(TrxReader),
  },
};

export const TRXC: ProtocolDefinition = {
  label: 'TRXC',
  id: Protocol.Trxc,
  udp: {
    startsWith: isCapital,
    open(state) {
      const reader = state.readerOf(TrxReader);
      return {
        recognise: ({ bytes, offset, end }) => isTrxc(bytes, offset, end),
        read: (cursor, flow) => reader.readControl(cursor, flow),
      };
    },
  },
};
