import type { ConnectionEnd, Endpoint, MediaOffer, MediaWays, MgcpTransaction } from '../../dissectors/events';
import { type Claim, claimKey, Claims } from './claims';
import { Stops } from './stops';

/** A real endpoint has two. */
const MOST_CONNECTIONS = 16;
/** What osmo-mgw calls the endpoints of its virtual trunk. */
const OSMO_MGW_ENDPOINT = /^rtpbridge\//i;

/** One MGCP endpoint during one call. */
interface EndpointUse {
  readonly key: string;
  /** The open ones, by id. */
  readonly connections: Map<string | null, Connection>;
}

type Side = 'local' | 'remote';

export class Connection {
  /** Taken to be open where the capture began after it was set. */
  mode: MediaWays = { sends: true, receives: true };
  /** Of both sides, oldest first. */
  readonly offers: MediaOffer[] = [];
  readonly claims: Partial<Record<Side, Claim<Connection>>> = {};
  hasReceiver = true;
  /** When the gateway is not to send on it, and when not to listen. */
  readonly sending = new Stops();
  readonly receiving = new Stops();

  constructor(
    readonly leg: string,
    readonly isOsmoMgw: boolean,
  ) {}
}

/** Follows MGCP: which ports and circuits are a gateway's, which are its peers', and which belong to one call. */
export class Gateways {
  readonly local = new Claims<Connection>();
  readonly remote = new Claims<Connection>();
  private readonly uses = new Map<string, EndpointUse>();
  private useCount = 0;

  constructor(private readonly onHandedOut: (endpoint: Endpoint, circuit: number | undefined) => void) {}

  /** No MGCP names a port, as on most links of A-bis. */
  get isSilent(): boolean {
    return this.local.isEmpty && this.remote.isEmpty;
  }

  mgcp(transaction: MgcpTransaction): void {
    const { verb, connectionId, local, remote } = transaction;
    const name = `${transaction.gateway} ${transaction.endpointName ?? connectionId}`;
    let use = this.uses.get(name);
    if (verb === 'DLCX') {
      if (use) this.close(use, connectionId, transaction);
      if (use?.connections.size === 0) this.uses.delete(name);
      return;
    }
    // Without its command, a response for a known port can only be a repeat, or the answer to a change.
    if (verb === null && local && this.isOpenWithoutName(transaction, local)) return;

    if (use && this.isTakenAnew(use, transaction)) this.close(use, null, transaction);
    if (!use?.connections.size) use = { key: `${name} #${++this.useCount}`, connections: new Map() };
    this.uses.set(name, use);
    const connection =
      use.connections.get(connectionId) ??
      new Connection(use.key, OSMO_MGW_ENDPOINT.test(transaction.endpointName ?? ''));
    use.connections.set(connectionId, connection);

    connection.mode = transaction.mode ?? connection.mode;
    if (remote) connection.hasReceiver = remote.offer.receives;
    if (remote) this.claim(connection, 'remote', remote, transaction);
    if (local) this.claim(connection, 'local', local, transaction);
    noteStops(use, transaction.time);
  }

  private isOpenWithoutName(
    { endpointName, connectionId }: MgcpTransaction,
    { offer, circuit }: ConnectionEnd,
  ): boolean {
    const isKnown = this.local.latest(claimKey(offer.endpoint, circuit))?.endPacket === Infinity;
    return isKnown && endpointName === null && connectionId === null;
  }

  /** The capture may lack the DLCX of the call before. */
  private isTakenAnew(
    { connections }: EndpointUse,
    { verb, connectionId, isNewEndpoint, local }: MgcpTransaction,
  ): boolean {
    if (verb !== 'CRCX' || connections.has(connectionId)) return false;
    const holder = local && this.local.latest(claimKey(local.offer.endpoint, local.circuit))?.owner;
    return (
      isNewEndpoint || connections.size >= MOST_CONNECTIONS || [...connections.values()].some((open) => open === holder)
    );
  }

  private claim(
    connection: Connection,
    side: Side,
    { offer, circuit }: ConnectionEnd,
    { verb, packet }: MgcpTransaction,
  ): void {
    connection.offers.push(offer);
    const key = claimKey(offer.endpoint, circuit);
    const previous = this[side].latest(key);
    const claim = this[side].add(key, connection, packet);
    const own = connection.claims[side];
    if (own && own !== claim) own.endPacket = packet;
    connection.claims[side] = claim;
    if (previous?.owner === connection) return;
    // A peer's RTP port needs no such care: the gateway's own port tells its calls apart.
    const isHandedOut = side === 'local' ? verb === 'CRCX' || !!previous : circuit !== undefined && !!previous;
    if (isHandedOut) this.onHandedOut(offer.endpoint, circuit);
  }

  /** Without an id, all connections. */
  private close(use: EndpointUse, connectionId: string | null, { packet, time }: MgcpTransaction): void {
    for (const [id, connection] of use.connections) {
      // With one connection gone, the others have nothing to send.
      connection.sending.set(time, true);
      if (connectionId !== null && id !== connectionId) continue;
      for (const claim of Object.values(connection.claims)) claim.endPacket = packet;
      connection.receiving.set(time, true);
      use.connections.delete(id);
    }
    if (use.connections.size > 1) noteStops(use, time);
  }
}

/** A gateway sends on one connection what it receives on another. */
function noteStops(use: EndpointUse, time: number): void {
  const connections = [...use.connections.values()];
  for (const connection of connections) {
    const others = connections.filter((other) => other !== connection);
    const hasSource = others.length === 0 || others.some(({ mode }) => mode.receives);
    connection.sending.set(time, !(connection.mode.sends && connection.hasReceiver && hasSource));
    connection.receiving.set(time, !connection.mode.receives);
  }
}
