// Describes what UDP and TCP carry, as the streaming pass came to read it.
import { IPA_FRAMING } from '../abis/ipa';
import type { Flow } from '../events';
import { Protocol } from '../protocol';
import { SIP_FRAMING } from '../sdp';
import { TrxdPdu } from '../trx/pdu';
import type { Visit } from './context';
import { describeGsmtap } from './gsmtap';
import { describeIpa } from './ipa';
import { describeOsmux } from './osmux';
import { describeRtcp } from './rtcp';
import { describeRtp } from './rtp';
import { describeMgcp, describeSip } from './sessions';
import { TCP_FIELDS, UNREAD_PROTOCOLS } from './transport';
import { describeTrxc, describeTrxd } from './trx';

const pdu = new TrxdPdu();

function describeIfRtp(visit: Visit, flow: Flow): void {
  const { tree, cursor, context } = visit;
  const { rtp } = context.knowledge.datagrams;
  let format = context.formatOf(flow, rtp.ssrc, rtp.payloadType);
  while (format?.before && visit.packet.number < format.before.packet) format = format.before.format;
  if (format) describeRtp(visit, rtp, format);
  else tree.data(cursor.offset, cursor.end);
}

function describeIfTrxd(visit: Visit, flow: Flow): void {
  const { tree, cursor, context } = visit;
  const { bytes, offset, end, missing } = cursor;
  const direction = context.knowledge.trx.directionOf(flow);
  if (!direction) return tree.data(offset, end);
  if (pdu.parseFirst(bytes, offset, end, missing, direction.fromTransceiver)) {
    return describeTrxd(visit, pdu, direction.link.isUplink(pdu));
  }
  tree.data(offset, end);
  if (missing === 0) tree.malformed('On a TRXD link, but its version, frame number or length fits no PDU', offset, end);
}

export function describeDatagram(visit: Visit): void {
  const { tree, cursor } = visit;
  const { flows, datagrams } = visit.context.knowledge;
  const { offset: start, end } = cursor;
  const flow = flows.find(cursor, Protocol.Udp);
  if (flow === null) return tree.data(start, end);
  switch (datagrams.classify(cursor)) {
    case Protocol.Rtp:
      return describeIfRtp(visit, flow);
    case Protocol.Trxd:
      return describeIfTrxd(visit, flow);
    case Protocol.Gsmtap:
      return describeGsmtap(visit, flow);
    case Protocol.Rtcp:
      return describeRtcp(tree, start, end);
    case Protocol.Osmux:
      return describeOsmux(tree, datagrams.osmux, start, end);
    case Protocol.Trxc:
      return describeTrxc(tree, start, end);
    case Protocol.Sip:
      return describeSip(tree, start, end);
    case Protocol.Mgcp:
      return describeMgcp(tree, start, end);
    case Protocol.Dns:
      tree.open(UNREAD_PROTOCOLS.dns, start, end);
      tree.columns('DNS', () => `${cursor.sourcePort} → ${cursor.destinationPort}`);
      return tree.close();
    default:
      return tree.data(start, end);
  }
}

export function describeSegment({ tree, cursor, packet, context }: Visit): void {
  const { flows, tcp, reassemblies } = context.knowledge;
  const { bytes, offset: start, end } = cursor;
  const flow = flows.find(cursor, Protocol.Tcp);
  const protocol = flow ? tcp.protocolOf(flow) : Protocol.None;
  if (start === end || protocol === Protocol.None) return;
  const [framing, describeMessage] =
    protocol === Protocol.Ipa ? [IPA_FRAMING, describeIpa] : [SIP_FRAMING, describeSip];

  const reading = reassemblies.segmentOf(packet.number);
  if (reading?.isRepeat) {
    tree.derived(TCP_FIELDS.repeat, '', start, end);
    return tree.appendInfo(() => ', seen before');
  }
  if (reading?.completed) {
    const leave = tree.enter('Reassembled TCP', reading.completed);
    describeMessage(tree, 0, reading.completed.bytes.length);
    leave();
  }
  const wholeEnd = reading ? start + reading.wholeEnd : end;
  let at = start + (reading?.wholeStart ?? 0);
  while (at < wholeEnd) {
    const length = framing.lengthAt(bytes, at, wholeEnd);
    if (length <= 0 || at + length > wholeEnd) break;
    describeMessage(tree, at, at + length);
    at += length;
  }
  const isFragment = at < end || (at === start + (reading?.wholeStart ?? 0) && !reading?.completed);
  if (!isFragment) return;
  tree.range('Part of a message', at < end ? at : start, end);
  tree.appendInfo(() => ', part of a message');
}
