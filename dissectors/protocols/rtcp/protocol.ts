// RFC 3550 §6.
import { u16 } from '../../bytes';
import type { Cursor } from '../../network/cursor';
import { Protocol } from '../../protocol';
import { DatagramOutcome, type ProtocolDefinition } from '../../reading/definition';
import { RtpAt } from '../rtp/header';

export const enum RtcpType {
  SenderReport = 200,
  ReceiverReport,
  SourceDescription,
  Goodbye,
  Application,
  ExtendedReport = 207,
}

export const RTCP_HEADER = 4;
/** RFC 5761 §4 keeps these values of the second byte for RTCP. */
const FIRST_RTCP_TYPE = 192;
const LAST_RTCP_TYPE = 223;

export function rtcpLength(bytes: Uint8Array, at: number): number {
  return RTCP_HEADER + 4 * u16(bytes, at + 2);
}

export function isRtcpType(secondByte: number): boolean {
  return secondByte >= FIRST_RTCP_TYPE && secondByte <= LAST_RTCP_TYPE;
}

/** For a datagram of version 2. The usual types are RTCP whatever follows, since it may be encrypted or cut. */
export function isRtcp(cursor: Cursor): boolean {
  const { bytes, offset, end } = cursor;
  const type = bytes[offset + RtpAt.PayloadType];
  if (!isRtcpType(type) || end - offset < RTCP_HEADER) return false;
  if (type >= RtcpType.SenderReport && type <= RtcpType.ExtendedReport) return true;
  return offset + rtcpLength(bytes, offset) === end + cursor.missing;
}

/** It is told from RTP in ../udp/datagrams.ts. */
export const RTCP: ProtocolDefinition = {
  label: 'RTCP',
  id: Protocol.Rtcp,
  udp: {
    open: ({ sink }) => ({
      read(_cursor, flow) {
        sink.rtcp?.(flow);
        return DatagramOutcome.Read;
      },
    }),
  },
};
