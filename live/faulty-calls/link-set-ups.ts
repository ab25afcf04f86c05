import type { Packet } from '../../capture/types';
import type { PacketFacts } from '../../dissectors/dissector';
import type { Flow } from '../../dissectors/events';
import { Protocol } from '../../dissectors/protocol';

/** How many packets of a flow may belong to its set-up. */
const SET_UP_PACKETS: Partial<Record<Protocol, number>> = {
  // The handshake, which names the unit.
  [Protocol.Ipa]: 4,
  // The system information, with the cell's frequencies.
  [Protocol.Rsl]: 8,
  // The attributes of every carrier and timeslot.
  [Protocol.Oml]: 512,
  // Tuning, hopping and the timeslots of one transceiver.
  [Protocol.Trxc]: 64,
};
/** The links of a few hundred BTSs. Beyond that, as with a link that keeps failing, the oldest go. */
const MOST_PACKETS = 50_000;

/** What each link said as it came up. That is said only once, and explains calls days later. */
export class LinkSetUps {
  private readonly byFlow = new Map<Flow, Packet[]>();
  private count = 0;

  add(packet: Packet, { protocol, flow }: PacketFacts): void {
    const most = SET_UP_PACKETS[protocol];
    if (most === undefined || flow === null) return;
    const kept = this.byFlow.get(flow) ?? [];
    if (kept.length >= most) return;
    const bytes = packet.bytes.slice(packet.start, packet.end);
    kept.push({ ...packet, bytes, start: 0, end: bytes.length });
    this.byFlow.set(flow, kept);
    if (++this.count > MOST_PACKETS) this.forgetOldest();
  }

  /** In order. */
  before(number: number): Packet[] {
    const packets = [...this.byFlow.values()].flat().filter((packet) => packet.number < number);
    return packets.sort((first, second) => first.number - second.number);
  }

  private forgetOldest(): void {
    const [[flow, packets]] = this.byFlow;
    this.byFlow.delete(flow);
    this.count -= packets.length;
  }
}
