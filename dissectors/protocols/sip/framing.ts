import { startsWith, textOf } from '../../bytes';
import { type Framing, INCOMPLETE, NO_MESSAGE } from '../../reading/framing';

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
/** The most that UDP could carry, and so the most that a sender makes. */
const MAX_SIP_MESSAGE = 0xffff;
const CARRIAGE_RETURN = 0x0d;
const LINE_FEED = 0x0a;

export function isSip(bytes: Uint8Array, start: number, end: number): boolean {
  for (const word of SIP_STARTS) {
    if (!startsWith(bytes, start, end, word)) continue;
    // HTTP and RTSP share some methods.
    return word === SIP_STARTS[0] || URI_STARTS.some((scheme) => startsWith(bytes, start + word.length, end, scheme));
  }
  return false;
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
