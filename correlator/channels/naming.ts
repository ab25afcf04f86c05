import type { Carrier, Hopping, RslLink } from '../../dissectors/events';
import { codecOf } from '../../dissectors/known-codecs';
import type { Channel } from '../model';
import { isIdentified, unitOf } from '../signalling/link-learner';
import { endpointText } from '../phrases';
import type { ChannelContext } from './context';

/** Where a channel is, as far as it knows by itself. */
export interface ChannelSite {
  /** The BTS as RSL names it, and the addresses that it was seen at. Without RSL, null and its TRXD address. */
  readonly station: string | null;
  readonly addresses: readonly string[];
  readonly trx: number | null;
  readonly arfcn: number | null;
  readonly hopping: Hopping | null;
  readonly trace: Carrier['trace'];
  readonly startTime: number;
  /** The BTSs are numbered in this order: those with RSL and bursts, then with RSL, then by their first packet. */
  readonly seniority: readonly number[];
}

export interface SitedChannel {
  readonly channel: Channel;
  readonly site: ChannelSite;
}

function stationOf(link: RslLink): string {
  const unit = unitOf(link);
  return unit ? `${link.btsAddress}, unit ${unit}` : link.btsAddress;
}

export function siteOf({ call, radio, logs, channel }: ChannelContext): ChannelSite {
  const carriers = [...radio.values(), ...logs].map(({ recording }) => recording.place.carrier);
  const carrier = carriers.at(0);
  const link = call?.link;
  const linkTrx = link && (isIdentified(link) || call.arfcn === null) ? link.trx : null;
  const hosts = carriers.filter(({ source }) => link || source !== 'gsmtap').map(({ host }) => host);
  const leading = radio.size > 0 ? [...radio.keys()] : channel.tracks;
  return {
    station: link ? stationOf(link) : null,
    addresses: [...(link ? [link.btsAddress] : []), ...hosts].filter(Boolean),
    // The bursts of a hopping call are on every TRX.
    trx: (call?.hopping ? linkTrx : null) ?? carrier?.trx ?? linkTrx,
    arfcn: call?.hopping ? null : (call?.arfcn ?? carrier?.arfcn ?? null),
    hopping: call?.hopping ?? null,
    trace: carrier?.trace,
    startTime: Math.min(...channel.tracks.map(({ startTime }) => startTime)),
    seniority: [Number(!call), Number(radio.size === 0), Math.min(...leading.map(({ packets }) => packets[0]))],
  };
}

/** Gives channels their id, label and place. A name is as short as the BTSs and carriers met so far allow. */
export class ChannelNamer {
  private stationAt = new Map<string, string>();
  private stations: string[] = [];
  private carriers = new Set<string>();
  private uses = new Map<string, number>();

  copy(): ChannelNamer {
    const copy = new ChannelNamer();
    copy.stationAt = new Map(this.stationAt);
    copy.stations = [...this.stations];
    copy.carriers = new Set(this.carriers);
    copy.uses = new Map(this.uses);
    return copy;
  }

  /** Returns them in order of place, then of time. */
  name<Entry extends SitedChannel>(entries: readonly Entry[]): Entry[] {
    const bySeniority = entries.toSorted((first, second) => compare(first.site.seniority, second.site.seniority));
    for (const entry of bySeniority) this.meet(entry);
    const sortKeys = new Map(entries.map((entry) => [entry, this.sortKeyOf(entry)]));
    const sorted = bySeniority.sort((first, second) => compare(sortKeys.get(first)!, sortKeys.get(second)!));
    for (const { channel, site } of sorted) {
      const stem = channel.timeslot === null ? nameFlow(channel, site) : this.nameLchan(channel, site);
      const use = (this.uses.get(stem) ?? 0) + 1;
      this.uses.set(stem, use);
      channel.id = `${stem}#${use}`;
      if (use > 1 && channel.timeslot !== null) channel.label += ` #${use}`;
    }
    return sorted;
  }

  private meet({ channel, site }: SitedChannel): void {
    if (site.station !== null) for (const address of site.addresses) this.stationAt.set(address, site.station);
    const bts = this.btsOf(site);
    if (bts && !this.stations.includes(bts)) this.stations.push(bts);
    if (channel.timeslot !== null) this.carriers.add(site.trx === null ? `${site.arfcn ?? 0}` : `${bts} ${site.trx}`);
  }

  /** '' where only an ARFCN is known. */
  private btsOf({ station, addresses: [address = ''] }: ChannelSite): string {
    return station ?? this.stationAt.get(address) ?? address;
  }

  private sortKeyOf({ channel: { timeslot, subchannel }, site }: SitedChannel): number[] {
    const carrier = [this.stations.indexOf(this.btsOf(site)), site.trx ?? site.arfcn ?? 0];
    return [Number(timeslot === null), ...carrier, timeslot ?? 0, subchannel ?? 0, site.startTime];
  }

  private nameLchan(channel: Channel, site: ChannelSite): string {
    const { timeslot, subchannel, rate } = channel;
    const { trx, arfcn, hopping } = site;
    const bts = this.btsOf(site);
    const station = this.stations.length > 1 && bts ? `bts${this.stations.indexOf(bts)}-` : '';
    const carrier = trx === null ? `arfcn${arfcn ?? 0}` : `${station}trx${trx}`;
    const slot = rate === 'half' ? `${timeslot}.${subchannel}` : `${timeslot}`;
    const prefix = this.carriers.size > 1 ? `${carrier.toUpperCase().replace('-', ' ')} ` : '';
    channel.label = `${prefix}TS${slot} ${channelTypeOf(channel)}`;
    channel.place = [
      bts && `BTS ${bts}`,
      trx !== null && `TRX ${trx}`,
      arfcn !== null && `ARFCN ${arfcn}`,
      hopping && `hopping with HSN ${hopping.hsn} and MAIO ${hopping.maio}`,
    ]
      .filter(Boolean)
      .join(', ');
    return `${carrier}-ts${slot}`;
  }
}

/** Such as AFS. */
function channelTypeOf({ rate, tracks }: Channel): string {
  if (rate === null) return 'TCH';
  return codecOf(tracks[0].codec).channels[rate] ?? (rate === 'full' ? 'TCH/F' : 'TCH/H');
}

function compare(first: readonly number[], second: readonly number[]): number {
  const position = first.findIndex((value, index) => value !== second[index]);
  return position < 0 ? 0 : first[position] - second[position];
}

function nameFlow(channel: Channel, { trace }: ChannelSite): string {
  if (trace) {
    Object.assign(channel, trace);
    return 'trace';
  }
  const [{ flow, transport, ssrc }] = channel.streams;
  const arrow = channel.streams.some((stream) => stream.flow !== flow) ? '↔' : '→';
  channel.label =
    transport === 'osmux' ? `Osmux circuit ${ssrc}` : `RTP ${flow.source.port} ${arrow} ${flow.destination.port}`;
  channel.place = `${endpointText(flow.source)} ${arrow} ${endpointText(flow.destination)}`;
  return transport;
}
