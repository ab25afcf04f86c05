// MGCP transactions (RFC 3435), read for what they say of speech.
import { textOf } from '../../bytes';
import type { ConnectionEnd, Flow, MediaWays, MgcpTransaction, Observed } from '../../events';
import type { CaptureState } from '../../reading/capture-state';
import { OsmuxReader } from '../osmux/protocol';
import { headerOf, headOf } from '../sdp/head';
import { reportOffers } from '../sdp/offers';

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

export class MgcpReader {
  /** By the call agent's end and the transaction id. */
  private readonly waiting = new Map<string, Command>();

  constructor(private readonly state: CaptureState) {}

  read(bytes: Uint8Array, peers: Peers, observed: Observed): void {
    for (const message of textOf(bytes, 0, bytes.length).split(MGCP_SEPARATOR)) {
      const [, word, transaction, endpointName] = /^(\w+) +(\d+)[ \t]*(\S*)/.exec(message) ?? [];
      if (word === undefined) continue;
      const isResponse = /^\d+$/.test(word);
      const agent = isResponse ? peers.destination : peers.source;
      const key = `${agent.address} ${agent.port} ${transaction}`;
      if (isResponse) this.readResponse(message, Number(word), key, peers, observed);
      else this.readCommand(message, word, endpointName, key, peers, observed);
    }
  }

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
    this.state.sink.mgcp?.({
      ...(command ?? unasked),
      endpointName: headerOf(head, 'z')?.toLowerCase() ?? command?.endpointName ?? null,
      connectionId: headerOf(head, 'i') ?? command?.connectionId ?? null,
      local,
    });
  }

  private endIn(message: string, observed: Observed): ConnectionEnd | null {
    const offer = reportOffers(this.state.sink, message, observed).at(0);
    if (offer === undefined) return null;
    const circuit = /^\d+/.exec(headerOf(message, 'x-osmux') ?? '')?.[0];
    if (circuit === undefined) return { offer, circuit };
    if (offer.endpoint.port > 0) this.state.readerOf(OsmuxReader).ports.add(offer.endpoint.port);
    return { offer, circuit: Number(circuit) };
  }
}
