import { accessSync, appendFileSync, closeSync, constants, mkdirSync, openSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { MIB } from '../../capture/limits';
import { addSeconds, type Timestamp } from '../../capture/timestamp';
import type { Packet } from '../../capture/types';
import { PcapngWriter } from '../../capture/write-pcapng';
import type { JudgedCall } from '../../correlator/model';
import { Dissector, type PacketFacts } from '../../dissectors/dissector';
import type { PortOverrides } from '../../dissectors/events';
import type { PacketObserver } from '../../engine/capture-reading';
import { contentOf } from '../../engine/export/pcapng';
import { sinkOf } from '../../engine/packets/reread';
import { isoTimeOf } from '../../engine/formatting';
import { REPORT_SCHEMA, type SavedEvent } from '../../engine/report/schema';
import { describeSystemError } from '../../host/system-error';
import { LiveError } from '../live-error';
import { OWNER_ONLY } from '../spool';
import { LinkSetUps } from './link-set-ups';
import { PacketHistory } from './packet-history';
import { PacketTag, speechTagsOf, tagOf } from './packet-tags';

/** SIP and MGCP may set a call up this long before its first frame: the longest that a phone rings. */
const SIGNALLING_LEAD_SECONDS = 180;
/** Takes in the release. */
const SIGNALLING_TAIL_SECONDS = 5;

/** Keeps the latest packets, and writes a capture of any call that has just ended. Throws `LiveError`. */
export class CallSaver implements PacketObserver {
  private readonly setUps = new LinkSetUps();
  private unreportedDrops = 0;

  constructor(
    private readonly folder: string,
    private readonly ports: PortOverrides,
    private readonly history = new PacketHistory(),
  ) {
    // Found out now, and not at night when the fault comes.
    this.writing(() => {
      mkdirSync(folder, { recursive: true });
      accessSync(folder, constants.W_OK);
    });
  }

  add(packet: Packet, facts: PacketFacts): void {
    if (this.unreportedDrops > 0) {
      this.history.add({ ...packet, end: packet.start, originalLength: this.unreportedDrops }, PacketTag.Drops);
      this.unreportedDrops = 0;
    }
    const tag = tagOf(facts);
    if (tag === null) return;
    this.history.add(packet, tag);
    if (tag === PacketTag.Signalling) this.setUps.add(packet, facts);
  }

  dropped(count: number): void {
    this.unreportedDrops += count;
  }

  save(call: JudgedCall, epoch: Timestamp): SavedEvent {
    const time = isoTimeOf(addSeconds(epoch, call.startTime)).replace(/\.\d+/, '').replaceAll(':', '-');
    const { path, file } = this.writing(() => this.createFile(`${time}-${call.findings[0].rule}`));
    try {
      const disclosures = this.writing(() => this.write(file, call, epoch));
      const complete = this.history.forgottenNumber < call.firstPacket;
      return { schema: REPORT_SCHEMA, event: 'saved', path, ...disclosures, complete };
    } catch (error) {
      rmSync(path, { force: true });
      throw error;
    } finally {
      closeSync(file);
    }
  }

  dispose(): void {
    this.history.dispose();
  }

  private write(file: number, call: JudgedCall, epoch: Timestamp): Pick<SavedEvent, 'holdsKeys' | 'holdsIdentities'> {
    const found = { holdsKeys: false, holdsIdentities: false };
    const sink = sinkOf({
      key: () => (found.holdsKeys = true),
      identity: () => (found.holdsIdentities = true),
    });
    const reader = new Dissector(sink, this.ports);
    const writer = new PcapngWriter(['One faulty call, with the signalling of its time. Saved by dtxscope watch.']);
    for (const { packet, droppedBefore } of this.packetsOf(call)) {
      reader.dissect(packet);
      writer.add({ ...contentOf(packet), timestamp: addSeconds(epoch, packet.time), droppedBefore });
      if (writer.pending >= MIB) appendFileSync(file, writer.take());
    }
    reader.finish();
    appendFileSync(file, writer.take());
    return found;
  }

  /** Signalling is kept whole, that of other calls too: TCP with holes would pass for a capture that lost packets. */
  private *packetsOf(call: JudgedCall): Generator<{ packet: Packet; droppedBefore: number }> {
    const speechTags = speechTagsOf(call);
    let isFirst = true;
    let droppedBefore = 0;
    for (const packet of this.history.since(call.firstPacket, call.startTime - SIGNALLING_LEAD_SECONDS)) {
      const { number, time, tag } = packet;
      if (isFirst) yield* this.setUps.before(number).map((setUp) => ({ packet: setUp, droppedBefore: 0 }));
      isFirst = false;
      if (number > call.lastPacket && time > call.endTime + SIGNALLING_TAIL_SECONDS) return;
      const isInCall = number >= call.firstPacket && number <= call.lastPacket;
      if (isInCall && tag === PacketTag.Drops) droppedBefore += packet.originalLength;
      if (tag !== PacketTag.Signalling && !(isInCall && speechTags.has(tag))) continue;
      yield { packet, droppedBefore };
      droppedBefore = 0;
    }
  }

  /** Under a name that is not taken. */
  private createFile(stem: string): { path: string; file: number } {
    for (let attempt = 1; ; attempt++) {
      const path = join(this.folder, `${stem}${attempt === 1 ? '' : `-${attempt}`}.pcapng`);
      try {
        return { path, file: openSync(path, 'wx', OWNER_ONLY) };
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
      }
    }
  }

  private writing<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof Error && 'errno' in error)) throw error;
      const isFull = (error as NodeJS.ErrnoException).code === 'ENOSPC';
      const advice = isFull ? 'Make room there, or choose another folder.' : 'Choose another folder.';
      const message = `Calls cannot be saved in ${this.folder}: ${describeSystemError(error)}. ${advice}`;
      throw new LiveError(isFull ? 'disk-full' : 'unwritable-folder', message);
    }
  }
}
