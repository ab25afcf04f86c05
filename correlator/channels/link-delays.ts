import type { Flow } from '../../dissectors/events';
import type { DelayProfile } from '../rtp/delay-profile';
import { addTo } from './draft';

function linkOf({ source, destination }: Flow): string {
  return `${source.address} ${destination.address}`;
}

/** The delays of all streams from one host to another. They share a queue, and not their timestamps. */
export class LinkDelays {
  private readonly profiles = new Map<string, DelayProfile[]>();

  add(flow: Flow, profile: DelayProfile): void {
    addTo(this.profiles, linkOf(flow), profile);
  }

  /** By how much the delay of each other stream on a link changed between two times. */
  changesBeside(flow: Flow, own: DelayProfile | null, from: number, to: number): number[] {
    const others = (this.profiles.get(linkOf(flow)) ?? []).filter((profile) => profile !== own);
    return others.map((profile) => profile.changeBetween(from, to)).filter((change) => change !== null);
  }
}
