import { BitFormat, type Burst, BurstType } from '../../events';
import { KIND_NAMES, LEAD_IN_NAMES, LeadIn } from '../../frame';
import type { EncodedBurst } from '../encoder';
import { BURST_BITS } from '../geometry';
import { TDMA_FRAME_SECONDS } from '../multiframe';
import { TimeslotReceiver } from '../receiver';
import type { AirPeriod, ReceiverSettings } from '../types';
import { createBurst } from './burst';
import { Random } from './random';

export interface Link {
  readonly timeslot?: number;
  readonly uplink?: boolean;
  /** For the sub-channel. Without them the receiver is blind. */
  readonly settings?: ReceiverSettings;
  readonly subchannel?: number;
  /** The deviation of the noise, with the signal at ±1. Without it bits are passed as they are, in `format`. */
  readonly noise?: number;
  readonly format?: BitFormat;
  /** What the source reports where nothing was sent. By default it has no record. */
  readonly gaps?: 'noise' | 'nothing';
}

/** A receiver with a radio link before it, which keeps what it reports. */
export class TestReceiver {
  readonly periods: AirPeriod[] = [];
  readonly receiver: TimeslotReceiver;
  private readonly random = new Random(1);
  private nextFrameNumber: number | null = null;
  private packets = 0;

  constructor(private readonly link: Link = {}) {
    const sink = { period: (period: AirPeriod): void => void this.periods.push(structuredClone(period)) };
    this.receiver = new TimeslotReceiver(link.timeslot ?? 0, link.uplink ?? true, sink);
    if (link.settings) this.receiver.configure(link.subchannel ?? 0, link.settings);
  }

  send(bursts: readonly EncodedBurst[], fields: Partial<Burst> = {}): this {
    for (const { frameNumber, bits } of [...bursts].sort((a, b) => a.frameNumber - b.frameNumber)) {
      this.idleUntil(frameNumber);
      const { noise, format = BitFormat.Hard } = this.link;
      if (noise === undefined) this.push(frameNumber, { bytes: bits, format, ...fields });
      else this.push(frameNumber, { bytes: this.random.soften(bits, noise), format: BitFormat.Unsigned, ...fields });
    }
    return this;
  }

  idleUntil(end: number): this {
    for (let frameNumber = this.nextFrameNumber ?? end; this.link.gaps && frameNumber < end; frameNumber++) {
      this.push(
        frameNumber,
        this.link.gaps === 'noise' ? { bytes: this.random.bits(BURST_BITS) } : { type: BurstType.Nothing },
      );
    }
    return this;
  }

  finish(): AirPeriod[] {
    this.receiver.finish();
    return this.periods;
  }

  private push(frameNumber: number, fields: Partial<Burst>): void {
    const time = frameNumber * TDMA_FRAME_SECONDS;
    const everySlotReported = this.link.gaps === 'nothing';
    this.receiver.push(createBurst({ packet: ++this.packets, time, everySlotReported, ...fields }), frameNumber);
    this.nextFrameNumber = frameNumber + 1;
  }
}

export function receive(bursts: readonly EncodedBurst[], link: Link = {}): AirPeriod[] {
  return new TestReceiver(link).send(bursts).finish();
}

/** A word a period, such as `onset+speech`. An inhibited SID is in brackets. */
export function transcriptOf(periods: readonly AirPeriod[]): string {
  const words = periods.map(({ kind, leadIn, inhibited }) => {
    const frame = inhibited ? `(${KIND_NAMES[kind]})` : KIND_NAMES[kind];
    return leadIn === LeadIn.None ? frame : `${LEAD_IN_NAMES[leadIn] ?? 'absent'}+${frame}`;
  });
  return words.join(' ');
}
