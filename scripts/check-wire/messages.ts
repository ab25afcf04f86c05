// Messages that neither the samples nor the builder's calls hold. They are written with our readers' own constants.
import { IpaStream } from '../../dissectors/protocols/ipa/header';
import { OML_FORMATTED, OmlTag, OmlType } from '../../dissectors/protocols/oml/messages';
import { RslTag, RslType } from '../../dissectors/protocols/rsl/messages';
import { WIDEBAND } from '../../dissectors/amr/modes';
import { GSMTAP_PORT, GsmtapChannel, GsmtapMask, GsmtapType } from '../../dissectors/protocols/gsmtap/header';
import { RR_DISCRIMINATOR, RrTag, RrType } from '../../dissectors/protocols/layer3/rr-messages';
import { RtcpType } from '../../dissectors/protocols/rtcp/protocol';
import {
  ascii,
  datagram,
  ethernet,
  filled,
  gsmtap,
  ipa,
  ipv4,
  ipv6,
  join,
  long,
  type Part,
  rtp,
  sender,
  udp,
  word,
} from '../../dissectors/testing/packets';
import { LAYER3, mobileIdentity } from '../../samples/builder/layer3';
import { SipCall } from '../../samples/builder/sessions';

const [BTS, BSC] = ['10.0.0.1', '10.0.0.2'];
const BLOCK_BYTES = 23;
const PADDING = 0x2b;
/** TCH/F on timeslot 3 with training sequence 5: on ARFCN 871, and with MAIO 3 and HSN 37. */
const FIXED_CHANNEL = '0b a367';
const HOPPING_CHANNEL = '0b b0e5';
const MULTI_RATE = [RrTag.MultiRate, '04 29 84 1440'];

function omlFrames(): Uint8Array[] {
  const send = sender(`${BSC}:3002`, `${BTS}:40000`);
  const message = (...body: Part[]): Uint8Array =>
    send(ipa(IpaStream.Oml, OML_FORMATTED, '80 00', join(body).length, body));
  return [
    message(OmlType.SetRadioAttributes, '02 0001ff', OmlTag.PowerReduction, 6, OmlTag.ArfcnList, word(2), word(871)),
    message(
      [OmlType.SetChannelAttributes, '03 000103', OmlTag.ChannelCombination, 1, OmlTag.Hsn, 37, OmlTag.Maio, 3],
      [OmlTag.ArfcnList, word(4), word(10), word(871), OmlTag.StartingTime, word(500), OmlTag.TrainingSequence, 5],
    ),
  ];
}

const RR_MESSAGES: readonly Part[] = [
  [RrType.AssignmentCommand, FIXED_CHANNEL, '05', RrTag.ChannelMode, '41', MULTI_RATE],
  [
    RrType.AssignmentCommand,
    HOPPING_CHANNEL,
    '05',
    RrTag.ChannelMode,
    '41',
    RrTag.MobileAllocation,
    '01 0f',
    MULTI_RATE,
  ],
  [
    RrType.HandoverCommand,
    '3f 0a',
    HOPPING_CHANNEL,
    '2a 05',
    RrTag.ChannelMode,
    '41',
    RrTag.ChannelSequence,
    '0a 2222 0000 0000 0000',
    MULTI_RATE,
  ],
  [RrType.ChannelModeModify, FIXED_CHANNEL, '41', MULTI_RATE],
  [RrType.ChannelModeModifyAck, FIXED_CHANNEL, '41'],
];

const WHO = { imsi: '001011234567890', tmsi: '0x1f390b20', imei: '001010011234560' };

/** What the sample of a site lacks. */
const CONNECTION_MESSAGES: readonly Part[] = [
  LAYER3.locationUpdate({ imsi: WHO.imsi }),
  LAYER3.locationAccept(WHO.tmsi),
  LAYER3.tmsiReallocation(WHO.tmsi),
  LAYER3.identityResponse({ imei: WHO.imei }),
  LAYER3.identityResponse({ imsi: WHO.imsi.slice(0, -1) }),
  ['0501 57', mobileIdentity({ tmsi: WHO.tmsi })],
  ['0528 00 03571881', mobileIdentity({ imsi: WHO.imsi })],
  // A SETUP with a signal, a calling number with its presentation, and a redirecting number; then a connected number.
  '0305 0401a0 3401 5c05 1180 2143f5 7403 91 7698',
  '8307 4c03 91 21ba',
  '832d 0802 e0a9',
  LAYER3.assignmentFailure(),
  LAYER3.handoverFailure(),
  LAYER3.channelRelease(4),
];

function rslFrames(): Uint8Array[] {
  const send = sender(`${BSC}:3003`, `${BTS}:40001`);
  const channel = [RslTag.ChannelNumber, 0x0b];
  const data = (layer3: Uint8Array): Part => [
    '03',
    RslType.DataRequest,
    channel,
    RslTag.LinkIdentifier,
    0,
    RslTag.Layer3,
    word(layer3.length),
    layer3,
  ];
  const handover = [RslTag.ActivationType, 0x02, RslTag.ChannelMode, '04 02010921', RslTag.HandoverReference, 42];
  const messages: Part[] = [
    ...RR_MESSAGES.map((message) => data(join(RR_DISCRIMINATOR, message))),
    ['0c', RslType.Paging, RslTag.ChannelNumber, '90 0e01', RslTag.MsIdentity, mobileIdentity({ imsi: WHO.imsi })],
    ...['0335 2c31', '0521', ...CONNECTION_MESSAGES].map((message) => data(join(message))),
    ['08', RslType.Activation, channel, handover, RslTag.BsPower, 3, RslTag.MsPower, 7, RslTag.TimingAdvance, 9],
    ['08 24', channel, RslTag.Cause, '01 01'],
    ['08 27', channel, RslTag.AccessDelay, 5],
    ['0c 13', RslTag.ChannelNumber, 0x88, RslTag.RequestReference, 'e5 5a6b', RslTag.AccessDelay, 4],
    ['02 03', channel, RslTag.LinkIdentifier, 0x43, RslTag.LinkCause, '01 01'],
    ['7e 76', channel, RslTag.Connection, word(7), RslTag.Statistics, 28, [1, 2, 3, 4, 5, 6, 7].map(long)],
  ];
  return messages.map((message) => send(ipa(0, message)));
}

function airFrames(): Uint8Array[] {
  const block = (channel: number, arfcn: number, ...content: Part[]): Uint8Array => {
    const padded = join(content, filled(BLOCK_BYTES - join(content).length, PADDING));
    return datagram(`${BTS}:50000`, `${BSC}:${GSMTAP_PORT}`, gsmtap(GsmtapType.Um, channel, padded, { arfcn }));
  };
  const lapdm = (control: number, layer3: Uint8Array): Part => [0x03, control, (layer3.length << 2) | 1, layer3];
  const report = join(RR_DISCRIMINATOR, RrType.MeasurementReport, '65 23 56', filled(13, 0));
  return [
    block(GsmtapChannel.FacchFull, 871, lapdm(0x64, join(RR_DISCRIMINATOR, RR_MESSAGES[0]))),
    block(GsmtapChannel.Sdcch8, 871, lapdm(0x73, join(LAYER3.pagingResponse({ tmsi: WHO.tmsi })))),
    block(GsmtapChannel.Bcch, 871, LAYER3.systemInformation3(2)),
    ...[3, 6].map((dtx) =>
      block(GsmtapChannel.Sdcch8 | GsmtapMask.Sacch, 871, '0500 0303', LAYER3.systemInformation6(dtx)),
    ),
    block(
      GsmtapChannel.Pch,
      871,
      '4d 0621 00',
      mobileIdentity({ imsi: WHO.imsi }),
      '17',
      mobileIdentity({ tmsi: WHO.tmsi }),
    ),
    block(GsmtapChannel.Pch, 871, '55 0622 00', [1, 2].map(long), '17', mobileIdentity({ imsi: WHO.imsi })),
    block(GsmtapChannel.Pch, 871, '4d 0624 00', [1, 2, 3, 4].map(long)),
    block(GsmtapChannel.FacchHalf, 871, '0d a1 01'),
    block(GsmtapChannel.FacchFull | GsmtapMask.Sacch, GsmtapMask.Uplink | 871, '07 09', lapdm(0x02, report)),
    block(
      GsmtapChannel.Ccch,
      871,
      '2d',
      RR_DISCRIMINATOR,
      RrType.ImmediateAssignment,
      '00',
      FIXED_CHANNEL,
      'e5 5a6b 04 00',
    ),
  ];
}

function rtcpFrames(): Uint8Array[] {
  const packet = (count: number, type: RtcpType, ...body: Part[]): Part => [
    0x80 | count,
    type,
    word(join(body).length / 4),
    body,
  ];
  const report = [long(2), '19 fffffe', [70_000, 33, 44, 55].map(long)];
  const description = packet(1, RtcpType.SourceDescription, long(1), '01 04', ascii('name'), '0000');
  return [
    [packet(1, RtcpType.SenderReport, [1, 11, 12, 13, 14, 15].map(long), report), description],
    [packet(1, RtcpType.ReceiverReport, long(1), report), packet(1, RtcpType.Goodbye, long(1), 3, ascii('bye'))],
  ].map((compound) => datagram(`${BTS}:16385`, `${BSC}:30001`, compound));
}

function otherFrames(): Uint8Array[] {
  const quoted = udp(16384, 30000, '');
  return [
    ethernet(0x0806, '0001 0800 06 04 0001 020000000001 0a000001 000000000000 0a000002'),
    ethernet(0x0800, ipv4(BSC, BTS, 1, ['0303 0000 00000000', ipv4(BTS, BSC, 17, quoted)])),
    ethernet(0x86dd, ipv6(2, 1, 58, ['0104 0000 00000000', ipv6(1, 2, 17, quoted)])),
    datagram(
      `${BTS}:16384`,
      `${BSC}:30000`,
      rtp(1, [long(7), 'bede 0001 10aa0000', 'f044 0102030414', '0002'], { first: 0xb1 }),
    ),
  ];
}

export function signallingFrames(): Uint8Array[] {
  const sip = new SipCall().request(0, 'INVITE').frames.map(({ bytes }) => bytes);
  return [...sip, ...omlFrames(), ...rslFrames(), ...airFrames(), ...rtcpFrames(), ...otherFrames()];
}

/** Each frame type at the size that our table gives, bandwidth-efficient. tshark complains of any other size. */
export function widebandFrames(): Uint8Array[] {
  const headerBits = 10;
  return [...WIDEBAND.frameBits.subarray(0, WIDEBAND.sidFrameType + 1)].map((bits, type) => {
    const payload = filled(Math.ceil((headerBits + bits) / 8), 0);
    payload.set(word(0xf040 | (type << 7)));
    return datagram(`${BTS}:16384`, `${BSC}:30000`, rtp(type, payload));
  });
}
