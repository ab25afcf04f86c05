import { type Burst, BurstType, type Carrier, type MultiRate } from '../../dissectors/events';
import { mobileAllocationIndex } from '../../dissectors/um/hopping';
import { TIMESLOTS } from '../../dissectors/um/multiframe';
import type { ReceiverSettings } from '../../dissectors/um/types';
import { type LchanOverride, lchanOverrideFor } from '../options';
import type { CallRegistry } from '../signalling/call-registry';
import type { CarrierMatcher } from '../signalling/carrier-match';
import type { LchanCall } from '../signalling/lchan-call';
import { speechCodecOf } from '../signalling/signalled-format';
import { type RecordingStore, Slot } from './slot';

/** 8 timeslots in 2 directions. */
const SLOTS_PER_CARRIER = 16;
const SUBCHANNELS = [0, 1];

/** The calls that share a timeslot and a hopping sequence, and the slots that receive them. */
interface HoppingGroup {
  calls: LchanCall[];
  /** Downlink, then uplink. */
  readonly slots: (Slot | undefined)[];
}

/** Hands each burst to the slot that decodes it, and keeps every slot told of the calls on it. */
export class BurstRouter {
  /** Carriers on which frequency correction or synchronisation bursts were seen: C0, which never falls silent. */
  readonly beacons = new Set<Carrier>();
  private readonly slots: (Slot | undefined)[] = [];
  private readonly everySlot: Slot[] = [];
  private readonly groupsByKey = new Map<string, HoppingGroup>();
  private readonly groupsByTimeslot: HoppingGroup[][] = Array.from({ length: TIMESLOTS }, () => []);
  private readonly groupRevisions = new Int32Array(TIMESLOTS);
  private readonly overriddenSets = new Map<readonly number[], MultiRate>();

  constructor(
    private readonly registry: CallRegistry,
    private readonly matcher: CarrierMatcher,
    private readonly overrides: readonly LchanOverride[],
    private readonly store: RecordingStore,
  ) {}

  burst(burst: Burst): void {
    const { carrier, timeslot } = burst;
    if (burst.type === BurstType.Other && timeslot === 0 && !burst.uplink) this.beacons.add(carrier);
    const isSent = !burst.uplink && burst.type === BurstType.Normal && carrier.source === 'trxd';
    if (isSent && carrier.arfcn === null) this.matcher.learner.observe(burst);
    const revision = this.registry.revisionOf(timeslot);
    if (this.groupRevisions[timeslot] !== revision) this.regroup(timeslot, revision);
    if (this.groupsByTimeslot[timeslot].length > 0 && this.followHopping(burst, revision)) return;

    const key = carrier.id * SLOTS_PER_CARRIER + timeslot * 2 + (burst.uplink ? 1 : 0);
    const slot = this.slots[key] ?? this.addFixedSlot(key, burst);
    if (slot.revision !== revision || slot.arfcn !== carrier.arfcn) this.assignFixed(slot, revision);
    slot.push(burst);
  }

  passSecond(): void {
    for (const slot of this.everySlot) slot.handOver();
    for (const slot of this.everySlot) slot.passSecond();
  }

  finish(): void {
    for (const slot of this.everySlot) slot.finish();
  }

  discard(): void {
    for (const slot of this.everySlot) slot.discard();
  }

  private addFixedSlot(key: number, burst: Burst): Slot {
    while (this.slots.length < key) this.slots.push(undefined);
    return (this.slots[key] = this.newSlot(burst));
  }

  private newSlot({ carrier, timeslot, uplink }: Burst): Slot {
    this.matcher.addCarrier(carrier);
    const slot = new Slot(carrier, timeslot, uplink, this.store, (call) => this.registry.end(call));
    this.everySlot.push(slot);
    return slot;
  }

  /** Passes the burst on if a hopping call uses its carrier in its frame (TS 45.002 §6.2.3). */
  private followHopping(burst: Burst, revision: number): boolean {
    const { carrier, timeslot } = burst;
    for (const group of this.groupsByTimeslot[timeslot]) {
      const [call] = group.calls;
      const { arfcns, hsn, maio } = call.hopping!;
      const arfcn = arfcns![mobileAllocationIndex(burst.frameNumber, hsn, maio, arfcns!.length)];
      if (arfcn !== carrier.arfcn || !this.matcher.isSameSite(call, carrier)) continue;

      const slot = (group.slots[Number(burst.uplink)] ??= this.newSlot(burst));
      if (slot.revision !== revision) this.assignHopping(slot, revision, group);
      slot.push(burst);
      return true;
    }
    return false;
  }

  private regroup(timeslot: number, revision: number): void {
    for (const group of this.groupsByTimeslot[timeslot]) group.calls = [];
    const groups = new Set<HoppingGroup>();
    for (const call of this.registry.active[timeslot]) {
      if (!call.hopping?.arfcns?.length) continue;
      const key = JSON.stringify([call.link?.btsAddress, timeslot, call.hopping]);
      const group = this.groupsByKey.get(key) ?? { calls: [], slots: [] };
      this.groupsByKey.set(key, group);
      group.calls.push(call);
      groups.add(group);
    }
    this.groupsByTimeslot[timeslot] = [...groups];
    this.groupRevisions[timeslot] = revision;
  }

  // These two stand apart because a function that holds a closure allocates each time that it is called.

  private assignFixed(slot: Slot, revision: number): void {
    const { carrier, timeslot } = slot;
    slot.revision = revision;
    slot.arfcn = carrier.arfcn;
    this.assign(slot, (subchannel) => this.matcher.callOn(carrier, timeslot, subchannel));
  }

  private assignHopping(slot: Slot, revision: number, { calls }: HoppingGroup): void {
    slot.revision = revision;
    this.assign(slot, (subchannel) => calls.find(({ lchan }) => lchan.subchannel === subchannel) ?? null);
  }

  private assign(slot: Slot, callOn: (subchannel: number) => LchanCall | null): void {
    const calls = SUBCHANNELS.map(callOn);
    // Releases go first, so that a call at another rate finds the timeslot free.
    const order = calls[1] === null ? [1, 0] : SUBCHANNELS;
    for (const subchannel of order) {
      const isTaken = subchannel === 1 && calls[0]?.lchan.rate === 'full';
      const call = calls[subchannel];
      slot.assign(subchannel, call, isTaken ? null : this.settingsFor(slot, subchannel, call));
    }
  }

  private settingsFor(
    { carrier, timeslot }: Slot,
    subchannel: number,
    call: LchanCall | null,
  ): ReceiverSettings | null {
    const trx = carrier.trx ?? call?.link?.trx ?? null;
    const override = lchanOverrideFor(this.overrides, { arfcn: carrier.arfcn, trx, timeslot, subchannel });
    const rate = override.rate ?? call?.lchan.rate ?? null;
    const multiRate = override.codecSet ? this.multiRateOf(override.codecSet) : (call?.current.multiRate ?? null);
    const codec = speechCodecOf(call?.current.mode ?? null)?.name ?? null;
    const signalledCipher = call?.cipher?.algorithm ? call.cipher : null;
    const cipher = (override.timeslot === undefined ? signalledCipher : null) ?? override.cipher ?? signalledCipher;
    const isBlind = rate === null && multiRate === null && cipher === null;
    return isBlind || (rate === 'full' && subchannel === 1) ? null : { rate, codec, multiRate, cipher };
  }

  /** The same object each time, so that a slot sees no change. */
  private multiRateOf(codecSet: readonly number[]): MultiRate {
    const multiRate = this.overriddenSets.get(codecSet) ?? { codecSet, startIndex: 0 };
    this.overriddenSets.set(codecSet, multiRate);
    return multiRate;
  }
}
