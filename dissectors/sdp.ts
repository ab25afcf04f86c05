// SDP (RFC 8866) in SIP and MGCP, read for the payload formats that it offers.
import { startsWith, textOf } from './bytes';
import type { Endpoint, MediaOffer, Observed } from './events';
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

function isMgcp(bytes: Uint8Array, start: number, end: number, onMgcpPort: boolean): boolean {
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

interface SessionOffers {
  readonly offers: MediaOffer[];
  /** Where an MGCP message with `X-Osmux` expects Osmux instead of RTP. */
  readonly osmuxEndpoints: Endpoint[];
}

function connectionAddress(section: string): string | undefined {
  return /^c=IN IP[46] ([^\s/]{1,255})/m.exec(section)?.[1];
}

function offersIn(section: string, endpoint: Endpoint, observed: Observed): MediaOffer[] {
  const parameters = new Map<string, string>();
  for (const [, payloadType, text] of section.matchAll(/^a=fmtp:(\d+) (.*)/gm)) parameters.set(payloadType, text);
  const offers = new Map<number, MediaOffer>();
  for (const [, payloadType, encoding] of section.matchAll(/^a=rtpmap:(\d+) +([^\s/]+)/gm)) {
    if (Number(payloadType) > MAX_PAYLOAD_TYPE) continue;
    const text = parameters.get(payloadType) ?? '';
    offers.set(Number(payloadType), {
      packet: observed.packet,
      time: observed.time,
      file: observed.file,
      endpoint,
      payloadType: Number(payloadType),
      encoding,
      // RFC 4867 §8.1: CRCs, robust sorting and interleaving each imply octet alignment.
      octetAligned: /\b(?:(?:octet-align|crc|robust-sorting) *= *1|interleaving *=)/i.test(text),
    });
  }
  return [...offers.values()];
}

/** What the SDP in a SIP or MGCP message offers for audio. */
export function readSession(bytes: Uint8Array, start: number, end: number, observed: Observed): SessionOffers {
  const result: SessionOffers = { offers: [], osmuxEndpoints: [] };
  const [head, ...sections] = textOf(bytes, start, end).split(/^m=/m, MAX_MEDIA_SECTIONS + 1);
  for (const section of sections) {
    const port = Number(/^audio (\d{1,5})/.exec(section)?.[1] ?? 0);
    const address = connectionAddress(section) ?? connectionAddress(head);
    if (port === 0 || address === undefined) continue;
    const endpoint = { address: normaliseAddress(address), port };
    if (/^X-Osmux: *\d/im.test(head)) result.osmuxEndpoints.push(endpoint);
    result.offers.push(...offersIn(section, endpoint, observed));
  }
  return result;
}
