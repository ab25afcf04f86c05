import type { Flow } from '../../../dissectors/events';
import { addTo } from '../../grouping';
import type { DelayProfile } from './delay-profile';

export function linkOf({ source, destination }: Flow): string {
  return `${source.address} ${destination.address}`;
}

/** Gives the delays of further streams on a link that ran between two times. */
export type MoreProfiles = (flow: Flow, from: number, to: number) => readonly DelayProfile[];

/** The delays of the streams from one host to another. They share a queue, and not their timestamps. */
export class LinkDelays {
  private readonly profiles = new Map<string, DelayProfile[]>();

  constructor(private readonly more: MoreProfiles = () => []) {}

  add(flow: Flow, profile: DelayProfile): void {
    addTo(this.profiles, linkOf(flow), profile);
  }

  on(flow: Flow): readonly DelayProfile[] {
    return this.profiles.get(linkOf(flow)) ?? [];
  }

  /** By how much the delay of each other stream on a link changed between two times. */
  changesBeside(flow: Flow, own: DelayProfile | null, from: number, to: number): number[] {
    const others = [...this.on(flow), ...this.more(flow, from, to)].filter((profile) => profile !== own);
    return others.map((profile) => profile.changeBetween(from, to)).filter((change) => change !== null);
  }

  forgetBefore(time: number): void {
    for (const [link, profiles] of this.profiles) {
      const kept = profiles.filter(({ endTime }) => endTime >= time);
      if (kept.length > 0) this.profiles.set(link, kept);
      else this.profiles.delete(link);
    }
  }
}
