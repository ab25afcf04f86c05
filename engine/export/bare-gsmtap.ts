// Wireshark has no link type for bare GSMTAP, so such records travel in UDP as gr-gsm would send them.
import { GSMTAP_PORT } from '../../dissectors/protocols/gsmtap/header';

const IP_BYTES = 20;
const UDP_BYTES = 8;
/** Words of the IPv4 header. */
const VERSION_AND_SIZE = 0x4500;
const TIME_TO_LIVE_AND_UDP = 0x4011;
const LOOPBACK = [0x7f00, 0x0001];

export const WRAPPING_BYTES = IP_BYTES + UDP_BYTES;

/** A raw IP packet. `record` may be cut short of `originalLength`. */
export function wrappedInUdp(record: Uint8Array, originalLength: number): Uint8Array {
  const udpLength = UDP_BYTES + originalLength;
  const words = [...ipHeader(udpLength), GSMTAP_PORT, GSMTAP_PORT, udpLength, 0];
  const packet = new Uint8Array(WRAPPING_BYTES + record.length);
  packet.set(words.flatMap((word) => [word >> 8, word & 0xff]));
  packet.set(record, WRAPPING_BYTES);
  return packet;
}

function ipHeader(payloadLength: number): number[] {
  const beforeChecksum = [VERSION_AND_SIZE, IP_BYTES + payloadLength, 0, 0, TIME_TO_LIVE_AND_UDP];
  const addresses = [...LOOPBACK, ...LOOPBACK];
  const sum = [...beforeChecksum, ...addresses].reduce((total, word) => total + word);
  return [...beforeChecksum, 0xffff - (sum % 0xffff), ...addresses];
}
