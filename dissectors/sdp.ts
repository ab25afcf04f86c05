// SDP (RFC 8866) in SIP and MGCP, read for the payload formats that it offers.
import { startsWith, textOf } from './bytes';
import type { MediaOffer, Observed, OfferedFormat } from './events';
import { normaliseAddress } from './network/address';
import type { Cursor } from './network/cursor';
import { Protocol } from './protocol';
import { type Framing, INCOMPLETE, NO_MESSAGE } from './tcp/framing';

export const SIP_PORT = 5060;
const MGCP_PORTS: ReadonlySet<number> = new Set([2427, 2727]);
const MGCP_VERBS = ['CRCX ', 'MDCX ', 'DLCX ', 'RQNT ', 'NTFY ', 'AUEP ', 'AUCX ', 'RSIP ', 'EPCF '];
const SIP_STARTS = [
  'SIP/2.0 ',
  'INVITE ',
  'ACK ',
  'BYE ',
  'CANCEL ',
  'OPTIONS ',
  'REGISTER ',
  'PRACK ',
  'UPDATE ',
].concat(['SUBSCRIBE ', 'NOTIFY ', 'INFO ', 'REFER ', 'MESSAGE ', 'PUBLISH ']);
const URI_STARTS = ['sip', 'tel:', 'urn:'];
const LONGEST_SIP_START = 'SUBSCRIBE tel:'.length;
const EMPTY_LINE = '\r\n\r\n';
const MAX_SIP_MESSAGE = 0xffff;
const MAX_PAYLOAD_TYPE = 127;
const MAX_MEDIA_SECTIONS = 16;
/** The old way to hold a call (RFC 3264 §8.4). */
const NOWHERE: readonly string[] = ['0.0.0.0', '::'];
const CARRIAGE_RETURN = 0x0d;
const LINE_FEED = 0x0a;

function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39;
}

export function isSip(bytes: Uint8Array, start: number, end: number): boolean {
  for (const word of SIP_STARTS) {
    if (!startsWith(bytes, start, end, word)) continue;
    // HTTP and RTSP share some methods.
    return word === SIP_STARTS[0] || URI_STARTS.some((scheme) => startsWith(bytes, start + word.length, end, scheme));
  }
  return false;
}

export function isMgcp(bytes: Uint8Array, start: number, end: number, onMgcpPort: boolean): boolean {
  for (const verb of MGCP_VERBS) {
    if (startsWith(bytes, start, end, verb)) return isDigit(bytes[start + verb.length]);
  }
  const hasCode = end - start > 4 && isDigit(bytes[start]) && isDigit(bytes[start + 1]) && isDigit(bytes[start + 2]);
  if (!hasCode || bytes[start + 3] !== 0x20 || !isDigit(bytes[start + 4])) return false;
  return onMgcpPort || /^\d{3} \d{1,9} OK\r?\n/.test(textOf(bytes, start, Math.min(end, start + 20)));
}

/** SIP, MGCP or neither, by a datagram's first line. */
export function textProtocolOf(cursor: Cursor): Protocol {
  const { bytes, offset: start, end } = cursor;
  if (isSip(bytes, start, end)) return Protocol.Sip;
  return isMgcp(bytes, start, end, cursor.usesAnyPort(MGCP_PORTS)) ? Protocol.Mgcp : Protocol.None;
}

function afterEmptyLine(bytes: Uint8Array, start: number, end: number): number {
  for (let at = start; at + EMPTY_LINE.length <= end; at++) {
    if (startsWith(bytes, at, end, EMPTY_LINE)) return at + EMPTY_LINE.length;
  }
  return -1;
}

/** On TCP a message ends where its Content-Length says (RFC 3261 §18.3); line ends between messages keep it alive. */
export const SIP_FRAMING: Framing = {
  lengthAt(bytes, start, end) {
    if (bytes[start] === CARRIAGE_RETURN || bytes[start] === LINE_FEED) return 1;
    if (end - start > LONGEST_SIP_START && !isSip(bytes, start, end)) return NO_MESSAGE;
    const bodyAt = afterEmptyLine(bytes, start, end);
    if (bodyAt < 0) return end - start < MAX_SIP_MESSAGE ? INCOMPLETE : NO_MESSAGE;
    const contentLength = /^(?:content-length|l)[ \t]*:[ \t]*(\d+)/im.exec(textOf(bytes, start, bodyAt));
    const length = bodyAt - start + Number(contentLength?.[1] ?? 0);
    return length <= MAX_SIP_MESSAGE ? length : NO_MESSAGE;
  },
  firstMessageIn: (bytes, start, end) => (isSip(bytes, start, end) ? start : -1),
};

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
