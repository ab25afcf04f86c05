import type { Observed } from '../../events';
import type { Protocol } from '../../protocol';
import type { CaptureState } from '../../reading/capture-state';
import type { ProtocolDefinition } from '../../reading/definition';
import type { RegisteredProtocol } from '../../reading/protocol-table';
import type { IpaConnection } from './connection';
import { IpaAt, IpaStream } from './header';

/** The bytes are a view, valid only during the call. */
export interface IpaMessage {
  readonly connection: IpaConnection;
  /** The connection's side that sent it. */
  readonly side: number;
  readonly stream: number;
  readonly bytes: Uint8Array;
  readonly observed: Observed;
}

/** A protocol in IPA. */
export interface IpaProtocol extends ProtocolDefinition {
  readonly ipa: {
    readonly streams?: readonly number[];
    /** The first byte under which it travels in Osmocom's extension stream. */
    readonly extension?: number;
    /** Whether a message of `length` bytes surely starts here. It shows IPA on any port, and where to go on after a gap. */
    looksLike?(bytes: Uint8Array, start: number, length: number, end: number): boolean;
    /** Only for a protocol that learns something or tells the sink. */
    open?(state: CaptureState): (message: IpaMessage) => void;
  };
}

export interface CarriedInIpa {
  readonly id: Protocol;
  /** Where its message starts, from the start of the IPA header. */
  readonly offset: number;
  readonly looksLike: IpaProtocol['ipa']['looksLike'];
  readonly read: ((message: IpaMessage) => void) | undefined;
}

function isInIpa(protocol: RegisteredProtocol): protocol is RegisteredProtocol & IpaProtocol {
  return 'ipa' in protocol;
}

/** Which protocol each stream of the multiplex carries. */
export class IpaStreams {
  private readonly byStream = new Map<number, CarriedInIpa>();
  private readonly byExtension = new Map<number, CarriedInIpa>();

  constructor(state: CaptureState) {
    for (const { id, ipa } of state.protocols.all.filter(isInIpa)) {
      const carried = { id, offset: IpaAt.Payload, looksLike: ipa.looksLike, read: ipa.open?.(state) };
      for (const stream of ipa.streams ?? []) this.byStream.set(stream, carried);
      if (ipa.extension !== undefined) this.byExtension.set(ipa.extension, { ...carried, offset: IpaAt.Payload + 1 });
    }
  }

  isKnown(stream: number): boolean {
    return (
      this.byStream.has(stream) ||
      stream === IpaStream.Control ||
      stream === IpaStream.Sccp ||
      stream === IpaStream.Osmocom
    );
  }

  /** For the message whose header is at `at`, and which is not empty. */
  carriedAt(bytes: Uint8Array, at: number): CarriedInIpa | undefined {
    const stream = bytes[at + IpaAt.Stream];
    return stream === IpaStream.Osmocom ? this.byExtension.get(bytes[at + IpaAt.Payload]) : this.byStream.get(stream);
  }
}
