import { traitsOf } from '../amr/modes';
import type { PayloadFormat } from '../events';
import { RTP_EXTENSION_HEADER, RtpAt, type RtpHeader, RtpMask } from '../rtp';
import { hex, plural } from '../words';
import { describeAmr } from './amr';
import type { Visit } from './context';
import { nameOf } from './display';
import { bits, flag, type Layout, octets, protocol, uint } from './field';
import type { TreeWriter } from './writer';

export const RTP_FIELDS = {
  rtp: protocol('rtp', 'Real-time Transport Protocol'),
  version: bits('rtp.version', 'Version', RtpMask.Version),
  padding: flag('rtp.padding', 'Padding', RtpMask.Padding),
  extension: flag('rtp.ext', 'Extension', RtpMask.Extension),
  csrcCount: bits('rtp.cc', 'Contributing sources', RtpMask.CsrcCount),
  marker: flag('rtp.marker', 'Marker', RtpMask.Marker, { help: 'Set on the first packet of a talk-spurt.' }),
  payloadType: bits('rtp.p_type', 'Payload type', RtpMask.PayloadType),
  sequence: uint('rtp.seq', 'Sequence number', 2),
  timestamp: uint('rtp.timestamp', 'Timestamp', 4, { help: 'A frame lasts 160 units in AMR and 320 in AMR-WB.' }),
  ssrc: uint('rtp.ssrc', 'SSRC', 4, { hex: true, help: 'Names the stream.' }),
  csrc: uint('rtp.csrc.item', 'CSRC', 4, { hex: true }),
  extensionProfile: uint('rtp.ext.profile', 'Extension profile', 2, { hex: true }),
  extensionLength: uint('rtp.ext.len', 'Extension length', 2, { unit: 'words' }),
  payload: octets('rtp.payload', 'Payload'),
  paddingCount: uint('rtp.padding.count', 'Padding length', 1, { unit: 'bytes' }),
};

/** RFC 4733. */
export const TELEPHONE_EVENT_FIELDS = {
  event: protocol('rtpevent', 'Telephone event', 'A DTMF key in an RTP stream.'),
  id: uint('rtpevent.event_id', 'Event', 1, { valueNames: [...'0123456789*#ABCD'].map((key) => `DTMF ${key}`) }),
  end: flag('rtpevent.end_of_event', 'End of event', 0x80),
  volume: bits('rtpevent.volume', 'Volume', 0x3f, { explain: (value) => `-${value} dBm0` }),
  duration: uint('rtpevent.duration', 'Duration', 2),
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

function describeTelephoneEvent(tree: TreeWriter, start: number, end: number): () => string {
  const fields = TELEPHONE_EVENT_FIELDS;
  tree.open(fields.event, start, end);
  const id = tree.read(fields.id, start);
  const isOver = tree.read(fields.end, start + 1);
  tree.read(fields.volume, start + 1);
  tree.read(fields.duration, start + 2);
  tree.close();
  return () => nameOf(fields.id, id) + (isOver ? ', end' : '');
}

function describePayload(
  { tree, packet: { number: packet } }: Visit,
  { start, end }: RtpHeader,
  format: PayloadFormat,
): () => string {
  if (format.packing !== null) {
    return describeAmr(tree, traitsOf(format.codec), format.packing === 'octet-aligned', start, end, {
      options: format.options,
      packet,
    });
  }
  if (format.codec === 'telephone-event' && start < end) return describeTelephoneEvent(tree, start, end);
  return () => `${format.codec === 'unknown' ? 'payload of' : `${format.codec},`} ${plural(end - start, 'byte')}`;
}

export function describeRtp(visit: Visit, rtp: RtpHeader, format: PayloadFormat): void {
  const { tree } = visit;
  if (tree.wants(RTP_FIELDS)) describeHeader(visit, rtp);
  const content = describePayload(visit, rtp, format);
  tree.columns(format.packing === null ? 'RTP' : format.codec, () => {
    const header = `SSRC ${hex(rtp.ssrc, 8)}, seq ${rtp.sequence}, time ${rtp.timestamp}`;
    return `${content()}${rtp.marker ? ', marker' : ''}, ${header}`;
  });
}
