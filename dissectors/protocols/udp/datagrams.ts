import type { Cursor } from '../../network/cursor';
import { Protocol } from '../../protocol';
import type { CaptureState } from '../../reading/capture-state';
import type { DatagramDefinition, DatagramReader } from '../../reading/definition';
import { byFirstByte } from '../../reading/protocol-table';
import { isRtcp } from '../rtcp/protocol';
import { hasRtpVersion, type RtpHeader } from '../rtp/header';
import { RtpReader } from '../rtp/protocol';

const PORTS = 0x10000;
const ONLY_COUNTED: DatagramReader = {};

interface Candidate {
  readonly id: Protocol;
  readonly udp: DatagramDefinition;
  readonly reader: DatagramReader;
}

/** Tells what a UDP payload is, and holds the reader of each protocol on UDP. */
export class DatagramClassifier {
  private readonly rtp: RtpHeader;
  private readonly readers: DatagramReader[];
  private readonly isPortClaimed = new Uint8Array(PORTS);
  private readonly byPort: readonly Candidate[];
  private readonly byFirstByte: (readonly Candidate[])[];

  constructor(state: CaptureState) {
    this.rtp = state.readerOf(RtpReader).header;
    const candidates = state.protocols.all.flatMap(({ id, udp }) =>
      udp ? { id, udp, reader: udp.open?.(state) ?? ONLY_COUNTED } : [],
    );
    this.readers = Array<DatagramReader>(state.protocols.size).fill(ONLY_COUNTED);
    for (const { id, udp, reader } of candidates) {
      this.readers[id] = reader;
      for (const port of udp.ports ?? []) this.isPortClaimed[port] = 1;
    }
    // A protocol that owns its port outright goes before one that has to look.
    this.byPort = withLast(candidates, ({ reader }) => reader.recognise !== undefined);
    const byContent = withLast(candidates, ({ udp }) => udp.isLastResort === true);
    this.byFirstByte = byFirstByte(byContent, ({ udp }) => udp);
  }

  readerOf(protocol: Protocol): DatagramReader {
    return this.readers[protocol];
  }

  /** After `Protocol.Rtp` its header is parsed. Any other protocol's reader may still refuse the datagram. */
  classify(cursor: Cursor): Protocol {
    if (cursor.offset === cursor.end) return Protocol.Udp;
    if (this.isPortClaimed[cursor.sourcePort] | this.isPortClaimed[cursor.destinationPort]) {
      const owner = this.ownerOfPorts(cursor);
      if (owner !== Protocol.None) return owner;
    }
    const firstByte = cursor.bytes[cursor.offset];
    const candidates = this.byFirstByte[firstByte];
    for (let index = 0; index < candidates.length; index++) {
      if (takes(candidates[index], cursor)) return candidates[index].id;
    }
    // RTP has no port and no magic number, and is most of a capture: it comes last, and is called by name.
    if (!hasRtpVersion(firstByte)) return Protocol.Udp;
    if (isRtcp(cursor)) return Protocol.Rtcp;
    return this.rtp.parse(cursor) ? Protocol.Rtp : Protocol.Udp;
  }

  mayCarrySpeech(protocol: Protocol, cursor: Cursor): boolean {
    const reader = this.readers[protocol];
    return protocol === Protocol.Rtp || (reader.mayCarrySpeech?.(cursor) ?? reader.read !== undefined);
  }

  private ownerOfPorts(cursor: Cursor): Protocol {
    for (const candidate of this.byPort) {
      const { ports } = candidate.udp;
      const isOnPort = ports?.includes(cursor.sourcePort) || ports?.includes(cursor.destinationPort);
      if (isOnPort && takes(candidate, cursor)) return candidate.id;
    }
    return Protocol.None;
  }
}

function takes({ reader }: Candidate, cursor: Cursor): boolean {
  return reader.recognise?.(cursor) ?? true;
}

function withLast(candidates: readonly Candidate[], isLast: (candidate: Candidate) => boolean): Candidate[] {
  return candidates.toSorted((first, second) => Number(isLast(first)) - Number(isLast(second)));
}
