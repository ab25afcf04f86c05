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

  constructor(
    readonly id: number,
    readonly transport: Protocol.Udp | Protocol.Tcp,
    readonly source: Endpoint,
    readonly destination: Endpoint,
  ) {}
}

/** A key is the transport and address size, the ports, then two or eight words of addresses. */
const KEY_WORDS = 10;
const ADDRESS_WORD = 2;

/** Enough for a few dozen calls; the table doubles from there. */
const INITIAL_CAPACITY = 256;

function hashOf(words: Int32Array, start: number, count: number): number {
  let hash = 0;
  for (let index = 0; index < count; index++) hash = mix(hash, words[start + index]);
  return hash;
}

function wordsInKey(firstWord: number): number {
  return ADDRESS_WORD + ((firstWord & 0xff) >> 1);
}

/** Finds a packet's flow by open addressing on numeric keys. */
export class FlowTable {
  /** By rising id, each with its key at the same row of `keys`. */
  flows: TransportFlow[] = [];
  private nextId = 0;
  private keys = new Int32Array(INITIAL_CAPACITY * KEY_WORDS);
  /** Row + 1, or 0 where free. At most a quarter are taken. */
  private slots = new Int32Array(INITIAL_CAPACITY * 4);
  private readonly key = new Int32Array(KEY_WORDS);
  private readonly addresses = new Map<string, string>();

  find(cursor: Cursor, transport: Protocol): TransportFlow | null {
    if (cursor.addressLength !== 4) return this.findAny(cursor, transport);
    const { addressBytes, addressAt } = cursor;
    const ports = (cursor.sourcePort << 16) | cursor.destinationPort;
    return this.findIpv4(transport, ports, i32(addressBytes, addressAt), i32(addressBytes, addressAt + 4));
  }

  /** `findAny` with the key in registers, which halves the cost for nearly every packet. */
  private findIpv4(transport: Protocol, ports: number, source: number, destination: number): TransportFlow | null {
    const { keys, slots } = this;
    const kind = (transport << 8) | 4;

    const mask = slots.length - 1;
    for (
      let slot = mix(mix(mix(mix(0, kind), ports), source), destination) & mask;
      slots[slot] !== 0;
      slot = (slot + 1) & mask
    ) {
      const row = slots[slot] - 1;
      const at = row * KEY_WORDS;
      if (keys[at + 1] === ports && keys[at + 2] === source && keys[at + 3] === destination && keys[at] === kind)
        return this.heard(row);
    }
    return null;
  }

  private findAny(cursor: Cursor, transport: Protocol): TransportFlow | null {
    const { key, keys, slots } = this;
    const count = this.loadKey(cursor, transport);
    const mask = slots.length - 1;
    for (let slot = hashOf(key, 0, count) & mask; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const row = slots[slot] - 1;
      let index = 0;
      while (index < count && keys[row * KEY_WORDS + index] === key[index]) index++;
      if (index === count) return this.heard(row);
    }
    return null;
  }

  add(cursor: Cursor, transport: Protocol.Udp | Protocol.Tcp): TransportFlow {
    const row = this.flows.length;
    if (row * KEY_WORDS === this.keys.length) this.grow();
    this.loadKey(cursor, transport);
    this.keys.set(this.key, row * KEY_WORDS);
    this.place(row);
    const source = { address: this.addressAt(cursor, 0), port: cursor.sourcePort };
    const destination = { address: this.addressAt(cursor, cursor.addressLength), port: cursor.destinationPort };
    const flow = new TransportFlow(this.nextId++, transport, source, destination);
    this.flows.push(flow);
    return flow;
  }

  /** Drops the flows that have had no packet since the last call, if `release` lets them go. */
  forgetSilent(release: (flow: TransportFlow) => boolean): void {
    const kept: TransportFlow[] = [];
    this.flows.forEach((flow, row) => {
      if (!flow.wasHeard && release(flow)) return;
      flow.wasHeard = false;
      this.keys.copyWithin(kept.length * KEY_WORDS, row * KEY_WORDS, (row + 1) * KEY_WORDS);
      kept.push(flow);
    });
    this.flows = kept;
    this.addresses.clear();
    this.slots.fill(0);
    for (let row = 0; row < kept.length; row++) this.place(row);
  }

  private heard(row: number): TransportFlow {
    const flow = this.flows[row];
    flow.wasHeard = true;
    return flow;
  }

  private loadKey(cursor: Cursor, transport: Protocol): number {
    const { key } = this;
    const { addressBytes, addressAt } = cursor;
    key[0] = (transport << 8) | cursor.addressLength;
    key[1] = (cursor.sourcePort << 16) | cursor.destinationPort;
    const count = wordsInKey(key[0]);
    for (let word = ADDRESS_WORD; word < count; word++) {
      key[word] = i32(addressBytes, addressAt + 4 * (word - ADDRESS_WORD));
    }
    return count;
  }

  /** One string for each address, however many flows share it. */
  private addressAt(cursor: Cursor, offset: number): string {
    const text = formatAddress(cursor.addressBytes, cursor.addressAt + offset, cursor.addressLength);
    const known = this.addresses.get(text);
    if (known === undefined) this.addresses.set(text, text);
    return known ?? text;
  }

  private place(row: number): void {
    const start = row * KEY_WORDS;
    const mask = this.slots.length - 1;
    let slot = hashOf(this.keys, start, wordsInKey(this.keys[start])) & mask;
    while (this.slots[slot] !== 0) slot = (slot + 1) & mask;
    this.slots[slot] = row + 1;
  }

  private grow(): void {
    const keys = new Int32Array(this.keys.length * 2);
    keys.set(this.keys);
    this.keys = keys;
    this.slots = new Int32Array(this.slots.length * 2);
    for (let row = 0; row < this.flows.length; row++) this.place(row);
  }
}

/** The same for both directions between two endpoints. */
export function conversationKey(first: Endpoint, second: Endpoint): string {
  return [`${first.address} ${first.port}`, `${second.address} ${second.port}`].sort().join(' ');
}

/** Stands in reused events until the first packet fills them. */
export const NO_FLOW: Flow = { id: -1, source: { address: '', port: 0 }, destination: { address: '', port: 0 } };
