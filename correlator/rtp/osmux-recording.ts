import { fingerprintOf } from '../../dissectors/amr/fingerprint';
import { NARROWBAND } from '../../dissectors/amr/modes';
import { frameKindOf, PayloadFault } from '../../dissectors/amr/payload';
import type { OsmuxBatch } from '../../dissectors/events';
import { NO_MODE, PERIOD_SECONDS } from '../../dissectors/frame';
import type { StreamOverride } from '../options';
import type { BlockPool } from './block-pool';
import { packTraits, RowFlag } from './frame-rows';
import { StreamRecording } from './stream-recording';

/** Osmux has no timestamp, so one is made up: speech runs on, and pauses last as long as arrival times say. */
export class OsmuxRecording extends StreamRecording {
  private highestSequence = 0;
  private highestOnWire: number;
  private nextPeriod = 0;
  private previousTime = 0;
  private wasSpeech = true;

  constructor(first: OsmuxBatch, override: StreamOverride, pool: BlockPool) {
    super('osmux', first.flow, first.circuit, override, first, pool);
    this.highestOnWire = (first.sequence - 1) & 0xff;
    this.formats.set(this.payloadType, { codec: 'AMR', packing: 'octet-aligned' });
  }

  add(batch: OsmuxBatch): void {
    this.count(batch);
    const step = ((batch.sequence - this.highestOnWire) << 24) >> 24;
    const sequence = this.highestSequence + step;
    const isSpeech = batch.frameType < NARROWBAND.sidFrameType;
    if (step <= 0) {
      this.isOrdered = false;
      this.logBatch(batch, sequence, 0);
      return;
    }

    if (this.highestSequence > 0 && (step > 1 || !this.wasSpeech || batch.marker)) {
      const elapsed = Math.round((batch.time - this.previousTime) / PERIOD_SECONDS);
      this.nextPeriod += Math.max(0, elapsed - batch.frameCount);
    }
    this.logBatch(batch, sequence, this.nextPeriod);
    this.nextPeriod += batch.frameCount;
    this.highestSequence = sequence;
    this.highestOnWire = batch.sequence;
    this.previousTime = batch.time;
    this.wasSpeech = isSpeech;
  }

  finish(): boolean {
    return this.log.length > 1;
  }

  private logBatch(batch: OsmuxBatch, sequence: number, period: number): void {
    const { frameType, bytes } = batch;
    const frameBytes = Math.ceil(NARROWBAND.frameBits[frameType] / 8);
    const mode = frameType < NARROWBAND.sidFrameType ? frameType : NO_MODE;
    for (let frame = 0; frame < batch.frameCount; frame++) {
      const bitOffset = (batch.start + frame * frameBytes) * 8;
      const kind = frameKindOf(NARROWBAND, frameType, batch.good, bytes, bitOffset);
      let traits = packTraits(kind, mode, batch.cmr, PayloadFault.None);
      if (frame > 0) traits |= RowFlag.Bundled;
      else if (batch.marker) traits |= RowFlag.Marker;
      const timestamp = (period + frame) * NARROWBAND.ticksPerFrame;
      const fingerprint = fingerprintOf(NARROWBAND, frameType, bytes, bitOffset);
      this.log.add(batch, sequence, timestamp, traits, fingerprint);
    }
  }
}
