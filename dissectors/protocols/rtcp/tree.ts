// RFC 3550 §6.
import { nameOf } from '../../tree/display';
import { bits, flag, int, type Layout, protocol, text, uint } from '../../tree/field';
import type { ProtocolTree, Visit } from '../../tree/visit';
import type { TreeWriter } from '../../tree/writer';
import { hasRtpVersion, RtpMask } from '../rtp/header';
import { RTCP, RTCP_HEADER, rtcpLength, RtcpType } from './protocol';

const COUNT_MASK = 0x1f;

export const RTCP_FIELDS = {
  rtcp: protocol('rtcp', 'RTP Control Protocol'),
  version: bits('rtcp.version', 'Version', RtpMask.Version),
  padding: flag('rtcp.padding', 'Padding', RtpMask.Padding),
  reportCount: bits('rtcp.rc', 'Reception reports', COUNT_MASK),
  sourceCount: bits('rtcp.sc', 'Sources', COUNT_MASK),
  type: uint('rtcp.pt', 'Packet type', 1, {
    valueNames: {
      [RtcpType.SenderReport]: 'Sender report',
      [RtcpType.ReceiverReport]: 'Receiver report',
      [RtcpType.SourceDescription]: 'Source description',
      [RtcpType.Goodbye]: 'Goodbye',
      [RtcpType.Application]: 'Application-defined',
      205: 'Transport feedback',
      206: 'Payload feedback',
      [RtcpType.ExtendedReport]: 'Extended report',
    },
  }),
  length: uint('rtcp.length', 'Length', 2, { explain: (words) => `${4 * (words + 1)} bytes` }),
  sender: uint('rtcp.senderssrc', 'Sender SSRC', 4, { hex: true }),
  ntpSeconds: uint('rtcp.timestamp.ntp.msw', 'NTP time, seconds', 4),
  ntpFraction: uint('rtcp.timestamp.ntp.lsw', 'NTP time, fraction', 4),
  timestamp: uint('rtcp.timestamp.rtp', 'RTP timestamp', 4),
  packets: uint('rtcp.sender.packetcount', 'Packets sent', 4),
  octets: uint('rtcp.sender.octetcount', 'Payload bytes sent', 4),
  source: uint('rtcp.ssrc.identifier', 'SSRC', 4, { hex: true }),
  fractionLost: uint('rtcp.ssrc.fraction', 'Fraction lost', 1, { unit: '/ 256' }),
  lost: int('rtcp.ssrc.cum_nr', 'Packets lost', 3),
  highestSequence: uint('rtcp.ssrc.ext_high', 'Highest sequence number, extended', 4),
  jitter: uint('rtcp.ssrc.jitter', 'Jitter', 4, { help: 'In timestamp units.' }),
  lastReport: uint('rtcp.ssrc.lsr', 'Last sender report', 4),
  reportDelay: uint('rtcp.ssrc.dlsr', 'Delay since that report', 4, { unit: '/ 65536 s' }),
  itemType: uint('rtcp.sdes.type', 'Item', 1, {
    valueNames: ['END', 'CNAME', 'NAME', 'EMAIL', 'PHONE', 'LOC', 'TOOL', 'NOTE', 'PRIV'],
  }),
  itemText: text('rtcp.sdes.text', 'Text'),
};

const F = RTCP_FIELDS;
const SENDER_INFO_BYTES = 20;
const REPORT_BYTES = 24;

const SENDER_INFO: Layout = [F.ntpSeconds, F.ntpFraction, F.timestamp, F.packets, F.octets].map((field, word) => [
  field,
  4 * word,
]);

const REPORT: Layout = [
  [F.source, 0],
  [F.fractionLost, 4],
  [F.lost, 5],
  [F.highestSequence, 8],
  [F.jitter, 12],
  [F.lastReport, 16],
  [F.reportDelay, 20],
];

function describeReports(tree: TreeWriter, type: RtcpType, count: number, body: number): void {
  tree.read(F.sender, body);
  let at = body + 4;
  if (type === RtcpType.SenderReport) {
    tree.layout(SENDER_INFO, at);
    at += SENDER_INFO_BYTES;
  }
  for (let report = 0; report < count; report++, at += REPORT_BYTES) {
    tree.open('Reception report', at, at + REPORT_BYTES);
    tree.layout(REPORT, at);
    tree.close();
  }
}

/** Each source's items end with a zero type, and the next source starts on a word. */
function describeSources(tree: TreeWriter, count: number, body: number, end: number): void {
  for (let source = 0, at = body; source < count && at < end; source++) {
    tree.read(F.source, at);
    for (at += 4; at < end && tree.read(F.itemType, at) !== 0; at += 2 + tree.bytes[at + 1]) {
      tree.range(F.itemText, at + 2, at + 2 + tree.bytes[at + 1]);
    }
    at += 4 - ((at - body) % 4);
  }
}

function describeGoodbye(tree: TreeWriter, count: number, body: number, end: number): void {
  const reasonAt = body + 4 * count;
  for (let at = body; at < reasonAt; at += 4) tree.read(F.source, at);
  if (reasonAt < end) tree.range(F.itemText, reasonAt + 1, reasonAt + 1 + tree.bytes[reasonAt]);
}

function describeOne(tree: TreeWriter, start: number, end: number): void {
  const type: RtcpType = tree.bytes[start + 1];
  const body = start + RTCP_HEADER;
  const isReport = type === RtcpType.SenderReport || type === RtcpType.ReceiverReport;
  const listsSources = type === RtcpType.SourceDescription || type === RtcpType.Goodbye;
  tree.read(F.version, start);
  tree.read(F.padding, start);
  const count = isReport || listsSources ? tree.read(isReport ? F.reportCount : F.sourceCount, start) : 0;
  tree.read(F.type, start + 1);
  tree.read(F.length, start + 2);
  tree.caption(() => nameOf(F.type, type));
  tree.columns('RTCP', () => nameOf(F.type, type));

  if (isReport) describeReports(tree, type, count, body);
  else if (type === RtcpType.SourceDescription) describeSources(tree, count, body, end);
  else if (type === RtcpType.Goodbye) describeGoodbye(tree, count, body, end);
  else if (body < end) {
    tree.read(type === RtcpType.Application ? F.source : F.sender, body);
    tree.range('Content', body + 4, end);
  }
}

function describeRtcp({ tree }: Visit, start: number, end: number): void {
  if (!tree.wants(RTCP_FIELDS)) return;
  let at = start;
  while (at + RTCP_HEADER <= end && hasRtpVersion(tree.bytes[at])) {
    const next = at + rtcpLength(tree.bytes, at);
    tree.open(F.rtcp, at, Math.min(next, end));
    // Wireshark lists a compound packet once.
    if (at > start) tree.protocols.pop();
    describeOne(tree, at, Math.min(next, end));
    if (next > end) tree.endsEarly('The length exceeds the datagram');
    tree.close();
    at = next;
  }
  tree.data(at, end);
}

export const TREES: readonly ProtocolTree[] = [{ protocol: RTCP, fields: F, describe: describeRtcp }];
