import { masked, u16 } from '../../bytes';
import type { Elements } from '../../elements';
import type { Lchan, Observed, RslLink, RslMessage, RslMessageType, UplinkMeasurement } from '../../events';
import { formatIpv4 } from '../../network/address';
import { readCallProgress } from '../layer3/call-progress';
import { decodeMobileAllocation } from '../layer3/frequencies';
import { CHANNEL_DESCRIPTION_BYTES, readChannelDescription, readMultiRate } from '../layer3/rr-elements';
import { MEASUREMENT_DTX_USED, RR_HEADER, rrElements, RrTag, RrType, rrTypeOf } from '../layer3/rr-messages';
import {
  readChannelMode,
  readCipher,
  readMeasurement,
  readSpeechWays,
  reducedFrameNumberAt,
  RslMask,
  RslTag,
} from './messages';

type Mutable<Fields> = { -readonly [Key in keyof Fields]: Fields[Key] };
export type DraftMessage = Mutable<Omit<RslMessage, 'measurement'>> & { measurement?: Mutable<UplinkMeasurement> };

/** All members are there from the start: code that meets objects of one shape only runs several times as fast. */
export function draftMessage(observed: Observed, link: RslLink, type: RslMessageType, lchan: Lchan): DraftMessage {
  return {
    packet: observed.packet,
    time: observed.time,
    file: observed.file,
    link,
    type,
    lchan,
    isHandover: undefined,
    mode: undefined,
    multiRate: undefined,
    cipher: undefined,
    arfcn: undefined,
    hopping: undefined,
    reducedFrameNumber: undefined,
    endpoint: undefined,
    ways: undefined,
    usesSrtp: undefined,
    progress: undefined,
    payloadType: undefined,
    osmuxCircuit: undefined,
    measurement: undefined,
  };
}

export const CHANNEL_DESCRIPTION_TAG = 0x64;
const HANDOVER_ACTIVATION = 1;

const ANY_ADDRESS = '0.0.0.0';

/** §9.3.5: a channel description and a mobile allocation of TS 44.018, with their tags. */
function readIdentification(message: DraftMessage, element: Elements, cell: readonly number[] | null): void {
  const { bytes, start, end } = element;
  const descriptionEnd = start + 1 + CHANNEL_DESCRIPTION_BYTES;
  if (descriptionEnd > end || bytes[start] !== CHANNEL_DESCRIPTION_TAG) return;
  const { arfcn, sequence } = readChannelDescription(bytes, start + 1);
  if (arfcn !== null) message.arfcn = arfcn;
  if (sequence === null) return;
  const allocation = rrElements(bytes, descriptionEnd, end);
  const isGiven = allocation.next() && allocation.tag === RrTag.MobileAllocation;
  message.hopping = { ...sequence, arfcns: isGiven ? decodeMobileAllocation(allocation.value, cell) : null };
}

function readMobileReport(message: DraftMessage, { bytes, start, end }: Elements): void {
  if (!message.measurement || rrTypeOf(bytes, start, end - 1) !== RrType.MeasurementReport) return;
  message.measurement.uplinkDtxUsed = (bytes[start + RR_HEADER] & MEASUREMENT_DTX_USED) !== 0;
}

function readElement(message: DraftMessage, element: Elements, cell: readonly number[] | null): void {
  const { bytes, start, end } = element;
  switch (element.tag) {
    case RslTag.ActivationType:
      message.isHandover = masked(bytes[start], RslMask.ActivationKind) === HANDOVER_ACTIVATION;
      break;
    case RslTag.ChannelIdentification:
      readIdentification(message, element, cell);
      break;
    case RslTag.ChannelMode:
      message.mode = readChannelMode(element);
      break;
    case RslTag.Encryption:
      message.cipher = readCipher(element);
      break;
    case RslTag.FrameNumber:
      message.reducedFrameNumber = reducedFrameNumberAt(bytes, start);
      break;
    case RslTag.MultiRate:
      message.multiRate = readMultiRate(bytes, start, end) ?? undefined;
      break;
    case RslTag.UplinkMeasurements:
      message.measurement = readMeasurement(element);
      break;
    case RslTag.Layer3:
      if (message.type === 'measurement') readMobileReport(message, element);
      else message.progress = readCallProgress(element.value, message.type === 'facch-uplink');
      break;
    case RslTag.SpeechMode:
      message.ways = readSpeechWays(bytes[start]);
      break;
    case RslTag.Srtp:
      message.usesSrtp = true;
      break;
    case RslTag.PayloadType:
      message.payloadType = bytes[start];
      break;
    case RslTag.PayloadType2:
      message.payloadType ??= bytes[start];
      break;
    case RslTag.OsmuxCircuit:
      if (start < end) message.osmuxCircuit = bytes[start];
      break;
  }
}

/** Fills a message from its elements. `sender` stands in for a missing or unspecified RTP address. */
export function readElements(
  message: DraftMessage,
  element: Elements,
  sender: string,
  cell: readonly number[] | null,
): void {
  const isRequest = message.type === 'connect';
  const addressTag = isRequest ? RslTag.RemoteAddress : RslTag.LocalAddress;
  const portTag = isRequest ? RslTag.RemotePort : RslTag.LocalPort;
  let address = ANY_ADDRESS;
  let port = 0;
  while (element.next()) {
    if (element.tag === addressTag) address = formatIpv4(element.bytes, element.start);
    else if (element.tag === portTag) port = u16(element.bytes, element.start);
    else readElement(message, element, cell);
  }
  if (port !== 0) message.endpoint = { address: address === ANY_ADDRESS ? sender : address, port };
}
