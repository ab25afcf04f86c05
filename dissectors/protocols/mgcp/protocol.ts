import { isCapital, isDigit, startsWith, textOf } from '../../bytes';
import { Protocol } from '../../protocol';
import type { CaptureState } from '../../reading/capture-state';
import { DatagramOutcome, type DatagramReader } from '../../reading/definition';
import type { IpaMessage, IpaProtocol } from '../ipa/carried';
import { IpaStream } from '../ipa/header';
import { MgcpReader } from './reader';

const MGCP_PORTS: ReadonlySet<number> = new Set([2427, 2727]);
const MGCP_VERBS = ['CRCX ', 'MDCX ', 'DLCX ', 'RQNT ', 'NTFY ', 'AUEP ', 'AUCX ', 'RSIP ', 'EPCF '];
/** In the first byte of an Osmocom extension of IPA. */
const IPA_EXTENSION_MGCP = 0x01;

function isMgcp(bytes: Uint8Array, start: number, end: number, onMgcpPort: boolean): boolean {
  for (const verb of MGCP_VERBS) {
    if (startsWith(bytes, start, end, verb)) return isDigit(bytes[start + verb.length]);
  }
  const hasCode = end - start > 4 && isDigit(bytes[start]) && isDigit(bytes[start + 1]) && isDigit(bytes[start + 2]);
  if (!hasCode || bytes[start + 3] !== 0x20 || !isDigit(bytes[start + 4])) return false;
  return onMgcpPort || /^\d{3} \d{1,9} OK\r?\n/.test(textOf(bytes, start, Math.min(end, start + 20)));
}

function openOnUdp(state: CaptureState): DatagramReader {
  const reader = state.readerOf(MgcpReader);
  return {
    recognise: (cursor) => isMgcp(cursor.bytes, cursor.offset, cursor.end, cursor.usesAnyPort(MGCP_PORTS)),
    read({ bytes, offset, end, missing }, flow) {
      if (missing === 0) reader.read(bytes.subarray(offset, end), flow, state.now);
      return DatagramOutcome.Read;
    },
  };
}

function openInIpa(state: CaptureState): (message: IpaMessage) => void {
  const reader = state.readerOf(MgcpReader);
  return ({ connection, side, bytes, observed }) => {
    const [source, destination] = [side, 1 - side].map((each) => ({ address: connection.addresses[each], port: 0 }));
    reader.read(bytes, { source, destination }, observed);
  };
}

export const MGCP: IpaProtocol = {
  label: 'MGCP',
  id: Protocol.Mgcp,
  udp: { startsWith: (byte) => isCapital(byte) || isDigit(byte), open: openOnUdp },
  ipa: {
    streams: [IpaStream.OldMgcp],
    extension: IPA_EXTENSION_MGCP,
    looksLike: (bytes, start, _length, end) => isMgcp(bytes, start, end, true),
    open: openInIpa,
  },
};
