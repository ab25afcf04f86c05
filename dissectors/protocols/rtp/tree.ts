import type { Flow, PayloadFormat } from '../../events';
import { isJudged } from '../../known-codecs';
import { hex, plural } from '../../number-text';
import { bits, flag, type Layout, octets, protocol, uint } from '../../tree/field';
import type { ProtocolTree, Visit } from '../../tree/visit';
import { RTP_EXTENSION_HEADER, RtpAt, type RtpHeader, RtpMask } from './header';
import { RTP, RtpReader } from './protocol';

export const RTP_FIELDS = {
  rtp: protocol('rtp', 'Real-time Transport Protocol'),
  version: bits('rtp.version', 'Version', RtpMask.Version),
  padding: flag('rtp.padding', 'Padding', RtpMask.Padding),
  extension: flag('rtp.ext', 'Extension', RtpMask.Extension),
  csrcCount: bits('rtp.cc', 'Contributing sources', RtpMask.CsrcCount),
  marker: flag('rtp.marker', 'Marker', RtpMask.Marker, { help: 'Set on the first packet of a talk-spurt.' }),
  payloadType: bits('rtp.p_type', 'Payload type', RtpMask.PayloadType),
  sequence: uint('rtp.seq', 'Sequence number', 2),
  timestamp: uint('rtp.timestamp', 'Timestamp', 4, { help: 'A frame lasts 160 units, and 320 in AMR-WB.' }),
  ssrc: uint('rtp.ssrc', 'SSRC', 4, { hex: true, help: 'Names the stream.' }),
  csrc: uint('rtp.csrc.item', 'CSRC', 4, { hex: true }),
  extensionProfile: uint('rtp.ext.profile', 'Extension profile', 2, { hex: true }),
  extensionLength: uint('rtp.ext.len', 'Extension length', 2, { unit: 'words' }),
  payload: octets('rtp.payload', 'Payload'),
  paddingCount: uint('rtp.padding.count', 'Padding length', 1, { unit: 'bytes' }),
};

const F = RTP_FIELDS;

const HEADER_LAYOUT: Layout = [
  [F.version, RtpAt.Flags],
  [F.padding, RtpAt.Flags],
  [F.extension, RtpAt.Flags],
  [F.csrcCount, RtpAt.Flags],
  [F.marker, RtpAt.PayloadType],
  [F.payloadType, RtpAt.PayloadType],
  [F.sequence, RtpAt.Sequence],
  [F.timestamp, RtpAt.Timestamp],
  [F.ssrc, RtpAt.Ssrc],
];

function describeHeader({ tree, cursor }: Visit, rtp: RtpHeader): void {
  const { offset: start, end } = cursor;
  const flags = tree.bytes[start];
  const extensionAt = start + RtpAt.Csrcs + 4 * (flags & RtpMask.CsrcCount);
  tree.open(F.rtp, start, end);
  tree.caption(() => `SSRC ${hex(rtp.ssrc, 8)}, sequence ${rtp.sequence}`);
  tree.layout(HEADER_LAYOUT, start);
  for (let at = start + RtpAt.Csrcs; at < extensionAt; at += 4) tree.read(F.csrc, at);
  if (flags & RtpMask.Extension) {
    tree.read(F.extensionProfile, extensionAt);
    tree.read(F.extensionLength, extensionAt + 2);
    tree.range('Header extension', extensionAt + RTP_EXTENSION_HEADER, rtp.start);
  }
  tree.range(F.payload, rtp.start, rtp.end);
  if (rtp.end < end) tree.read(F.paddingCount, end - 1);
  tree.close();
}

function describePayload(visit: Visit, { start, end }: RtpHeader, format: PayloadFormat): () => string {
  return (
    visit.describePayload(start, end, format) ??
    (() => `${format.codec === 'unknown' ? 'payload of' : `${format.codec},`} ${plural(end - start, 'byte')}`)
  );
}

function formatAt(packet: number, latest: PayloadFormat | null): PayloadFormat | null {
  let format = latest;
  while (format?.before && packet < format.before.packet) format = format.before.format;
  return format;
}

function describeRtp(visit: Visit, start: number, end: number, flow: Flow): void {
  const { tree, packet, context } = visit;
  const rtp = context.state.readerOf(RtpReader).header;
  const format = formatAt(packet.number, context.formatOf(flow, rtp.ssrc, rtp.payloadType));
  if (!format) return tree.data(start, end);
  if (tree.wants(RTP_FIELDS)) describeHeader(visit, rtp);
  const content = describePayload(visit, rtp, format);
  tree.columns(isJudged(format) ? format.codec : 'RTP', () => {
    const header = `SSRC ${hex(rtp.ssrc, 8)}, seq ${rtp.sequence}, time ${rtp.timestamp}`;
    return `${content()}${rtp.marker ? ', marker' : ''}, ${header}`;
  });
}

export const TREES: readonly ProtocolTree[] = [{ protocol: RTP, fields: F, describe: describeRtp }];
