import type { Hopping, RslMessage } from '../../events';
import { TIMESLOTS } from '../../um/multiframe';
import { softwareIn, UNKNOWN_SOFTWARE } from './software';

type OpenHopping = { -readonly [Key in keyof Hopping]: Hopping[Key] };

export interface Frequencies {
  readonly arfcns: readonly number[];
  readonly hopping: Hopping | null;
}

type OpenActivation = Pick<RslMessage, 'link' | 'lchan'> & { arfcn?: number; hopping?: Hopping };

/** What the connections of one BTS have told about it. */
export class Station {
  isOsmoBts = false;
  software = UNKNOWN_SOFTWARE;
  /** From SYSTEM INFORMATION TYPE 1. */
  cellChannels: readonly number[] | null = null;
  /** From OML, by TRX, and by TRX and timeslot. */
  private readonly carrierArfcns = new Map<number, number>();
  private readonly slotHopping = new Map<number, Hopping>();
  /** The latest activation for each timeslot and hopping sequence. */
  private readonly activations = new Map<string, OpenHopping>();

  /** Takes a text in which the BTS describes itself. */
  introduce(text: string): void {
    const software = softwareIn(text, this.software);
    this.isOsmoBts ||= software !== null;
    this.software = software ?? this.software;
  }

  setCarrier(trx: number, { arfcns }: Frequencies): void {
    if (arfcns.length === 1) this.carrierArfcns.set(trx, arfcns[0]);
  }

  setTimeslot(trx: number, timeslot: number, { hopping }: Frequencies): void {
    if (hopping) this.slotHopping.set(trx * TIMESLOTS + timeslot, hopping);
    else this.slotHopping.delete(trx * TIMESLOTS + timeslot);
  }

  /** Adds what an activation leaves out: OsmoBSC always sends an empty mobile allocation, and may send no channel. */
  completeActivation(message: OpenActivation): void {
    const { link, lchan } = message;
    const configured = this.slotHopping.get(link.trx * TIMESLOTS + lchan.timeslot);
    if (message.arfcn === undefined && !message.hopping) {
      if (configured) message.hopping = configured;
      else if (this.carrierArfcns.has(link.trx)) message.arfcn = this.carrierArfcns.get(link.trx);
    }
    if (!message.hopping) return;
    const key = sequenceKey(lchan.timeslot, message.hopping);
    const arfcns = message.hopping.arfcns ?? configured?.arfcns ?? this.activations.get(key)?.arfcns ?? null;
    const hopping = { ...message.hopping, arfcns };
    this.activations.set(key, hopping);
    message.hopping = hopping;
  }

  /** The mobile is told its frequencies after the channel is activated, so they are filled in afterwards. */
  assigned(timeslot: number, hopping: Hopping): void {
    const activation = this.activations.get(sequenceKey(timeslot, hopping));
    if (activation) activation.arfcns ??= hopping.arfcns;
  }
}

function sequenceKey(timeslot: number, { hsn, maio }: Hopping): string {
  return `${timeslot} ${hsn} ${maio}`;
}
