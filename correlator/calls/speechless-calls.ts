import type { SpeechlessCall } from '../model';
import type { CallRegistry } from '../signalling/call-registry';
import type { LchanCall } from '../signalling/lchan-call';
import { partiesOf } from '../channels/parties';
import { LONGEST_LEGAL_SECONDS, type Span } from '../signalling/stops';
import type { CallGroup } from './open-calls';

export function speechlessCallsOf({ calls, radio, streams }: CallGroup, registry: CallRegistry): SpeechlessCall[] {
  const heard = new Set([
    ...streams.map((stream) => registry.bindingOfStream(stream)?.call),
    ...radio.map(({ call }) => call),
  ]);
  return calls.flatMap((call) => {
    const { link, gateway, hasConnectAck, stay } = call;
    const span = reportedSpanOf(call);
    const wasConnected = link && gateway && hasConnectAck && span.to - span.from > LONGEST_LEGAL_SECONDS;
    if (heard.has(call) || !wasConnected) return [];
    return { ...partiesOf(stay, null, span), bts: link.btsAddress, gateway: gateway.address, ...span };
  });
}

/** The BTS reports measurements for as long as a channel is up. */
function reportedSpanOf({ measurements }: LchanCall): Span {
  return { from: measurements[0]?.time ?? 0, to: measurements.at(-1)?.time ?? 0 };
}
