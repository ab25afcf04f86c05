// SIP messages (RFC 3261), read for what they say of speech.
import { isCapital, textOf } from '../../bytes';
import { Protocol } from '../../protocol';
import type { CaptureState } from '../../reading/capture-state';
import {
  DatagramOutcome,
  type DatagramReader,
  type ProtocolDefinition,
  type StreamReader,
} from '../../reading/definition';
import type { MessageHandler } from '../../reading/framing';
import { headerOf, headOf } from '../sdp/head';
import { reportOffers } from '../sdp/offers';
import { isSip, SIP_FRAMING } from './framing';

const SIP_PORT = 5060;

function tagOf(address: string | undefined): string | undefined {
  return /;\s*tag=([^\s;]+)/i.exec(address ?? '')?.[1];
}

/** The user of a SIP address, or the number of a `tel:` one. A quoted name before it may hold anything. */
function userOf(address: string | undefined): string {
  const match = /sips?:([^@:;>\s]+)[^@>\s]*@|tel:([^;>\s]+)/i.exec(address?.replace(/^"(?:[^"\\]|\\.)*"/, '') ?? '');
  return match?.[1] ?? match?.[2] ?? '';
}

function sipHandler({ sink }: CaptureState): MessageHandler {
  return (bytes, start, end, observed) => {
    const message = textOf(bytes, start, end);
    const head = headOf(message);
    const status = /^SIP\/2\.0 (\d{3})/.exec(head)?.[1];
    const method = status === undefined ? head.split(' ', 1)[0] : headerOf(head, 'cseq')?.split(/\s+/).at(1);
    const offers = reportOffers(sink, message, observed);
    const [fromUser, toUser] = ['from|f', 'to|t'].map((names) => userOf(headerOf(head, names)));
    if (fromUser || toUser) sink.identity?.(observed.packet);
    sink.sip?.({
      ...observed,
      callId: headerOf(head, 'call-id|i') ?? '',
      method: method ?? '',
      status: status === undefined ? null : Number(status),
      fromTag: tagOf(headerOf(head, 'from|f')) ?? '',
      fromUser,
      toUser,
      hasToTag: tagOf(headerOf(head, 'to|t')) !== undefined,
      offers,
    });
  };
}

function openOnUdp(state: CaptureState): DatagramReader {
  const handle = sipHandler(state);
  return {
    recognise: ({ bytes, offset, end }) => isSip(bytes, offset, end),
    read({ bytes, offset, end, missing }) {
      if (missing === 0) handle(bytes, offset, end, state.now);
      return DatagramOutcome.Read;
    },
  };
}

function openOnTcp(state: CaptureState): StreamReader {
  const handle = sipHandler(state);
  return {
    framing: SIP_FRAMING,
    recognise: (cursor) => cursor.usesPort(SIP_PORT) || isSip(cursor.bytes, cursor.offset, cursor.end),
    connect: () => [handle, handle],
  };
}

export const SIP: ProtocolDefinition = {
  label: 'SIP',
  id: Protocol.Sip,
  udp: { startsWith: isCapital, open: openOnUdp },
  tcp: { open: openOnTcp },
};
