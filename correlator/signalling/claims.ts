import type { Endpoint } from '../../dissectors/events';
import { endpointText } from '../phrases';

/** Bounds the memory that a flood of signalling takes. */
const MAX_CLAIMS = 400_000;

export interface PacketRange {
  readonly firstPacket: number;
  readonly lastPacket: number;
}

export interface Claim<Owner> {
  readonly owner: Owner;
  readonly packet: number;
  endPacket: number;
}

/** An RTP port, or an Osmux circuit at the address that receives it. */
export function claimKey(endpoint: Endpoint, circuit?: number): string {
  return circuit === undefined ? endpointText(endpoint) : `${endpoint.address}/${circuit}`;
}

/** Whose a port or a circuit is, as one call after another uses it. */
export class Claims<Owner> {
  private readonly byKey = new Map<string, Claim<Owner>[]>();
  private count = 0;

  get isEmpty(): boolean {
    return this.count === 0;
  }

  latest(key: string): Claim<Owner> | undefined {
    return this.byKey.get(key)?.at(-1);
  }

  /** An owner that still has the key keeps its claim. */
  add(key: string, owner: Owner, packet: number): Claim<Owner> {
    const latest = this.latest(key);
    if (latest?.owner === owner && latest.endPacket > packet) return latest;
    const claim = { owner, packet, endPacket: Infinity };
    if (this.count >= MAX_CLAIMS) return claim;
    this.count++;
    const claims = this.byKey.get(key);
    if (claims) claims.push(claim);
    else this.byKey.set(key, [claim]);
    return claim;
  }

  /** Drops the claims that were over, or taken by a later one, before a packet. */
  forgetBefore(packet: number): void {
    for (const [key, claims] of this.byKey) {
      const isOver = (claim: Claim<Owner>, index: number): boolean =>
        Math.min(claim.endPacket, claims[index + 1]?.packet ?? Infinity) < packet;
      const kept = claims.filter((claim, index) => !isOver(claim, index));
      this.count -= claims.length - kept.length;
      if (kept.length > 0) this.byKey.set(key, kept);
      else this.byKey.delete(key);
    }
  }

  /** The owner when a stream began. Failing that the first during it, as packets may outrun signalling. */
  ownerOf(key: string, { firstPacket, lastPacket }: PacketRange): Owner | undefined {
    const claims = this.byKey.get(key);
    if (claims === undefined) return undefined;
    const before = claims.findLastIndex(({ packet }) => packet <= firstPacket);
    if (before >= 0 && claims[before].endPacket > firstPacket) return claims[before].owner;
    const next = claims.at(before + 1);
    return next && next.packet <= lastPacket ? next.owner : undefined;
  }
}
