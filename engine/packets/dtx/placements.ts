import { BURSTS_PER_ENTRY } from '../../../correlator/air/air-detail';
import { lowerBound } from '../../../correlator/column';
import type { Analysis, Channel, Finding, Occurrence } from '../../../correlator/model';
import type { Track } from '../../../correlator/track';

/** One period of a track that a packet has a part in. */
export interface Placement {
  readonly channel: Channel;
  readonly track: Track;
  readonly entry: number;
  /** Which of the period's bursts it is, from 0; null where the packet holds whole frames. */
  readonly burst: number | null;
}

export interface Citation {
  readonly finding: Finding;
  readonly occurrence: Occurrence;
}

/** A packet that belongs to a channel, and gives none of its frames. */
export interface Attachment {
  readonly channel: Channel;
  readonly role: 'rsl' | 'duplicate';
}

const NONE: readonly never[] = [];

/** The packet of each of a track's slots, or 0. A slot is a burst where there are bursts, else an entry. */
function slotsOf(track: Track): Uint32Array {
  return hasBursts(track)
    ? track.detail!.burstPackets.subarray(0, track.length * BURSTS_PER_ENTRY)
    : track.packets.subarray(0, track.length);
}

function hasBursts(track: Track): boolean {
  return track.tap === 'air' && track.detail !== null;
}

/** Leads from a packet to what the analysis made of it. A batch of bursts or frames has many placements. */
export class Placements {
  private readonly rows: { channel: Channel; track: Track }[];
  /** The slots of all tracks are numbered through; these are the first numbers of each. */
  private readonly firstSlots: number[] = [];
  /** The slots of packet `n` are `slots[starts[n]..starts[n + 1])`. */
  private readonly starts: Uint32Array;
  private readonly slots: Uint32Array;
  private readonly citations = new Map<number, Citation[]>();
  private readonly attachments = new Map<number, readonly Attachment[]>();

  constructor(analysis: Analysis, packetCount: number) {
    this.rows = analysis.channels.flatMap((channel) => channel.tracks.map((track) => ({ channel, track })));
    const slotsByTrack = this.rows.map(({ track }) => slotsOf(track));
    this.starts = countSlots(slotsByTrack, packetCount);
    this.slots = new Uint32Array(this.starts[packetCount + 2]);
    let firstSlot = 0;
    for (const packets of slotsByTrack) {
      this.firstSlots.push(firstSlot);
      this.file(packets, firstSlot);
      firstSlot += packets.length;
    }
    analysis.findings.forEach((finding) => this.cite(finding));
    for (const channel of analysis.channels) {
      this.attach(channel.rslPackets, { channel, role: 'rsl' });
      for (const stream of channel.streams) this.attach(stream.duplicatePackets, { channel, role: 'duplicate' });
    }
  }

  has(packet: number): boolean {
    return this.starts[packet] < this.starts[packet + 1];
  }

  of(packet: number): Placement[] {
    const placements = [];
    for (let position = this.starts[packet]; position < this.starts[packet + 1]; position++) {
      placements.push(this.placementAt(this.slots[position]));
    }
    return placements;
  }

  /** The findings that point at a packet, worst first. */
  citing(packet: number): readonly Citation[] {
    return this.citations.get(packet) ?? NONE;
  }

  attached(packet: number): readonly Attachment[] {
    return this.attachments.get(packet) ?? NONE;
  }

  private attach(packets: readonly number[], attachment: Attachment): void {
    const alone = [attachment];
    for (const packet of packets) {
      const earlier = this.attachments.get(packet);
      if (!earlier?.includes(attachment)) this.attachments.set(packet, earlier ? [...earlier, attachment] : alone);
    }
  }

  private placementAt(slot: number): Placement {
    const row = lowerBound(this.firstSlots, this.firstSlots.length, slot + 1) - 1;
    const { channel, track } = this.rows[row];
    const own = slot - this.firstSlots[row];
    if (!hasBursts(track)) return { channel, track, entry: own, burst: null };
    return { channel, track, entry: Math.floor(own / BURSTS_PER_ENTRY), burst: own % BURSTS_PER_ENTRY };
  }

  /** A counting sort: `starts[n + 1]` runs from where packet `n` starts to where it ends. */
  private file(packets: Uint32Array, firstSlot: number): void {
    for (let slot = 0; slot < packets.length; slot++) {
      if (packets[slot] !== 0) this.slots[this.starts[packets[slot] + 1]++] = firstSlot + slot;
    }
  }

  private cite(finding: Finding): void {
    for (const occurrence of finding.occurrences) {
      const earlier = this.citations.get(occurrence.packet);
      if (earlier) earlier.push({ finding, occurrence });
      else this.citations.set(occurrence.packet, [{ finding, occurrence }]);
    }
  }
}

/** At `n + 1`, how many slots belong to the packets before `n`. */
function countSlots(slotsByTrack: readonly Uint32Array[], packetCount: number): Uint32Array {
  const counts = new Uint32Array(packetCount + 3);
  for (const packets of slotsByTrack) {
    for (let slot = 0; slot < packets.length; slot++) {
      if (packets[slot] !== 0) counts[packets[slot] + 2]++;
    }
  }
  for (let index = 1; index < counts.length; index++) counts[index] += counts[index - 1];
  return counts;
}
