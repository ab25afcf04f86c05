// Reading packets a second time, for what the analysis did not keep.
import type { EventSink } from '../../dissectors/events';
import type { OpenCapture } from '../types';

function ignore(): void {}

/** A sink that takes no notice of the events that it is given no handler for. */
export function sinkOf(handlers: Partial<EventSink>): EventSink {
  const media = { rtp: ignore, osmux: ignore, burst: ignore, voice: ignore, control: ignore };
  return { ...media, assignment: ignore, rsl: ignore, offer: ignore, captureGap: ignore, ...handlers };
}

/** The earlier IP fragments without which a packet cannot be read. */
export function fragmentsOf({ dissector }: Pick<OpenCapture, 'dissector'>, packet: number): number[] {
  const earlier = dissector.state.reassemblies.datagramsOf(packet).flatMap(({ packets }) => packets);
  return earlier.flatMap((fragment) => (fragment < packet ? [fragment, ...fragmentsOf({ dissector }, fragment)] : []));
}
