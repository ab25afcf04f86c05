import type { Cursor, NextProtocols } from '../network/cursor';
import { Protocol } from '../protocol';
import type { DatagramDefinition, HeaderReader, ProtocolDefinition } from './definition';

const BYTE_VALUES = 0x100;
const WORD_VALUES = 0x10000;
/** No tunnel in UDP has a shorter header, so recognisers may read this far unchecked. */
const SHORTEST_TUNNEL_HEADER = 8;

export type RegisteredProtocol = ProtocolDefinition & { readonly id: Protocol };

/** For each value of a first byte, those of `protocols` that may start with it. */
export function byFirstByte<Entry>(
  protocols: readonly Entry[],
  placeOf: (protocol: Entry) => Pick<DatagramDefinition, 'startsWith'> | undefined,
): (readonly Entry[])[] {
  const table = Array<readonly Entry[]>(BYTE_VALUES).fill([]);
  for (const protocol of protocols) {
    const place = placeOf(protocol);
    if (!place?.startsWith) continue;
    for (let byte = 0; byte < BYTE_VALUES; byte++) {
      if (place.startsWith(byte)) table[byte] = table[byte].concat(protocol);
    }
  }
  return table;
}

/** The registry, laid out so that each step from one header to the next is one look into an array. */
export class ProtocolTable implements NextProtocols {
  /** By rising id. */
  readonly all: readonly RegisteredProtocol[];
  /** By id; undefined for what is no header that the walk steps over. */
  readonly headerReaders: (HeaderReader | undefined)[] = [];
  private readonly byId: (RegisteredProtocol | undefined)[] = [];
  private readonly ids = new Map<ProtocolDefinition, Protocol>();
  /** By id. Some headers have no reader, as the walk ends at them. */
  private readonly headerFlags = new Uint8Array(BYTE_VALUES);
  private readonly linkTypes = new Uint8Array(WORD_VALUES);
  private readonly etherTypes = new Uint8Array(WORD_VALUES);
  private readonly ipNumbers = new Uint8Array(BYTE_VALUES);
  private readonly tunnels: (readonly RegisteredProtocol[])[];

  constructor(definitions: readonly ProtocolDefinition[]) {
    let freeId: number = Protocol.FirstFree;
    // The order of a module's exports differs from one bundler to the next.
    for (const definition of definitions.toSorted((first, second) => (first.label < second.label ? -1 : 1))) {
      this.register(definition, definition.id ?? freeId++);
    }
    this.all = this.byId.filter((each) => each !== undefined);
    for (const { id, header } of this.all) this.headerFlags[id] = Number(header !== undefined);
    this.tunnels = byFirstByte(this.all, ({ header }) => header?.inUdp);
  }

  /** One more than the highest id. */
  get size(): number {
    return this.byId.length;
  }

  idOf(definition: ProtocolDefinition): Protocol {
    const id = this.ids.get(definition);
    if (id === undefined) throw new Error(`${definition.label} is not in dissectors/registry.ts.`);
    return id;
  }

  labelOf(protocol: Protocol): string {
    return this.byId[protocol]?.label ?? 'unknown link type';
  }

  isHeader(protocol: Protocol): boolean {
    return this.headerFlags[protocol] === 1;
  }

  ofLinkType(linkType: number): Protocol {
    return this.linkTypes[linkType] ?? Protocol.None;
  }

  ofEtherType(type: number): Protocol {
    return this.etherTypes[type];
  }

  ofIpNumber(number: number): Protocol {
    return this.ipNumbers[number];
  }

  tunnelAt(cursor: Cursor): Protocol {
    if (cursor.end - cursor.offset < SHORTEST_TUNNEL_HEADER) return Protocol.None;
    const tunnels = this.tunnels[cursor.bytes[cursor.offset]];
    for (let index = 0; index < tunnels.length; index++) {
      if (tunnels[index].header?.inUdp?.recognise(cursor)) return tunnels[index].id;
    }
    return Protocol.None;
  }

  private register(definition: ProtocolDefinition, id: Protocol): void {
    const { header, udp } = definition;
    this.ids.set(definition, id);
    this.byId[id] = { ...definition, id };
    this.headerReaders[id] = header?.read;
    this.claim(this.linkTypes, header?.linkTypes ?? udp?.linkTypes, id);
    this.claim(this.etherTypes, header?.etherTypes, id);
    this.claim(this.ipNumbers, header?.ipNumbers, id);
  }

  private claim(owners: Uint8Array, numbers: readonly number[] | undefined, id: Protocol): void {
    for (const number of numbers ?? []) {
      if (owners[number] !== Protocol.None) {
        throw new Error(`${this.labelOf(owners[number])} and ${this.labelOf(id)} both claim the number ${number}.`);
      }
      owners[number] = id;
    }
  }
}
