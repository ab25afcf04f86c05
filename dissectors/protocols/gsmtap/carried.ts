import type { Flow } from '../../events';
import type { Cursor } from '../../network/cursor';
import type { Protocol } from '../../protocol';
import type { CaptureState } from '../../reading/capture-state';
import type { ProtocolDefinition } from '../../reading/definition';
import type { RegisteredProtocol } from '../../reading/protocol-table';
import type { GsmtapHeader } from './header';

/** The payload is `cursor.bytes[header.payloadAt..cursor.end)`. */
export type GsmtapPayloadReader = (cursor: Cursor, header: GsmtapHeader, flow: Flow) => void;

/** A protocol under a payload type of its own. GSMTAP itself reads bursts, frames and bare layer 3. */
export interface GsmtapProtocol extends ProtocolDefinition {
  readonly gsmtap: {
    readonly type: number;
    /** Only for a protocol that tells the sink something. */
    open?(state: CaptureState): GsmtapPayloadReader;
  };
}

export interface CarriedInGsmtap {
  readonly id: Protocol;
  readonly read: GsmtapPayloadReader | undefined;
}

function isInGsmtap(protocol: RegisteredProtocol): protocol is RegisteredProtocol & GsmtapProtocol {
  return 'gsmtap' in protocol;
}

/** By payload type. */
export function carriedInGsmtap(state: CaptureState): ReadonlyMap<number, CarriedInGsmtap> {
  const protocols = state.protocols.all.filter(isInGsmtap);
  return new Map(protocols.map(({ id, gsmtap }) => [gsmtap.type, { id, read: gsmtap.open?.(state) }]));
}
