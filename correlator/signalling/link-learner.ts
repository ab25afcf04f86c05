import type { Burst, Carrier, RslLink } from '../../dissectors/events';
import { differences } from '../../dissectors/normal-burst';
import { DUMMY_BURST } from '../../dissectors/um/burst';
import { subchannelOf } from '../../dissectors/um/multiframe';
import type { CallRegistry } from './call-registry';

/** An lchan in use sends a SACCH burst every 120 ms. */
const QUIET_SECONDS = 0.2;
/** A BTS starts to transmit within this time of an activation. */
const START_SECONDS = 0.2;
/** 8 timeslots with 2 subchannels each. */
const LANES_PER_CARRIER = 16;

/** A link names its TRX only when it is set up, which a capture of a running BTS does not hold. */
export function isIdentified(link: RslLink): boolean {
  return link.unitId !== null || link.trx > 0;
}

/** `site/bts` of a link's unit id, which all TRXs of a BTS share. */
export function unitOf({ unitId }: RslLink): string | null {
  return unitId?.split('/', 2).join('/') ?? null;
}

/** Learns the carrier of an unidentified RSL link: the one whose downlink comes alive when that link activates it. */
export class LinkLearner {
  readonly carrierOf = new Map<RslLink, Carrier>();
  private readonly lastSent = new Map<number, number>();

  constructor(private readonly registry: CallRegistry) {}

  /** Takes the downlink bursts of TRXD. */
  observe({ carrier, timeslot, frameNumber, time, bytes, start }: Burst): void {
    if (bytes[start + 3] === DUMMY_BURST[3] && differences(bytes, start, false, DUMMY_BURST, 0) === 0) return;
    const subchannel = subchannelOf(frameNumber);
    const lane = carrier.id * LANES_PER_CARRIER + timeslot * 2 + subchannel;
    const previous = this.lastSent.get(lane) ?? -Infinity;
    this.lastSent.set(lane, time);
    if (time - previous < QUIET_SECONDS || [...this.carrierOf.values()].includes(carrier)) return;

    const starting = this.registry.active[timeslot].filter(
      ({ link, lchan, activationTime, hopping }) =>
        link !== null &&
        !isIdentified(link) &&
        !this.carrierOf.has(link) &&
        hopping === null &&
        (lchan.rate === 'full' || lchan.subchannel === subchannel) &&
        time - activationTime < START_SECONDS,
    );
    if (starting.length !== 1) return;
    this.carrierOf.set(starting[0].link!, carrier);
    this.registry.revise();
  }
}
