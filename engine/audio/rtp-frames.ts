// A track keeps only a fingerprint of each RTP or Osmux frame, so the bits are read again from the packets.
import { isSid } from '../../correlator/kinds';
import type { Track } from '../../correlator/track';
import { fingerprintOf } from '../../dissectors/amr/fingerprint';
import { amrCodecOf, type CodecTraits, NARROWBAND, PayloadOption } from '../../dissectors/amr/modes';
import { AmrPayload, PayloadFault, readBits } from '../../dissectors/amr/payload';
import { type ClassicCodec, classicCodecOf } from '../../dissectors/classic/codecs';
import { ClassicPayload, NO_BITS } from '../../dissectors/classic/payload';
import { Dissector } from '../../dissectors/dissector';
import type { AmrFormat, EventSink, PayloadFormat } from '../../dissectors/events';
import { FrameKind } from '../../dissectors/frame';
import { fragmentsOf, sinkOf } from '../packets/reread';
import type { OpenCapture } from '../types';

/** The bits of the entries from `first` up to `end`, by entry. One that the snap length cut has none. */
export async function readRtpFrames(
  open: OpenCapture,
  track: Track,
  first: number,
  end: number,
): Promise<Map<number, Uint8Array>> {
  const entriesByPacket = new Map<number, number[]>();
  for (let index = first; index < end; index++) {
    const packet = track.packets[index];
    if (track.kinds[index] === FrameKind.Speech || isSid(track.kinds[index])) {
      entriesByPacket.set(packet, [...(entriesByPacket.get(packet) ?? []), index]);
    }
  }

  const frames = new Map<number, Uint8Array>();
  const offer: Offer = (packet, fingerprint, bytes, bitOffset, bitCount) => {
    const index = entriesByPacket
      .get(packet)
      ?.find((each) => !frames.has(each) && track.fingerprints[each] === fingerprint);
    if (index === undefined) return;
    const length = Math.ceil(bitCount / 8);
    frames.set(
      index,
      Uint8Array.from({ length }, (_, byte) => readBits(bytes, bitOffset + byte * 8, 8)),
    );
  };

  const classic = classicCodecOf(track.codec);
  const sink = classic
    ? classicSink(classic, offer)
    : amrSink(amrCodecOf(track.codec) ?? NARROWBAND, formatsOf(open, track), offer);
  const osmux = [...open.dissector.osmuxPorts];
  const dissector = new Dissector(sink, { ...open.options.ports, osmux });
  const numbers = new Set([...entriesByPacket.keys()].flatMap((packet) => [packet, ...fragmentsOf(open, packet)]));
  await open.packets.scan(Uint32Array.from(numbers).sort(), (packet) => dissector.dissect(packet));
  return frames;
}

type Offer = (packet: number, fingerprint: number, bytes: Uint8Array, bitOffset: number, bitCount: number) => void;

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
function amrSink(codec: CodecTraits, formats: readonly AmrFormat[], offer: Offer): EventSink {
  const payload = new AmrPayload();
  const offerFrame = (packet: number, frameType: number, bytes: Uint8Array, bitOffset: number): void =>
    offer(packet, fingerprintOf(codec, frameType, bytes, bitOffset), bytes, bitOffset, codec.frameBits[frameType]);
  return sinkOf({
    rtp({ packet, bytes, start, end }) {
      for (const { packing, options = PayloadOption.None } of formats) {
        const fault = payload.parse(bytes, start, end, codec, packing === 'octet-aligned', options);
        if (fault > PayloadFault.NonZeroPadding) continue;
        payload.locateFrames(bytes, start, codec, options);
        for (let frame = 0; frame < payload.frameCount; frame++) {
          offerFrame(
            packet,
            payload.frameTypes[frame],
            payload.frameBytes,
            payload.frameBase + payload.bitOffsets[frame],
          );
        }
      }
    },
    osmux({ packet, frameType, frameCount, bytes, start }) {
      const frameBytes = Math.ceil(codec.frameBits[frameType] / 8);
      for (let frame = 0; frame < frameCount; frame++) {
        offerFrame(packet, frameType, bytes, (start + frame * frameBytes) * 8);
      }
    },
  });
}

function classicSink(codec: ClassicCodec, offer: Offer): EventSink {
  const payload = new ClassicPayload();
  return sinkOf({
    rtp({ packet, bytes, start, end }) {
      if (!payload.parse(codec, bytes, start, end)) return;
      for (let frame = 0; frame < payload.frameCount; frame++) {
        if (payload.starts[frame] === NO_BITS) continue;
        offer(
          packet,
          payload.fingerprintOf(codec, bytes, frame),
          bytes,
          8 * payload.starts[frame],
          8 * codec.frameBytes,
        );
      }
    },
  });
}
