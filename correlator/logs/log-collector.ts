import type { Carrier, LogReport } from '../../dissectors/events';
import { FrameKind } from '../../dissectors/frame';
import type { RecordingStore } from '../air/slot';
import type { CallRegistry } from '../signalling/call-registry';
import type { LchanCall } from '../signalling/lchan-call';
import { isIdentified } from '../signalling/link-learner';
import type { Stay } from './log-lane';
import { LogOffsets } from './log-offsets';
import { MachineLane } from './machine-lane';
import { PhyLane } from './phy-lane';

/** Without RSL, this long without a line ends a call, as on the air. */
const CALL_TIMEOUT_SECONDS = 5;
/** 8 timeslots with 2 subchannels. */
const LCHANS_PER_CARRIER = 16;

interface LoggedStay extends Stay {
  revision: number;
  lastTime: number;
  lanes?: { readonly uplink: PhyLane; readonly downlink: PhyLane; readonly machine: MachineLane };
}

/** Builds phy tracks from the lines of a BTS's log. */
export class LogCollector {
  readonly offsets = new LogOffsets();
  private readonly stays = new Map<number, LoggedStay>();

  constructor(
    private readonly registry: CallRegistry,
    private readonly store: RecordingStore,
  ) {}

  report(report: LogReport): void {
    const { statement, uplink, dialect } = report;
    const stay = this.stayOf(report);
    const lanes = (stay.lanes ??= {
      uplink: new PhyLane(stay, this.store),
      downlink: new PhyLane(stay, this.store),
      machine: new MachineLane(stay, this.store),
    });
    if (statement.type === 'ready-to-send') return lanes.machine.readyToSend(report);

    // A list is of one direction, which may show only late.
    const phy = uplink || dialect === 'list' ? lanes.uplink : lanes.downlink;
    if (statement.type === 'event' || statement.type === 'change') lanes.machine.take(report, statement);
    else phy.take(report, statement);
    for (const lane of Object.values(lanes)) lane.update(lane === phy ? uplink : null);

    const isFacch =
      (statement.type === 'frame' && statement.kind === FrameKind.Facch) ||
      (statement.type === 'event' && statement.event === 'FACCH');
    if (isFacch) stay.call?.control.facch.push(report.time);
  }

  private stayOf(report: LogReport): LoggedStay {
    const { carrier, timeslot, subchannel, time } = report;
    const key = carrier.id * LCHANS_PER_CARRIER + timeslot * 2 + subchannel;
    const revision = this.registry.revisionOf(timeslot);
    let stay = this.stays.get(key);
    const call = stay?.revision === revision ? stay.call : this.callOn(carrier, timeslot, subchannel);
    if (!stay || !goesOn(stay, report, call)) {
      // A trace is of full rate until a word shows that it is not.
      const rate = carrier.trace ? 'full' : null;
      stay = { call, rate, revision, lastTime: time };
      this.stays.set(key, stay);
    }
    this.offsets.line(report, stay.lanes === undefined);
    const rate = report.rate ?? stay.rate ?? call?.lchan.rate ?? (subchannel > 0 ? 'half' : null);
    return Object.assign(stay, { call, rate, revision, lastTime: time });
  }

  /** Null unless RSL leaves only one choice. A text log, or one sent to loopback, does not tell its BTS. */
  private callOn({ host, trx }: Carrier, timeslot: number, subchannel: number): LchanCall | null {
    const links = [...this.registry.links];
    const atHost = links.filter(({ btsAddress }) => btsAddress === host);
    const own = atHost.length > 0 ? atHost : links;
    if (trx === null || own.some(({ btsAddress }) => btsAddress !== own[0].btsAddress)) return null;
    const fitting = own.filter((link) => (isIdentified(link) ? link.trx === trx : own.length === 1));
    const calls = this.registry.active[timeslot].filter(
      ({ link, lchan }) => link !== null && fitting.includes(link) && lchan.subchannel === subchannel,
    );
    return calls.length === 1 ? calls[0] : null;
  }
}

function goesOn(stay: LoggedStay, { carrier, rate, time }: LogReport, call: LchanCall | null): boolean {
  if (carrier.trace) return true;
  if (rate !== null && stay.rate !== null && rate !== stay.rate) return false;
  if (call === null) return stay.call === null && time - stay.lastTime < CALL_TIMEOUT_SECONDS;
  // RSL may show a call only now, in a capture that began in its middle.
  return call === stay.call || (stay.call === null && call.current.mode === null);
}
