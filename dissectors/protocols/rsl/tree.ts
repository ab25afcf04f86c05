import { u16 } from '../../bytes';
import type { Elements } from '../../elements';
import { formatIpv4 } from '../../network/address';
import { nameOf } from '../../tree/display';
import type { Layout } from '../../tree/field';
import type { ProtocolTree, Visit } from '../../tree/visit';
import type { TreeWriter } from '../../tree/writer';
import { describeIdentity } from '../layer3/connection-tree';
import { CHANNEL_DESCRIPTION_BYTES } from '../layer3/rr-elements';
import {
  channelText,
  codecSetText,
  describeChannelDescription,
  describeMultiRate,
  RR_ELEMENT_FIELDS,
} from '../layer3/rr-elements-tree';
import { describeLayer3 } from '../layer3/tree';
import { CHANNEL_DESCRIPTION_TAG } from './call-message';
import { RSL_FIELDS as F } from './fields';
import { ChannelUse, reducedFrameNumberAt, RslAt, rslElements, RslTag, RslType } from './messages';
import { RSL } from './protocol';

const STATISTICS = [F.sentPackets, F.sentBytes, F.receivedPackets, F.receivedBytes, F.lostPackets, F.jitter, F.delay];
const L1_POWER_MASK = 0xf8;

const RESOURCE_LAYOUT: Layout = [
  [F.channelType, 0],
  [F.timeslot, 0],
  [F.interference, 1],
];

/** Elements that are only fields in fixed places. */
const LAYOUTS: Readonly<Record<number, Layout | undefined>> = {
  [RslTag.ChannelNumber]: [F.channelType, F.timeslot].map((field) => [field, 0]),
  [RslTag.LinkIdentifier]: [F.linkChannel, F.sapi].map((field) => [field, 0]),
  [RslTag.ActivationType]: [F.reactivation, F.activation].map((field) => [field, 0]),
  [RslTag.BsPower]: [[F.bsPower, 0]],
  [RslTag.HandoverReference]: [[F.handoverReference, 0]],
  [RslTag.MsPower]: [[F.msPower, 0]],
  [RslTag.AccessDelay]: [[F.accessDelay, 0]],
  [RslTag.LinkCause]: [[F.linkCause, 0]],
  [RslTag.TimingAdvance]: [[F.timingAdvance, 0]],
  [RslTag.UplinkMeasurements]: [
    [F.downlinkDtxUsed, 0],
    [F.levelFull, 0],
    [F.levelSub, 1],
    [F.qualityFull, 2],
    [F.qualitySub, 2],
  ],
  [RslTag.Cause]: [[F.cause, 0]],
  [RslTag.ResultNumber]: [[F.resultNumber, 0]],
  [RslTag.SystemInformation]: [[F.systemInformation, 0]],
  [RslTag.TimingOffset]: [[F.timingOffset, 0]],
  [RslTag.OsmuxCircuit]: [[F.osmuxCircuit, 0]],
  [RslTag.RemoteAddress]: [[F.remoteAddress, 0]],
  [RslTag.RemotePort]: [[F.remotePort, 0]],
  [RslTag.PayloadType]: [[F.payloadType, 0]],
  [RslTag.PayloadType2]: [[F.payloadType, 0]],
  [RslTag.LocalPort]: [[F.localPort, 0]],
  [RslTag.SpeechMode]: [F.mediaCodec, F.mediaDirection].map((field) => [field, 0]),
  [RslTag.LocalAddress]: [[F.localAddress, 0]],
  [RslTag.Statistics]: STATISTICS.map((field, word) => [field, 4 * word]),
  [RslTag.Connection]: [[F.connection, 0]],
};

function describeFrameNumber(tree: TreeWriter, at: number): void {
  for (const field of [F.t1, F.t3, F.t2]) tree.read(field, at);
  tree.derived(F.reducedFrameNumber, reducedFrameNumberAt(tree.bytes, at), at, at + 2);
}

function describeChannelMode(tree: TreeWriter, start: number): string {
  const downlink = tree.read(F.dtxDownlink, start);
  const uplink = tree.read(F.dtxUplink, start);
  const use = tree.read(F.use, start + 1);
  tree.read(F.rate, start + 2);
  if (use !== ChannelUse.Speech) return nameOf(F.use, use);
  const directions = [uplink && 'UL', downlink && 'DL'].filter(Boolean).join(' and ');
  return `${nameOf(F.codec, tree.read(F.codec, start + 3))}, DTX ${directions || 'off'}`;
}

function describeIdentification(tree: TreeWriter, start: number, end: number): void {
  if (tree.bytes[start] !== CHANNEL_DESCRIPTION_TAG) return tree.range(F.value, start, end);
  describeChannelDescription(tree, start + 1);
  const bitmapAt = start + 1 + CHANNEL_DESCRIPTION_BYTES + 2;
  if (bitmapAt < end) tree.range(RR_ELEMENT_FIELDS.allocation, bitmapAt, end);
}

/** Returns what the element adds to the message's summary, if anything. */
function describeValue(tree: TreeWriter, { tag, start, end }: Elements, type: RslType): string | void {
  switch (tag) {
    case RslTag.ChannelIdentification:
      return describeIdentification(tree, start, end);
    case RslTag.ChannelMode:
      return describeChannelMode(tree, start);
    case RslTag.Encryption: {
      const algorithm = tree.read(F.algorithm, start);
      tree.secret(F.key, start + 1, end);
      return nameOf(F.algorithm, algorithm);
    }
    case RslTag.FrameNumber:
    case RslTag.StartingTime:
      return describeFrameNumber(tree, start);
    case RslTag.RequestReference:
      tree.read(F.accessReference, start);
      return describeFrameNumber(tree, start + 1);
    case RslTag.Resources:
      for (let at = start; at < end; at += 2) tree.layout(RESOURCE_LAYOUT, at);
      return;
    case RslTag.MsIdentity:
      return describeIdentity(tree, { start, end, isBareTmsi: false });
    case RslTag.Layer1:
      tree.read(F.msPower, start, L1_POWER_MASK);
      tree.read(F.actualTimingAdvance, start + 1);
      return;
    case RslTag.MultiRate:
      describeMultiRate(tree, start, end);
      return codecSetText(tree.bytes[start + 1]);
    case RslTag.Layer3:
      // System information for the SACCH starts with its pseudo length.
      if (type === RslType.SacchFilling || type === RslType.SacchModify) {
        return describeLayer3(tree, start + 1, end, true);
      }
      return describeLayer3(tree, start, end, false);
    case RslTag.FullBcch:
    case RslTag.FullImmediateAssign:
      return describeLayer3(tree, start + 1, end, true);
    case RslTag.ErroneousMessage:
    case RslTag.Srtp:
      return tree.secret(F.guarded, start, end);
    default:
      // A vendor's element without a length byte would swallow the key that follows it.
      return tree.range(type === RslType.Activation || type === RslType.Encryption ? F.guarded : F.value, start, end);
  }
}

function summaryOfPlain({ bytes, tag, start }: Elements): string | void {
  if (tag === RslTag.ChannelNumber) return channelText(bytes[start]);
  if (tag === RslTag.Cause) return nameOf(F.cause, bytes[start] & ~0x80);
  if (tag === RslTag.RemoteAddress || tag === RslTag.LocalAddress) return formatIpv4(bytes, start);
  if (tag === RslTag.RemotePort || tag === RslTag.LocalPort) return `port ${u16(bytes, start)}`;
}

function describeElement(tree: TreeWriter, element: Elements, type: RslType): string {
  const { tag, at, start, end } = element;
  tree.open(nameOf(F.tag, tag), at, end);
  tree.read(F.tag, at);
  if (start > at + 1) tree.value(F.length, end - start, at + 1, start);
  const layout = LAYOUTS[tag];
  if (layout) tree.layout(layout, start);
  const words = (layout ? summaryOfPlain(element) : describeValue(tree, element, type)) ?? '';
  if (words) tree.caption(() => words);
  tree.close();
  return words;
}

function describeRsl({ tree }: Visit, start: number, end: number): void {
  tree.open(F.rsl, start, end);
  tree.read(F.discriminator, start + RslAt.Discriminator);
  tree.read(F.transparent, start + RslAt.Discriminator);
  const type = tree.read(F.type, start + RslAt.Type);
  const words = [nameOf(F.type, type)];
  const element = rslElements(tree.bytes, start, end);
  while (element.next()) words.push(describeElement(tree, element, type));
  if (element.isCut) {
    tree.secret(F.guarded, element.at, end);
    tree.endsEarly(`${nameOf(F.tag, element.tag)} runs past the end of the message`);
  }
  const info = (): string => words.filter(Boolean).join(', ');
  tree.caption(info);
  tree.columns('RSL', info);
  tree.close();
}

export const TREES: readonly ProtocolTree[] = [{ protocol: RSL, fields: F, describe: describeRsl }];
