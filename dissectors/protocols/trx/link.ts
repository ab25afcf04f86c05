import type { Carriers, KnownCarrier } from '../../carriers';
import type { Endpoint } from '../../events';
import { type ControlMessage, tuningsOf } from './control';
import type { TrxdPdu } from './pdu';
import { PHONE_BASE_PORT, trxAbove } from './ports';

/** Commands that only a phone's layer 1 (trxcon) gives. */
const PHONE_VERBS: readonly string[] = ['MEASURE', 'SETTA', 'SETFH', 'ECHO'];

/** The data and control sockets between one TRX of a transceiver and the BTS or phone that drives it. */
export class TrxLink {
  /** Null until TRXC tells. */
  private isPhone: boolean | null = null;
  private arfcn: number | null = null;
  private receiveKilohertz = 0;
  private transmitKilohertz = 0;
  /** The one that the link's own tuning applies to: the first seen. */
  private ownCarrier: KnownCarrier | null = null;
  /** By the TRX number in version 2 headers. */
  private readonly otherCarriers = new Map<number, KnownCarrier | null>();

  /** The endpoints are those of the data sockets. */
  constructor(
    readonly transceiver: Endpoint,
    readonly driver: Endpoint,
    private readonly carriers: Carriers,
    private readonly trxByPort: (transceiver: Endpoint) => number,
  ) {}

  isUplink(pdu: TrxdPdu): boolean {
    return pdu.fromTransceiver !== this.isDrivenByPhone(pdu);
  }

  isDrivenByPhone({ version }: TrxdPdu): boolean {
    // trxcon speaks version 0 only; a BTS may well have been given its ports.
    return this.isPhone ?? (version === 0 && trxAbove(PHONE_BASE_PORT, this.transceiver.port) >= 0);
  }

  /** `trx` is the number in the header, or -1 where the version has none. */
  carrierOf(trx: number): KnownCarrier | null {
    const host = this.driver.address;
    this.ownCarrier ??= this.carriers.add('trxd', host, trx < 0 ? this.trxByPort(this.transceiver) : trx, this.arfcn);
    if (trx < 0 || trx === this.ownCarrier?.trx) return this.ownCarrier;
    if (!this.otherCarriers.has(trx)) this.otherCarriers.set(trx, this.carriers.add('trxd', host, trx, null));
    return this.otherCarriers.get(trx) ?? null;
  }

  control({ type, verb, words }: ControlMessage): void {
    if (PHONE_VERBS.includes(verb)) this.isPhone = true;
    if (type === 'RSP' && words[0] !== '0') return;
    const kilohertz = Number(words[type === 'RSP' ? 1 : 0]);
    if (verb === 'RXTUNE') this.receiveKilohertz = kilohertz;
    else if (verb === 'TXTUNE') this.transmitKilohertz = kilohertz;
    else return;
    this.tune(kilohertz, verb === 'RXTUNE');
  }

  private tune(kilohertz: number, isReceiving: boolean): void {
    // A phone receives on the higher frequency of the pair.
    const hasPair = this.receiveKilohertz > 0 && this.transmitKilohertz > 0;
    if (hasPair) this.isPhone = this.receiveKilohertz > this.transmitKilohertz;
    const isUplink = isReceiving !== (this.isPhone ?? false);
    const tunings = tuningsOf(kilohertz);
    const tuning = tunings.find((each) => each.isUplink === isUplink) ?? tunings.at(0);
    if (!tuning) return;
    this.arfcn = tuning.arfcn;
    if (this.ownCarrier) this.ownCarrier.arfcn = tuning.arfcn;
  }
}
