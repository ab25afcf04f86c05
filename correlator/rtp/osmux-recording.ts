import { fingerprintOf } from '../../dissectors/amr/fingerprint';
import { NARROWBAND } from '../../dissectors/amr/modes';
import { frameKindOf, PayloadFault } from '../../dissectors/amr/payload';
import type { OsmuxBatch } from '../../dissectors/events';
import { NO_MODE, PERIOD_SECONDS } from '../../dissectors/frame';
import type { StreamOverride } from '../options';
import type { BlockPool } from './block-pool';
import { packTraits, RowFlag } from './frame-rows';
import { CircuitNumbers, type OsmuxNumbering } from './osmux-numbering';
import { StreamRecording } from './stream-recording';

/** A batch is overdue after half as long again as it should take: the time of its frames, or between two updates. */
const OVERDUE_FACTOR = 1.5;
/** 8 periods, from one SID_UPDATE to the next. */
const UPDATE_SECONDS = 0.16;

/** Osmux has no timestamp, so one is made up: speech runs on, and pauses last as long as arrival times say. */
export class OsmuxRecording extends StreamRecording {
  readonly numbers: CircuitNumbers;
  /** Packets with a batch of speech that also holds a SID, against its header. */
  readonly mixedPackets = new Set<number>();
  private nextPeriod = 0;
  private previousTime = 0;
  private wasSpeech = true;
  private longestBatch = 1;

  constructor(first: OsmuxBatch, override: StreamOverride, pool: BlockPool) {
    super('osmux', first.flow, first.circuit, override, first, pool);
    this.numbers = new CircuitNumbers(first);
    this.formats.set(this.payloadType, { codec: 'AMR', packing: 'octet-aligned' });
  }

  add(batch: OsmuxBatch, numbering: OsmuxNumbering): void {
    this.count(batch);
    this.offeredPackets++;
    const frames = batch.frameCount + batch.closingSids;
    const elapsed = batch.time - this.previousTime;
    this.longestBatch = Math.max(this.longestBatch, frames);
    const usual = this.wasSpeech ? this.longestBatch * PERIOD_SECONDS : UPDATE_SECONDS;
    const { highest } = this.numbers;
    const sequence = numbering.numberOf(batch, this.numbers, elapsed > usual * OVERDUE_FACTOR);
    if (sequence <= highest) {
      this.isOrdered = false;
      this.logBatch(batch, sequence, 0);
      return;
    }

    if (highest > 0 && (sequence > highest + 1 || !this.wasSpeech || batch.marker)) {
      this.nextPeriod += Math.max(0, Math.round(elapsed / PERIOD_SECONDS) - frames);
    }
    this.logBatch(batch, sequence, this.nextPeriod);
    this.nextPeriod += frames;
    this.previousTime = batch.time;
    this.wasSpeech = batch.frameType < NARROWBAND.sidFrameType && batch.closingSids === 0;
    if (batch.closingSids > 0) this.mixedPackets.add(batch.packet);
  }

  get isStream(): boolean {
    return this.log.length > 1;
  }

  /** Nothing is held back. */
  finish(): void {}

  private logBatch(batch: OsmuxBatch, sequence: number, period: number): void {
    const { bytes } = batch;
    let bitOffset = batch.start * 8;
    for (let frame = 0; frame < batch.frameCount + batch.closingSids; frame++) {
      const frameType = frame < batch.frameCount ? batch.frameType : NARROWBAND.sidFrameType;
      const kind = frameKindOf(NARROWBAND, frameType, batch.good, bytes, bitOffset);
      const mode = frameType < NARROWBAND.sidFrameType ? frameType : NO_MODE;
      let traits = packTraits(kind, mode, batch.cmr, PayloadFault.None);
      if (frame > 0) traits |= RowFlag.Bundled;
      else if (batch.marker) traits |= RowFlag.Marker;
      const timestamp = (period + frame) * NARROWBAND.ticksPerFrame;
      this.log.add(batch, sequence, timestamp, traits, fingerprintOf(NARROWBAND, frameType, bytes, bitOffset));
      bitOffset += Math.ceil(NARROWBAND.frameBits[frameType] / 8) * 8;
    }
  }
}
