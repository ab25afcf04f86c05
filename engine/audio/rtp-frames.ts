// A track keeps only a fingerprint of each RTP or Osmux frame, so the bits are read again from the packets.
import { isSid } from '../../correlator/kinds';
import type { Track } from '../../correlator/track';
import { fingerprintOf } from '../../dissectors/amr/fingerprint';
import { type CodecTraits, PayloadOption, traitsOf } from '../../dissectors/amr/modes';
import { AmrPayload, PayloadFault, readBits } from '../../dissectors/amr/payload';
import { Dissector } from '../../dissectors/dissector';
import type { AmrFormat, EventSink, PayloadFormat } from '../../dissectors/events';
import { FrameKind } from '../../dissectors/frame';
import { fragmentsOf, sinkOf } from '../packets/reread';
import type { OpenCapture } from '../types';

/** Null for an entry that gives a decoder nothing to work with. */
export function frameTypeOf(track: Track, index: number): number | null {
  const { sidFrameType } = traitsOf(track.codec);
  if (isSid(track.kinds[index])) return sidFrameType;
  return track.kinds[index] === FrameKind.Speech && track.modes[index] < sidFrameType ? track.modes[index] : null;
}

/** The bits of the entries from `first` up to `end`, by entry. One that the snap length cut has none. */
export async function readRtpFrames(
  open: OpenCapture,
  track: Track,
  first: number,
  end: number,
): Promise<Map<number, Uint8Array>> {
  const codec = traitsOf(track.codec);
  const entriesByPacket = new Map<number, number[]>();
  for (let index = first; index < end; index++) {
    const packet = track.packets[index];
    if (frameTypeOf(track, index) !== null) {
      entriesByPacket.set(packet, [...(entriesByPacket.get(packet) ?? []), index]);
    }
  }

  const frames = new Map<number, Uint8Array>();
  const offer: Offer = (packet, frameType, bytes, bitOffset) => {
    const fingerprint = fingerprintOf(codec, frameType, bytes, bitOffset);
    const index = entriesByPacket
      .get(packet)
      ?.find((each) => !frames.has(each) && track.fingerprints[each] === fingerprint);
    if (index === undefined) return;
    const length = Math.ceil(codec.frameBits[frameType] / 8);
    frames.set(
      index,
      Uint8Array.from({ length }, (_, byte) => readBits(bytes, bitOffset + byte * 8, 8)),
    );
  };

  const sink = candidateSink(codec, formatsOf(open, track), offer);
  const osmux = [...open.dissector.osmuxPorts];
  const dissector = new Dissector(sink, { ...open.options.ports, osmux });
  const numbers = new Set([...entriesByPacket.keys()].flatMap((packet) => [packet, ...fragmentsOf(open, packet)]));
  await open.packets.scan(Uint32Array.from(numbers).sort(), (packet) => dissector.dissect(packet));
  return frames;
}

type Offer = (packet: number, frameType: number, bytes: Uint8Array, bitOffset: number) => void;

/** Every layout that the track's streams use at some time. */
function formatsOf({ analysis }: OpenCapture, track: Track): AmrFormat[] {
  const formats = new Map<string, AmrFormat>();
  const latest = analysis.streams
    .filter((stream) => stream.track === track)
    .flatMap((stream) => [...stream.formats.values()]);
  for (const last of latest) {
    for (let format: PayloadFormat | undefined = last; format; format = format.before?.format) {
      if (format.packing !== null) formats.set(`${format.packing} ${format.options}`, format);
    }
  }
  return [...formats.values()];
}

/** Offers frames of each layout and of every Osmux circuit: only the right one gives the fingerprint. */
function candidateSink(codec: CodecTraits, formats: readonly AmrFormat[], offer: Offer): EventSink {
  const payload = new AmrPayload();
  return sinkOf({
    rtp({ packet, bytes, start, end }) {
      for (const { packing, options = PayloadOption.None } of formats) {
        const fault = payload.parse(bytes, start, end, codec, packing === 'octet-aligned', options);
        if (fault > PayloadFault.NonZeroPadding) continue;
        payload.locateFrames(bytes, start, codec, options);
        for (let frame = 0; frame < payload.frameCount; frame++) {
          offer(packet, payload.frameTypes[frame], payload.frameBytes, payload.frameBase + payload.bitOffsets[frame]);
        }
      }
    },
    osmux({ packet, frameType, frameCount, bytes, start }) {
      const frameBytes = Math.ceil(codec.frameBits[frameType] / 8);
      for (let frame = 0; frame < frameCount; frame++) {
        offer(packet, frameType, bytes, (start + frame * frameBytes) * 8);
      }
    },
  });
}
