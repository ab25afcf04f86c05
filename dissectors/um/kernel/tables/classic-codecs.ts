// Writes the tables of assembly/blocks/classic.ts.
import { CLASSIC_CODECS, type ClassicCodec, VOICING } from '../../../classic/codecs';
import type { FrameBits } from '../../../classic/frame-bits';
import type { Rate } from '../../../frame';
import { CLASSIC_CODINGS } from '../../coding/classic';
import { interleavingOf } from '../../coding/interleaving';
import { codecIdOf } from '../codec-ids';
import { writeTrellis } from './runs';
import type { TableWriter } from './table-writer';
import { trellisOf } from './trellis';

function writeFrameLayout(writer: TableWriter, layout: FrameBits): number {
  return writer.object({
    order: writer.positions(layout.order),
    codedBits: layout.codedBits,
    sidBit: layout.sidBit,
    codeWord: writer.table(Uint8Array, layout.codeWord),
    codedCodeWord: writer.table(Uint8Array, layout.codedCodeWord),
  });
}

function writeCodec(writer: TableWriter, codec: ClassicCodec): number {
  const { speech } = interleavingOf(codec.rate);
  const [{ order, codedBits }] = codec.layouts;
  const sentCodedBits = speech.length - (order.length - codedBits);
  const [voiced, unvoiced = voiced] = codec.layouts.map((layout) => writeFrameLayout(writer, layout));
  return writer.object({
    id: codecIdOf(codec.name),
    frameBytes: codec.frameBytes,
    signature: codec.signature ?? 0,
    checkedPositions: writer.positions(codec.checkedPositions),
    voiced,
    unvoiced,
    voicingByte: VOICING.byte,
    voicingMask: VOICING.mask,
    invalidErrors: codec.sidLimits.invalid,
    speechErrors: codec.sidLimits.speech,
    sentCodedBits,
    uncodedPositions: writer.table(Int16Array, speech.subarray(sentCodedBits)),
  });
}

export function writeClassicCoding(writer: TableWriter, rate: Rate): number {
  const { code, places, checkedPlaces, parityPlace } = CLASSIC_CODINGS[rate];
  const codecs = CLASSIC_CODECS.filter((codec) => codec.rate === rate);
  const [firstCodec, secondCodec = 0] = codecs.map((codec) => writeCodec(writer, codec));
  return writer.object({
    trellis: writeTrellis(writer, trellisOf(code, interleavingOf(rate).speech)),
    inputBits: code.inputBits,
    places: writer.positions(places),
    checkedPlaces: writer.positions(checkedPlaces),
    parityPlace,
    firstCodec,
    secondCodec,
  });
}
