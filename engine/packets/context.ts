import type { Stream } from '../../correlator/model';
import type { Flow } from '../../dissectors/events';
import type { DescribeContext } from '../../dissectors/tree/visit';
import type { OpenCapture } from '../types';
import { Placements } from './dtx/placements';

/** Makes something on first use, and keeps it for as long as the capture is open. */
export function perCapture<Kept>(make: (open: OpenCapture) => Kept): (open: OpenCapture) => Kept {
  const kept = new WeakMap<OpenCapture, Kept>();
  return (open) => {
    let made = kept.get(open);
    if (made === undefined) kept.set(open, (made = make(open)));
    return made;
  };
}

export const placementsOf = perCapture((open) => new Placements(open.analysis, open.packets.count));

export const contextOf = perCapture((open): DescribeContext => {
  const streams = new Map<Flow, Map<number, Stream>>();
  for (const stream of open.analysis.streams) {
    if (stream.transport !== 'rtp') continue;
    for (const flow of [stream.flow, ...stream.copies]) {
      streams.set(flow, (streams.get(flow) ?? new Map<number, Stream>()).set(stream.ssrc, stream));
    }
  }
  return {
    state: open.dissector.state,
    conversations: open.index.conversations,
    epoch: open.summary.epoch,
    packets: open.packets,
    formatOf(flow, ssrc, payloadType) {
      const stream = streams.get(flow)?.get(ssrc);
      return stream ? (stream.formats.get(payloadType) ?? { codec: 'unknown', packing: null }) : null;
    },
  };
});
