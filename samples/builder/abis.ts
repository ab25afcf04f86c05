// The RSL around scripted calls: SDCCHs, and the layer 3 on any channel. Times are periods since the capture's first.
import { PERIOD_SECONDS } from '../../dissectors/frame';
import { arfcnOf, type CallScript, TRAINING_SEQUENCE, withDefaults } from './call';
import { LAYER3 } from './layer3';
import { channelDescription, Discriminator, framed, type LinkEvent, withLength, word } from './rsl';

/** A channel of one TRX. */
export interface AbisChannel {
  readonly bts: number;
  readonly trx: number;
  /** As in TS 44.018 §10.5.2.5. Its first byte is RSL's channel number. */
  readonly description: readonly number[];
}

/** A scripted call is activated six periods before its first. */
const MOVE_PERIODS = { command: -4, linkUp: -2, complete: -1 };
const MAIN_LINK = [0x02, 0x00];
const BCCH = 0x80;

export function sdcch(bts: number, subchannel = 0): AbisChannel {
  return { bts, trx: 0, description: [0x41 | (subchannel << 3), ...word((TRAINING_SEQUENCE << 13) | arfcnOf(bts, 0))] };
}

export function tchOf(script: CallScript): AbisChannel {
  const call = withDefaults(script);
  return { bts: call.bts, trx: call.trx, description: channelDescription(call) };
}

function layer3Element(message: readonly number[]): number[] {
  return message.length === 0 ? [] : [0x0b, ...word(message.length), ...message];
}

/** Gathers messages for `buildFrames`. */
export class Abis {
  readonly events: LinkEvent[] = [];

  /** Activates an SDCCH, on which the mobile then sends its first message. */
  open(period: number, channel: AbisChannel, request: readonly number[]): this {
    const signallingMode = withLength(0x06, [0x00, 0x03, 0x01, 0x00]);
    const elements = [0x03, 0x00, ...signallingMode, ...withLength(0x05, [0x64, ...channel.description, 0x72, 0])];
    this.add(period, channel, 'bsc', [Discriminator.Dedicated, 0x21], elements);
    this.add(period + 0.1, channel, 'bts', [Discriminator.Dedicated, 0x22], [0x08, 0, 0]);
    return this.establish(period + 1, channel, request);
  }

  establish(period: number, channel: AbisChannel, request: readonly number[] = []): this {
    return this.add(period, channel, 'bts', [Discriminator.RadioLink, 0x06], [...MAIN_LINK, ...layer3Element(request)]);
  }

  fromMobile(period: number, channel: AbisChannel, message: readonly number[]): this {
    return this.add(period, channel, 'bts', [Discriminator.RadioLink, 0x02], [...MAIN_LINK, ...layer3Element(message)]);
  }

  toMobile(period: number, channel: AbisChannel, message: readonly number[]): this {
    return this.add(period, channel, 'bsc', [Discriminator.RadioLink, 0x01], [...MAIN_LINK, ...layer3Element(message)]);
  }

  /** Tells the mobile to go to a scripted call's channel: by a handover, if that has a reference. */
  command(from: AbisChannel, to: CallScript): this {
    const { bts, description } = tchOf(to);
    const message =
      to.handoverReference === undefined
        ? LAYER3.assignmentCommand(description)
        : LAYER3.handoverCommand(arfcnOf(bts, 0), description, to.handoverReference);
    return this.toMobile((to.start ?? 0) + MOVE_PERIODS.command, from, message);
  }

  arrive(on: CallScript): this {
    const { start = 0, handoverReference } = on;
    const message = handoverReference === undefined ? LAYER3.assignmentComplete() : LAYER3.handoverComplete();
    this.establish(start + MOVE_PERIODS.linkUp, tchOf(on));
    return this.fromMobile(start + MOVE_PERIODS.complete, tchOf(on), message);
  }

  move(from: AbisChannel, to: CallScript): this {
    return this.command(from, to).arrive(to);
  }

  /** The mobile ends its call. `transaction` is as in its own messages. */
  hangUp(period: number, channel: AbisChannel, transaction = 0): this {
    return this.fromMobile(period, channel, LAYER3.disconnect(transaction))
      .toMobile(period + 1, channel, LAYER3.release(transaction ^ 8))
      .toMobile(period + 2, channel, LAYER3.channelRelease());
  }

  /** CONNECTION FAILURE, for a radio link failure. */
  lose(period: number, channel: AbisChannel): this {
    return this.add(period, channel, 'bts', [Discriminator.Dedicated, 0x24], withLength(0x1a, [0x01]));
  }

  release(period: number, channel: AbisChannel): this {
    this.add(period, channel, 'bsc', [Discriminator.Dedicated, 0x2e], []);
    return this.add(period + 0.1, channel, 'bts', [Discriminator.Dedicated, 0x33], []);
  }

  /** BCCH INFORMATION with system information 3, and SACCH FILLING with type 6. */
  broadcast(period: number, bts: number, dtx: { readonly bcch?: number; readonly sacch?: number }): this {
    const beacon = { bts, trx: 0, description: [BCCH] };
    if (dtx.bcch !== undefined) {
      const elements = [0x1e, 0x03, ...withLength(0x27, LAYER3.systemInformation3(dtx.bcch))];
      this.add(period, beacon, 'bsc', [Discriminator.Common, 0x11], elements);
    }
    if (dtx.sacch === undefined) return this;
    const body = [Discriminator.Trx, 0x1a, 0x1e, 0x06, ...layer3Element(LAYER3.systemInformation6(dtx.sacch))];
    this.events.push({ bts, trx: 0, time: period * PERIOD_SECONDS, fromBts: false, bytes: framed(body) });
    return this;
  }

  private add(
    period: number,
    { bts, trx, description }: AbisChannel,
    from: 'bsc' | 'bts',
    head: readonly [Discriminator, type: number],
    elements: readonly number[],
  ): this {
    const bytes = framed([...head, 0x01, description[0], ...elements]);
    this.events.push({ bts, trx, time: period * PERIOD_SECONDS, fromBts: from === 'bts', bytes });
    return this;
  }
}
