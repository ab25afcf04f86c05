import { Protocol } from '../protocol';
import type { CaptureState } from './capture-state';
import type { Cursor } from '../network/cursor';
import { conversationKey, type TransportFlow } from '../network/flows';

/** Numbers the conversations of each transport from 0, in the order in which they begin. Only field trees ask. */
export class Conversations {
  private readonly byKey = { [Protocol.Udp]: new Map<string, number>(), [Protocol.Tcp]: new Map<string, number>() };
  private readonly byFlow = new Map<TransportFlow, number>();

  constructor(private readonly state: CaptureState) {}

  /** Null for the outer header of a tunnel, which has no flow. */
  numberAt(cursor: Cursor, transport: TransportFlow['transport']): number | null {
    const { flows } = this.state;
    const wanted = flows.find(cursor, transport);
    if (wanted === null) return null;
    for (let row = this.byFlow.size; row < flows.flows.length; row++) {
      const flow = flows.flows[row];
      const numbers = this.byKey[flow.transport];
      const key = conversationKey(flow.source, flow.destination);
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      this.byFlow.set(flow, numbers.get(key)!);
    }
    return this.byFlow.get(wanted) ?? null;
  }
}
