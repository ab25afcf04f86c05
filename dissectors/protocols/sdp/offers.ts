// SDP (RFC 8866) in SIP and MGCP, read for the payload formats that it offers.
import type { EventSink, MediaOffer, Observed, OfferedFormat } from '../../events';
import { normaliseAddress } from '../../network/address';

const MAX_PAYLOAD_TYPE = 127;
/** FR has a static payload type, which needs no `a=rtpmap` (RFC 3551 §6). */
const GSM_PAYLOAD_TYPE = 3;
/** A call has one or two; the bound keeps a damaged body cheap. */
const MAX_MEDIA_SECTIONS = 16;
/** The old way to hold a call (RFC 3264 §8.4). */
const NOWHERE: readonly string[] = ['0.0.0.0', '::'];

function formatOf(payloadType: number, encoding: string, parameters: string): OfferedFormat {
  const valueOf = (name: string): string | undefined =>
    new RegExp(`(?:^|[;\\s])${name} *= *([\\d, ]+)`, 'i').exec(parameters)?.[1].trim();
  const hasCrc = valueOf('crc') === '1';
  const isRobustSorted = valueOf('robust-sorting') === '1';
  const isInterleaved = Number(valueOf('interleaving')) > 0;
  const alignment = valueOf('octet-align');
  const statedAlignment = alignment === undefined ? null : alignment === '1';
  const modes = valueOf('mode-set')?.match(/\d+/g)?.map(Number);
  return {
    payloadType,
    encoding,
    // RFC 4867 §8.1: CRCs, robust sorting and interleaving each imply octet alignment.
    octetAligned: hasCrc || isRobustSorted || isInterleaved || statedAlignment,
    hasCrc,
    isRobustSorted,
    isInterleaved,
    modeSet: modes ? [...new Set(modes)].sort((first, second) => first - second) : null,
    modeChangePeriod: Number(valueOf('mode-change-period')) || 1,
    changesToNeighbourOnly: valueOf('mode-change-neighbor') === '1',
  };
}

function formatsIn(section: string): OfferedFormat[] {
  const parameters = new Map<string, string>();
  for (const [, payloadType, text] of section.matchAll(/^a=fmtp:(\d+) (.*)/gm)) parameters.set(payloadType, text);
  const formats = new Map<string, OfferedFormat>();
  const [, , , ...listed] = section.split(/\r?\n/, 1)[0].trim().split(' ');
  if (listed.includes(`${GSM_PAYLOAD_TYPE}`)) formats.set(`${GSM_PAYLOAD_TYPE}`, formatOf(GSM_PAYLOAD_TYPE, 'GSM', ''));
  for (const [, payloadType, encoding] of section.matchAll(/^a=rtpmap:(\d+) +([^\s/]+)/gm)) {
    if (Number(payloadType) > MAX_PAYLOAD_TYPE) continue;
    formats.set(payloadType, formatOf(Number(payloadType), encoding, parameters.get(payloadType) ?? ''));
  }
  return [...formats.values()];
}

function encryptionOf(profile: string, section: string): MediaOffer['encryption'] {
  if (profile.includes('SAVP')) return 'required';
  return /^a=(?:crypto|zrtp-hash):/m.test(section) ? 'optional' : 'none';
}

/** What the SDP in a SIP or MGCP message offers for audio. A section that is refused has port 0. */
export function readOffers(message: string, { packet, time, file }: Observed): MediaOffer[] {
  const [head, ...sections] = message.split(/^m=/m, MAX_MEDIA_SECTIONS + 1);
  return sections.flatMap((section) => {
    const valueOf = (line: RegExp): string | undefined => (line.exec(section) ?? line.exec(head))?.[1];
    const [, port, profile] = /^audio (\d{1,5})\S* *(\S*)/.exec(section) ?? [];
    const address = valueOf(/^c=IN IP[46] ([^\s/]{1,255})/m);
    if (port === undefined || address === undefined) return [];
    const endpoint = { address: normaliseAddress(address), port: Number(port) };
    const ways =
      endpoint.port === 0 ? 'inactive' : (valueOf(/^a=(sendrecv|sendonly|recvonly|inactive)/m) ?? 'sendrecv');
    return {
      packet,
      time,
      file,
      endpoint,
      sends: ways.includes('send'),
      receives: ways.includes('recv') && !NOWHERE.includes(endpoint.address),
      formats: formatsIn(section),
      encryption: encryptionOf(profile, section),
      maxPacketMs: Number(valueOf(/^a=maxptime: *(\d+)/m)) || null,
    };
  });
}

/** As `readOffers`, and tells the sink of each. */
export function reportOffers(sink: EventSink, message: string, observed: Observed): MediaOffer[] {
  const offers = readOffers(message, observed);
  for (const offer of offers) sink.offer?.(offer);
  return offers;
}
