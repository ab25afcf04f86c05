// SIP messages (RFC 3261) and MGCP transactions (RFC 3435), read for what they say of speech.
import { textOf } from './bytes';
import type { ConnectionEnd, EventSink, Flow, MediaOffer, MediaWays, MgcpTransaction, Observed } from './events';
import { readOffers } from './sdp';
import type { MessageHandler } from './tcp/splitter';

/** A gateway answers within milliseconds, so more wait only where the capture lacks the responses. */
const MOST_WAITING_COMMANDS = 10_000;
/** RFC 3435 §3.5.5: a dot on a line of its own parts the messages of one datagram. */
const MGCP_SEPARATOR = /\r?\n\.\r?\n/;
const CONNECTION_VERBS = ['CRCX', 'MDCX', 'DLCX'] as const;

/** RFC 3435 §3.2.2.6. The modes that are left out are tests, in which no speech passes. */
const CONNECTION_MODES = new Map<string, MediaWays>([
  ['sendrecv', { sends: true, receives: true }],
  ['confrnce', { sends: true, receives: true }],
  ['sendonly', { sends: true, receives: false }],
  ['recvonly', { sends: false, receives: true }],
]);
const INACTIVE: MediaWays = { sends: false, receives: false };

type Peers = Pick<Flow, 'source' | 'destination'>;
type Command = Omit<MgcpTransaction, 'local'>;

/** The value of a header line. `names` is a pattern. */
function headerOf(message: string, names: string): string | undefined {
  return new RegExp(`^(?:${names})[ \\t]*:[ \\t]*(.*)`, 'im').exec(message)?.[1].trim();
}

function headOf(message: string): string {
  return message.split(/\r?\n\r?\n/, 1)[0];
}

function tagOf(address: string | undefined): string | undefined {
  return /;\s*tag=([^\s;]+)/i.exec(address ?? '')?.[1];
}

export class SessionReader {
  /** By the call agent's end and the transaction id. */
  private readonly waiting = new Map<string, Command>();

  constructor(
    private readonly sink: EventSink,
    private readonly osmuxPorts: Set<number>,
  ) {}

  readonly readSip: MessageHandler = (bytes, start, end, observed) => {
    const message = textOf(bytes, start, end);
    const head = headOf(message);
    const status = /^SIP\/2\.0 (\d{3})/.exec(head)?.[1];
    const method = status === undefined ? head.split(' ', 1)[0] : headerOf(head, 'cseq')?.split(/\s+/).at(1);
    const offers = this.offersIn(message, observed);
    this.sink.sip?.({
      ...observed,
      callId: headerOf(head, 'call-id|i') ?? '',
      method: method ?? '',
      status: status === undefined ? null : Number(status),
      fromTag: tagOf(headerOf(head, 'from|f')) ?? '',
      hasToTag: tagOf(headerOf(head, 'to|t')) !== undefined,
      offers,
    });
  };

  readonly readMgcp = (bytes: Uint8Array, peers: Peers, observed: Observed): void => {
    for (const message of textOf(bytes, 0, bytes.length).split(MGCP_SEPARATOR)) {
      const [, word, transaction, endpointName] = /^(\w+) +(\d+)[ \t]*(\S*)/.exec(message) ?? [];
      if (word === undefined) continue;
      const isResponse = /^\d+$/.test(word);
      const agent = isResponse ? peers.destination : peers.source;
      const key = `${agent.address} ${agent.port} ${transaction}`;
      if (isResponse) this.readResponse(message, Number(word), key, peers, observed);
      else this.readCommand(message, word, endpointName, key, peers, observed);
    }
  };

  private readCommand(message: string, word: string, name: string, key: string, peers: Peers, now: Observed): void {
    const verb = CONNECTION_VERBS.find((each) => each === word.toUpperCase());
    if (verb === undefined) return;
    const head = headOf(message);
    const mode = headerOf(head, 'm')?.toLowerCase();
    if (this.waiting.size === MOST_WAITING_COMMANDS) this.waiting.clear();
    this.waiting.set(key, {
      ...now,
      verb,
      gateway: peers.destination.address,
      endpointName: name.toLowerCase(),
      isNewEndpoint: verb === 'CRCX' && /[*$]/.test(name),
      connectionId: headerOf(head, 'i') ?? null,
      mode: mode === undefined ? null : (CONNECTION_MODES.get(mode) ?? INACTIVE),
      remote: this.endIn(message, now),
    });
  }

  private readResponse(message: string, code: number, key: string, peers: Peers, now: Observed): void {
    // Below 200 a response is provisional, or acknowledges another.
    if (code < 200) return;
    const command = this.waiting.get(key);
    this.waiting.delete(key);
    const local = this.endIn(message, now);
    if (code >= 300 || (command === undefined && local === null)) return;
    const head = headOf(message);
    const unasked = {
      ...now,
      verb: null,
      gateway: peers.source.address,
      isNewEndpoint: false,
      mode: null,
      remote: null,
    };
    this.sink.mgcp?.({
      ...(command ?? unasked),
      endpointName: headerOf(head, 'z')?.toLowerCase() ?? command?.endpointName ?? null,
      connectionId: headerOf(head, 'i') ?? command?.connectionId ?? null,
      local,
    });
  }

  private endIn(message: string, observed: Observed): ConnectionEnd | null {
    const offer = this.offersIn(message, observed).at(0);
    if (offer === undefined) return null;
    const circuit = /^\d+/.exec(headerOf(message, 'x-osmux') ?? '')?.[0];
    if (circuit === undefined) return { offer, circuit };
    if (offer.endpoint.port > 0) this.osmuxPorts.add(offer.endpoint.port);
    return { offer, circuit: Number(circuit) };
  }

  private offersIn(message: string, observed: Observed): MediaOffer[] {
    const offers = readOffers(message, observed);
    for (const offer of offers) this.sink.offer?.(offer);
    return offers;
  }
}
