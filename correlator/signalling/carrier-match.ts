import type { Carrier, RslLink } from '../../dissectors/events';
import type { CallRegistry } from './call-registry';
import type { LchanCall } from './lchan-call';
import { isIdentified, LinkLearner } from './link-learner';

const enum Match {
  No,
  /** Nothing speaks against it. */
  Possible,
  SameHost,
  SameArfcn,
  SameArfcnAndHost,
  Learnt,
}

/** Tells which signalled call a carrier's timeslot holds. RSL names a TRX by its link, bursts by address or ARFCN. */
export class CarrierMatcher {
  readonly learner: LinkLearner;
  private readonly carriers = new Set<Carrier>();

  constructor(private readonly registry: CallRegistry) {
    this.learner = new LinkLearner(registry);
  }

  addCarrier(carrier: Carrier): void {
    this.carriers.add(carrier);
  }

  /** The running call on a sub-channel; full rate counts as sub-channel 0. */
  callOn(carrier: Carrier, timeslot: number, subchannel: number): LchanCall | null {
    // A hopping call that can be followed gets its bursts from every carrier. Otherwise one carrier stands for it.
    const isFollowed = (call: LchanCall): boolean => Boolean(call.hopping?.arfcns) && carrier.arfcn !== null;
    const candidates = this.registry.active[timeslot].filter(
      (call) => call.lchan.subchannel === subchannel && !isFollowed(call),
    );
    const best = Math.max(Match.No, ...candidates.map((call) => this.matchOf(call, carrier)));
    const winners = candidates.filter((call) => this.matchOf(call, carrier) === best);
    if (best === Match.No || winners.length > 1) return null;
    const [call] = winners;
    if (best === Match.Possible && !this.isOnlyChoice(call, carrier)) return null;
    const hasBetterCarrier = [...this.carriers].some(
      (other) => other.source === carrier.source && other.host !== carrier.host && this.matchOf(call, other) > best,
    );
    return hasBetterCarrier && carrier.source === 'trxd' ? null : call;
  }

  /** A hopping call uses every carrier of its own BTS. */
  isSameSite(call: LchanCall, carrier: Carrier): boolean {
    const address = call.link?.btsAddress;
    return address === carrier.host || ![...this.carriers].some((other) => other.host === address);
  }

  private matchOf(call: LchanCall, carrier: Carrier): Match {
    const { link } = call;
    const isSameHost = link?.btsAddress === carrier.host;
    // gr-gsm may report ARFCN 0 for any carrier.
    const isArfcnKnown = carrier.arfcn !== null && (carrier.arfcn !== 0 || carrier.source === 'trxd');
    if (call.arfcn !== null && isArfcnKnown) {
      if (call.arfcn !== carrier.arfcn) return Match.No;
      return isSameHost ? Match.SameArfcnAndHost : Match.SameArfcn;
    }
    if (link !== null && carrier.trx !== null) {
      const learnt = this.learner.carrierOf.get(link);
      if (learnt) return learnt === carrier ? Match.Learnt : Match.No;
      const isSameTrx = isIdentified(link) || call.hopping ? link.trx === carrier.trx : this.isSingleTrx(link);
      if (!isSameTrx) return Match.No;
    }
    return isSameHost ? Match.SameHost : Match.Possible;
  }

  private isSingleTrx({ btsAddress }: RslLink): boolean {
    const links = [...this.registry.links].filter((link) => link.btsAddress === btsAddress);
    return links.length === 1 && [...this.carriers].filter(({ source }) => source === 'trxd').length === 1;
  }

  private isOnlyChoice(call: LchanCall, carrier: Carrier): boolean {
    const rivals = [...this.registry.links].filter((link) => link.trx === (carrier.trx ?? link.trx));
    return call.link === null || rivals.every((link) => link.btsAddress === call.link?.btsAddress);
  }
}
