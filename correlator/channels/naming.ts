import type { RslLink } from '../../dissectors/events';
import type { Channel } from '../model';
import { isIdentified } from '../signalling/link-learner';
import { endpointText } from '../words';
import type { ChannelContext } from './context';

interface Site {
  /** Tells BTSs apart; '' where only an ARFCN is known. */
  readonly bts: string;
  readonly trx: number | null;
  readonly arfcn: number | null;
}

const RATE_NAMES = { full: 'AFS', half: 'AHS' } as const;

function stationOf({ btsAddress, unitId }: RslLink): string {
  const unit = unitId?.split('/').slice(0, 2).join('/');
  return unit ? `${btsAddress}, unit ${unit}` : btsAddress;
}

/** `stationAt` names the BTS at an address as its other channels do. */
function siteOf({ call, radio }: ChannelContext, stationAt: ReadonlyMap<string, string>): Site {
  const carrier = radio.values().next().value?.recording.place.carrier;
  const link = call?.link;
  const trxdHost = carrier?.source === 'trxd' ? carrier.host : '';
  const linkTrx = link && (isIdentified(link) || call.arfcn === null) ? link.trx : null;
  return {
    bts: link ? stationOf(link) : (stationAt.get(trxdHost) ?? trxdHost),
    // The bursts of a hopping call are on every TRX.
    trx: (call?.hopping ? linkTrx : null) ?? carrier?.trx ?? linkTrx,
    arfcn: call?.hopping ? null : (call?.arfcn ?? carrier?.arfcn ?? null),
  };
}

function startOf({ tracks }: Channel): number {
  return Math.min(...tracks.map((track) => track.startTime));
}

/** Sorts channels by place and time, and gives each its id, label and place. */
export function nameChannels(contexts: readonly ChannelContext[]): ChannelContext[] {
  const stationAt = new Map<string, string>();
  for (const { call, radio } of contexts) {
    if (!call?.link) continue;
    const hosts = [...radio.values()].map(({ recording }) => recording.place.carrier.host);
    for (const address of [call.link.btsAddress, ...hosts]) stationAt.set(address, stationOf(call.link));
  }
  stationAt.delete('');
  const entries = contexts.map((context) => ({
    context,
    site: siteOf(context, stationAt),
    start: startOf(context.channel),
  }));
  const stations = [...new Set(entries.map(({ site }) => site.bts).filter(Boolean))];
  const sortKeys = new Map(
    entries.map(({ context, site, start }) => {
      const { timeslot, subchannel } = context.channel;
      const lchan = [stations.indexOf(site.bts), site.trx ?? site.arfcn ?? 0, timeslot ?? 0, subchannel ?? 0];
      return [context, [Number(timeslot === null), ...lchan, start]];
    }),
  );
  entries.sort((first, second) => compare(sortKeys.get(first.context)!, sortKeys.get(second.context)!));

  const carrierOf = ({ bts, trx, arfcn }: Site): string => {
    const station = stations.length > 1 && bts ? `bts${stations.indexOf(bts)}-` : '';
    return trx === null ? `arfcn${arfcn ?? 0}` : `${station}trx${trx}`;
  };
  const onAir = entries.filter(({ context }) => context.channel.timeslot !== null);
  const isCarrierNeeded = new Set(onAir.map(({ site }) => carrierOf(site))).size > 1;
  const uses = new Map<string, number>();
  for (const { context, site } of entries) {
    const { channel } = context;
    const stem =
      channel.timeslot === null ? nameFlow(channel) : nameLchan(context, site, carrierOf(site), isCarrierNeeded);
    const use = (uses.get(stem) ?? 0) + 1;
    uses.set(stem, use);
    channel.id = `${stem}#${use}`;
    if (use > 1 && channel.timeslot !== null) channel.label += ` #${use}`;
  }
  return entries.map(({ context }) => context);
}

function compare(first: readonly number[], second: readonly number[]): number {
  const position = first.findIndex((value, index) => value !== second[index]);
  return position < 0 ? 0 : first[position] - second[position];
}

function nameFlow(channel: Channel): string {
  const [{ flow, transport, ssrc }] = channel.streams;
  const arrow = channel.streams.some((stream) => stream.flow !== flow) ? '↔' : '→';
  channel.label =
    transport === 'osmux' ? `Osmux circuit ${ssrc}` : `RTP ${flow.source.port} ${arrow} ${flow.destination.port}`;
  channel.place = `${endpointText(flow.source)} ${arrow} ${endpointText(flow.destination)}`;
  return transport;
}

function nameLchan({ channel, call }: ChannelContext, site: Site, carrier: string, isCarrierNeeded: boolean): string {
  const { timeslot, subchannel, rate } = channel;
  const slot = rate === 'half' ? `${timeslot}.${subchannel}` : `${timeslot}`;
  const prefix = isCarrierNeeded ? `${carrier.toUpperCase().replace('-', ' ')} ` : '';
  channel.label = `${prefix}TS${slot} ${rate === null ? 'TCH' : RATE_NAMES[rate]}`;
  channel.place = [
    site.bts && `BTS ${site.bts}`,
    site.trx !== null && `TRX ${site.trx}`,
    site.arfcn !== null && `ARFCN ${site.arfcn}`,
    call?.hopping && `hopping with HSN ${call.hopping.hsn} and MAIO ${call.hopping.maio}`,
  ]
    .filter(Boolean)
    .join(', ');
  return `${carrier}-ts${slot}`;
}
