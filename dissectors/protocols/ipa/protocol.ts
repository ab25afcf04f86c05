import type { Observed } from '../../events';
import type { Cursor } from '../../network/cursor';
import { Protocol } from '../../protocol';
import type { CaptureState } from '../../reading/capture-state';
import type { ProtocolDefinition, StreamReader } from '../../reading/definition';
import type { MessageHandler } from '../../reading/framing';
import { IpaStreams } from './carried';
import { IpaConnection } from './connection';
import { IpaFraming } from './framing';
import { IPA_PORTS, IPA_TAG_UNIT_ID, IpaAt, IpaControl, IpaStream, readIdentities } from './header';
import type { Station } from './station';

/** Reads the handshake of IPA connections, and hands their other messages to the protocols of their streams. */
export class IpaReader implements StreamReader {
  readonly streams: IpaStreams;
  readonly framing: IpaFraming;
  /** Only the handshake tells which BTS and TRX a link serves. */
  readonly hasLastingConnections = true;
  private readonly ports: ReadonlySet<number>;
  private readonly stations = new Map<string, Station>();
  private lastPacket = 0;
  private lastProtocol = Protocol.Ipa;

  constructor(state: CaptureState) {
    this.streams = new IpaStreams(state);
    this.framing = new IpaFraming(this.streams);
    this.ports = new Set([...IPA_PORTS, ...state.ports.rsl]);
  }

  recognise(cursor: Cursor): boolean {
    return cursor.usesAnyPort(this.ports) || this.framing.isWhole(cursor.bytes, cursor.offset, cursor.end);
  }

  connect(first: string, second: string): MessageHandler[] {
    const connection = new IpaConnection([first, second], this.stations);
    return [0, 1].map((side) => (bytes, start, end, observed) => {
      this.lastPacket = observed.packet;
      this.lastProtocol = this.read(connection, side, bytes, start, end, observed);
    });
  }

  /** What the last message completed by a packet was. */
  protocolIn(packet: number): Protocol {
    return packet === this.lastPacket ? this.lastProtocol : Protocol.Tcp;
  }

  private read(
    connection: IpaConnection,
    side: number,
    bytes: Uint8Array,
    at: number,
    end: number,
    observed: Observed,
  ): Protocol {
    const stream = bytes[at + IpaAt.Stream];
    const start = at + IpaAt.Payload;
    if (start === end) return Protocol.Ipa;
    if (stream === IpaStream.Control && bytes[start] === IpaControl.IdentityResponse) {
      const identities = readIdentities(bytes, start, end);
      connection.unitId = identities.find(({ tag }) => tag === IPA_TAG_UNIT_ID)?.text ?? connection.unitId;
      for (const { text } of identities) connection.stationOf(side).introduce(text);
    }
    const carried = this.streams.carriedAt(bytes, at);
    carried?.read?.({ connection, side, stream, bytes: bytes.subarray(at + carried.offset, end), observed });
    return carried?.id ?? Protocol.Ipa;
  }
}

export const IPA: ProtocolDefinition = {
  label: 'IPA',
  id: Protocol.Ipa,
  tcp: { open: (state) => state.readerOf(IpaReader) },
};
