import { nameOf } from '../../tree/display';
import { bits, flag, protocol, uint } from '../../tree/field';
import type { ProtocolTree, Visit } from '../../tree/visit';
import { TELEPHONE_EVENT } from './protocol';

export const TELEPHONE_EVENT_FIELDS = {
  event: protocol('rtpevent', 'Telephone event', 'A DTMF key in an RTP stream.'),
  id: uint('rtpevent.event_id', 'Event', 1, { valueNames: [...'0123456789*#ABCD'].map((key) => `DTMF ${key}`) }),
  end: flag('rtpevent.end_of_event', 'End of event', 0x80),
  volume: bits('rtpevent.volume', 'Volume', 0x3f, { explain: (value) => `-${value} dBm0` }),
  duration: uint('rtpevent.duration', 'Duration', 2),
};

const F = TELEPHONE_EVENT_FIELDS;

function describeTelephoneEvent({ tree }: Visit, start: number, end: number): (() => string) | null {
  if (start >= end) return null;
  tree.open(F.event, start, end);
  const id = tree.read(F.id, start);
  const isOver = tree.read(F.end, start + 1);
  tree.read(F.volume, start + 1);
  tree.read(F.duration, start + 2);
  tree.close();
  return () => nameOf(F.id, id) + (isOver ? ', end' : '');
}

export const TREES: readonly ProtocolTree[] = [
  {
    protocol: TELEPHONE_EVENT,
    fields: F,
    rtpPayload: { codecs: ['telephone-event'], describe: describeTelephoneEvent },
  },
];
