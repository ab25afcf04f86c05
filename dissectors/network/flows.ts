import { i32, mix } from '../bytes';
import type { Endpoint, Flow } from '../events';
import type { Protocol } from '../protocol';
import { formatAddress } from './address';
import type { Cursor } from './cursor';

export class TransportFlow implements Flow {
  /** Datagrams that could be RTP, and whether two in a row have agreed on their SSRC. */
  rtpPackets = 0;
  lastSsrc = 0;
  isRtp = false;
  /** It has had a packet since `FlowTable.forgetSilent` last ran. */
  wasHeard = true;

  /** What the table tells it by: both ports in one word, and a word for each address. */
  readonly ports: number;
  readonly sourceWord: number;
  readonly destinationWord: number;
  /** Both addresses whole, where they are longer than that. */
  readonly longAddresses: Int32Array | null;
  nextInBucket: TransportFlow | null = null;

  constructor(
    readonly id: number,
    readonly transport: Protocol.Udp | Protocol.Tcp,
    readonly source: Endpoint,
    readonly destination: Endpoint,
    cursor: Cursor,
  ) {
    this.ports = portsAt(cursor);
    this.sourceWord = cursor.sourceWord;
    this.destinationWord = cursor.destinationWord;
    this.longAddresses = cursor.addressLength > WORD_BYTES ? addressWordsAt(cursor) : null;
  }
}

const WORD_BYTES = 4;
/** Enough for a few dozen calls. The table doubles whenever it has fewer than two buckets a flow. */
const INITIAL_BUCKETS = 1024;

function portsAt({ sourcePort, destinationPort }: Cursor): number {
  return (sourcePort << 16) | destinationPort;
}

function addressWordsAt({ addressBytes, addressAt, addressLength }: Cursor): Int32Array {
  const words = new Int32Array((2 * addressLength) / WORD_BYTES);
  return words.map((_, word) => i32(addressBytes, addressAt + word * WORD_BYTES));
}

function hasAddressesAt({ longAddresses }: TransportFlow, cursor: Cursor): boolean {
  const isShort = cursor.addressLength === WORD_BYTES;
  if (isShort || longAddresses === null) return isShort && longAddresses === null;
  const { addressBytes, addressAt } = cursor;
  for (let word = 0; word < longAddresses.length; word++) {
    if (longAddresses[word] !== i32(addressBytes, addressAt + word * WORD_BYTES)) return false;
  }
  return true;
}

function hashOf(ports: number, sourceWord: number, destinationWord: number): number {
  return mix(mix(mix(0, ports), sourceWord), destinationWord);
}

/** Finds a packet's flow by the numbers in its headers. */
export class FlowTable {
  /** By rising id. */
  flows: TransportFlow[] = [];
  private nextId = 0;
  private buckets = emptyBuckets(INITIAL_BUCKETS);
  private readonly addresses = new Map<string, string>();

  find(cursor: Cursor, transport: Protocol): TransportFlow | null {
    const { buckets } = this;
    const { sourceWord, destinationWord } = cursor;
    const ports = portsAt(cursor);
    let flow = buckets[hashOf(ports, sourceWord, destinationWord) & (buckets.length - 1)];
    for (; flow !== null; flow = flow.nextInBucket) {
      if (flow.ports !== ports || flow.sourceWord !== sourceWord || flow.destinationWord !== destinationWord) continue;
      if (flow.transport !== transport || !hasAddressesAt(flow, cursor)) continue;
      flow.wasHeard = true;
      break;
    }
    return flow;
  }

  add(cursor: Cursor, transport: Protocol.Udp | Protocol.Tcp): TransportFlow {
    const source = { address: this.addressAt(cursor, 0), port: cursor.sourcePort };
    const destination = { address: this.addressAt(cursor, cursor.addressLength), port: cursor.destinationPort };
    const flow = new TransportFlow(this.nextId++, transport, source, destination, cursor);
    if (2 * this.flows.push(flow) > this.buckets.length) this.placeAll(2 * this.buckets.length);
    else this.place(flow);
    return flow;
  }

  /** Drops the flows that have had no packet since the last call, if `release` lets them go. */
  forgetSilent(release: (flow: TransportFlow) => boolean): void {
    this.flows = this.flows.filter((flow) => flow.wasHeard || !release(flow));
    for (const flow of this.flows) flow.wasHeard = false;
    this.addresses.clear();
    this.placeAll(this.buckets.length);
  }

  /** One string for each address, however many flows share it. */
  private addressAt(cursor: Cursor, offset: number): string {
    const text = formatAddress(cursor.addressBytes, cursor.addressAt + offset, cursor.addressLength);
    const known = this.addresses.get(text);
    if (known === undefined) this.addresses.set(text, text);
    return known ?? text;
  }

  /** The newest comes first in its bucket, as it is the likeliest to be in use. */
  private place(flow: TransportFlow): void {
    const bucket = hashOf(flow.ports, flow.sourceWord, flow.destinationWord) & (this.buckets.length - 1);
    flow.nextInBucket = this.buckets[bucket];
    this.buckets[bucket] = flow;
  }

  private placeAll(buckets: number): void {
    this.buckets = emptyBuckets(buckets);
    for (const flow of this.flows) this.place(flow);
  }
}

function emptyBuckets(count: number): (TransportFlow | null)[] {
  return Array<TransportFlow | null>(count).fill(null);
}

/** The same for both directions between two endpoints. */
export function conversationKey(first: Endpoint, second: Endpoint): string {
  return [`${first.address} ${first.port}`, `${second.address} ${second.port}`].sort().join(' ');
}

/** Stands in reused events until the first packet fills them. */
export const NO_FLOW: Flow = { id: -1, source: { address: '', port: 0 }, destination: { address: '', port: 0 } };
