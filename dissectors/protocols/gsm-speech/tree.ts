// Wireshark does not look into these payloads, so the names of the fields are our own.
import { CLASSIC_CODECS, type ClassicCodec, classicCodecOf } from '../../classic/codecs';
import { ClassicPayload, EntryMask, EntryType, ExtensionMask, NO_BITS } from '../../classic/payload';
import { FrameKind, KIND_LABELS, KIND_NAMES } from '../../frame';
import { plural } from '../../number-text';
import { bits, flag, group, protocol, text, uint } from '../../tree/field';
import type { PayloadDescriber, ProtocolTree } from '../../tree/visit';
import type { TreeWriter } from '../../tree/writer';
import { GSM_SPEECH } from './protocol';

const ENTRY_TYPE_NAMES = {
  [EntryType.Speech]: 'speech',
  [EntryType.InvalidSid]: 'invalid SID',
  [EntryType.Sid]: 'SID',
  [EntryType.BadFrame]: 'bad frame',
  [EntryType.NoData]: 'no data',
};

export const GSM_SPEECH_FIELDS = {
  speech: protocol('gsm_speech', 'GSM speech', 'FR, EFR or HR.'),
  codec: text('gsm_speech.codec', 'Codec', 'GSM-FR, GSM-EFR or GSM-HR.'),
  format: text('gsm_speech.format', 'Format', 'RFC 3551, TS 101 318, RFC 5993, TW-TS-001 or TW-TS-002.'),
  more: flag('gsm_speech.toc.f', 'Another frame follows', EntryMask.More),
  entryType: bits('gsm_speech.toc.ft', 'Frame type', EntryMask.Type, { valueNames: ENTRY_TYPE_NAMES }),
  downlinkDtx: flag('gsm_speech.dtxd', 'Downlink DTX is allowed', ExtensionMask.DownlinkDtx),
  noData: flag('gsm_speech.no_data', 'No data', ExtensionMask.NoData),
  badFrame: flag('gsm_speech.bfi', 'Bad frame', ExtensionMask.BadFrame),
  timeAlignment: flag('gsm_speech.taf', 'Time alignment', ExtensionMask.TimeAlignment, {
    help: 'Set in the periods in which a pause has its SID.',
  }),
  frame: group('gsm_speech.frame', 'Frame'),
  signature: bits('gsm_speech.signature', 'Signature', 0xf0, { hex: true }),
  kind: text('gsm_speech.kind', 'Kind', 'speech, speech_bad, sid or sid_invalid.'),
  codeWordErrors: uint('gsm_speech.sid_errors', 'Wrong bits in the SID code word', 0),
};

const F = GSM_SPEECH_FIELDS;
const payload = new ClassicPayload();

function describeHeader(tree: TreeWriter, start: number): void {
  const { format, frameCount } = payload;
  if (format === 'TW-TS-001') {
    for (const field of [F.downlinkDtx, F.noData, F.badFrame, F.timeAlignment]) tree.read(field, start);
  }
  if (format !== 'RFC 5993' && format !== 'TW-TS-002') return;
  const fields = [F.more, F.entryType, ...(format === 'TW-TS-002' ? [F.downlinkDtx, F.timeAlignment] : [])];
  for (let entry = start; entry < start + frameCount; entry++) for (const field of fields) tree.read(field, entry);
}

function describeFrame(tree: TreeWriter, codec: ClassicCodec, kind: FrameKind, start: number): void {
  const end = start + codec.frameBytes;
  tree.open(F.frame, start, end);
  tree.caption(() => KIND_LABELS[kind]);
  if (codec.signature !== null) tree.read(F.signature, start);
  tree.derived(F.kind, KIND_NAMES[kind], start, end);
  if (kind === FrameKind.Sid || kind === FrameKind.SidInvalid) {
    tree.derived(F.codeWordErrors, codec.layoutOf(tree.bytes, start).codeWordErrors(tree.bytes, start), start, end);
  }
  tree.close();
}

/** Returns a function that gives the frames in words. */
export function describeClassic(tree: TreeWriter, codec: ClassicCodec, start: number, end: number): () => string {
  if (start === end) return () => 'empty payload';
  if (!tree.wants(F)) return () => '';
  const isRead = payload.parse(codec, tree.bytes, start, end);
  const kinds: FrameKind[] = isRead ? [...payload.kinds.subarray(0, payload.frameCount)] : [];
  const words = (): string => kinds.map((kind) => KIND_LABELS[kind]).join(' + ') || 'no readable frame';

  tree.open(F.speech, start, end);
  tree.caption(() => `${codec.name} ${words()}`);
  tree.derived(F.codec, codec.name);
  if (isRead) {
    tree.derived(F.format, payload.format);
    describeHeader(tree, start);
    kinds.forEach((kind, frame) => {
      if (payload.starts[frame] !== NO_BITS) describeFrame(tree, codec, kind, payload.starts[frame]);
    });
  } else {
    tree.endsEarly(`The payload of ${plural(end - start, 'byte')} is in no RTP format of ${codec.name}`);
  }
  tree.close();
  return words;
}

const describeInRtp: PayloadDescriber = ({ tree }, start, end, format) => {
  const codec = classicCodecOf(format.codec);
  return codec ? describeClassic(tree, codec, start, end) : null;
};

export const TREES: readonly ProtocolTree[] = [
  {
    protocol: GSM_SPEECH,
    fields: F,
    rtpPayload: { codecs: CLASSIC_CODECS.map(({ name }) => name), describe: describeInRtp },
  },
];
