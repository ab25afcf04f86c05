import type { Endpoint } from '../../dissectors/events';
import { Protocol } from '../../dissectors/protocol';
import { quote } from '../filter/lexer';
import type { OpenCapture } from '../types';
import { ssrcText } from '../formatting';
import { placementsOf } from './context';
import { DTX_FIELDS } from '../filter/capture-fields';
import { kindNameOf } from './dtx/frame-facts';
import { partsOf } from './dtx/parts';

export interface RelatedFilter {
  /** Such as "Channel". */
  readonly what: string;
  readonly filter: string;
}

function trackFilters(open: OpenCapture, packet: number): RelatedFilter[] {
  const placement = placementsOf(open).of(packet).at(0);
  const owner = placement ?? placementsOf(open).attached(packet).at(0);
  if (!owner) return [];
  const { channel, tap, direction, kind } = DTX_FIELDS;
  const ofChannel = `${channel.name} == ${quote(owner.channel.id)}`;
  if (!placement) return [{ what: 'Channel', filter: ofChannel }];
  const ofTrack = `${tap.name} == ${placement.track.tap} && ${direction.name} == ${placement.track.direction}`;
  return [
    { what: 'Channel', filter: ofChannel },
    { what: 'Track', filter: `${ofChannel} && ${ofTrack}` },
    { what: 'Kind of Frame', filter: `${kind.name} == ${kindNameOf(partsOf(placement)[0])}` },
  ];
}

function flowFilters(open: OpenCapture, packet: number): RelatedFilter[] {
  const shape = open.index.shapeOf(packet);
  if (!shape?.flow) return [];
  const transport = shape.flow.transport === Protocol.Tcp ? 'tcp' : 'udp';
  const ofEnd = ({ address, port }: Endpoint): string =>
    `${address.includes(':') ? 'ipv6' : 'ip'}.addr == ${address} && ${transport}.port == ${port}`;
  const filters = [{ what: 'Conversation', filter: `${ofEnd(shape.flow.source)} && ${ofEnd(shape.flow.destination)}` }];
  if (shape.protocol === Protocol.Rtp) {
    filters.push({ what: 'SSRC', filter: `rtp.ssrc == ${ssrcText(shape.ssrc >>> 0)}` });
  }
  return filters;
}

/** Filters for the packets that have something in common with one. */
export function relatedFilters(open: OpenCapture, { packet }: { packet: number }): RelatedFilter[] {
  return [...trackFilters(open, packet), ...flowFilters(open, packet)];
}
