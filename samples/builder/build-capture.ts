// Writes real captures (RSL, channel-coded bursts, RTP) from scripted calls with a conformant mobile, BTS and gateway.
import { LinkType } from '../../capture/link-types';
import { addSeconds } from '../../capture/timestamp';
import { PcapWriter } from '../../capture/write-pcap';
import { addTo } from '../../correlator/grouping';
import { isUpdatePlace } from '../../dissectors/codec';
import { PERIOD_SECONDS } from '../../dissectors/frame';
import { frameNumberOf, periodOf } from '../../dissectors/um/multiframe';
import {
  btsAddress,
  type Call,
  type CallScript,
  CORE_ADDRESS,
  EPOCH,
  lchanNumber,
  type TimedFrame,
  withDefaults,
} from './call';
import { classicOf, planClassicPackets, randomClassicVoice } from './classic';
import { logFrames } from './log';
import { mediaFrames } from './media';
import { TcpConnection } from './network';
import { gsmtapBurstFrames, gsmtapVoiceFrames, trxconFrames, trxdFrames, tuneFrame } from './radio';
import { identityOf, type LinkEvent, rslEventsOf } from './rsl';
import { DELAY_SECONDS, planPackets } from './rtp';
import { type Frame, noFrame, perform } from './script';
import { randomVoice } from './voice';

const RSL_PORT = 3003;
const LINK_SETUP_SECONDS = -0.3;
const RADIO_SOURCES = {
  trxd: trxdFrames,
  trxcon: trxconFrames,
  gsmtap: gsmtapBurstFrames,
  voice: gsmtapVoiceFrames,
  log: logFrames,
};

/** The frames of all calls in order of time. `originFrameNumber` is a multiple of 26. */
export function buildFrames(
  scripts: readonly CallScript[],
  originFrameNumber = 26 * 4000,
  furtherRsl: readonly LinkEvent[] = [],
): TimedFrame[] {
  const frames: TimedFrame[] = [];
  const rsl: LinkEvent[] = [];
  for (const call of scripts.map(withDefaults)) {
    const firstPeriod = periodOf(originFrameNumber) + call.start;
    const air = { uplink: [] as Frame[], downlink: [] as Frame[] };
    for (const side of ['uplink', 'downlink'] as const) {
      const script = call[side];
      if (script === undefined) continue;
      const uplink = side === 'uplink';
      const sent = send(call, script, uplink, firstPeriod);
      air[side] = sent.air;
      const direction = { call, frames: sent.air, uplink, firstPeriod, originFrameNumber };
      for (const source of call.sources) {
        if (source === 'rtp' || source === 'osmux') frames.push(...mediaFrames(call, sent.packets, uplink));
        else if (source !== 'rsl') frames.push(...RADIO_SOURCES[source](direction));
      }
    }

    const trxs = call.hopping ? Array.from({ length: call.hopping.trxs }, (_, trx) => trx) : [call.trx];
    if (call.sources.includes('trxd')) frames.push(...trxs.map((trx) => tuneFrame(call, trx, LINK_SETUP_SECONDS)));
    if (!call.sources.includes('rsl')) continue;
    const { bts, trx } = call;
    const events = rslEventsOf(call, air, frameNumberOf(firstPeriod, call.rate, 0));
    rsl.push(...events.map((event) => ({ ...event, bts, trx, time: event.time + call.start * PERIOD_SECONDS })));
  }
  const links = new Map<string, LinkEvent[]>();
  for (const event of rsl.concat(furtherRsl)) addTo(links, `${event.bts}/${event.trx}`, event);
  return frames.concat([...links.values()].flatMap(linkFrames)).sort((first, second) => first.time - second.time);
}

export function toPcap(frames: readonly TimedFrame[]): Uint8Array {
  const writer = new PcapWriter(LinkType.Ethernet);
  for (const { time, bytes } of frames) writer.add({ timestamp: addSeconds(EPOCH, time), data: bytes });
  return writer.take();
}

/** One direction, from the speech codec through every party. */
function send(
  call: Call,
  script: string,
  uplink: boolean,
  firstPeriod: number,
): { air: Frame[]; packets: ReturnType<typeof planPackets> } {
  const { rate, faults } = call;
  const classic = classicOf(call);
  const seed = ((call.bts * 64 + lchanNumber(call)) * 2 + Number(uplink)) * 7919 + call.start;
  const voice = call.voice ?? (classic ? randomClassicVoice(classic, seed) : randomVoice(seed));
  const isPlace =
    classic && ((period: number): boolean => isUpdatePlace(classic.dtx, call.subchannel, firstPeriod + period));
  const plan = (frames: readonly Frame[]): ReturnType<typeof planPackets> =>
    classic
      ? planClassicPackets(call, classic, frames, uplink, DELAY_SECONDS[uplink ? 'uplink' : 'downlink'])
      : planPackets(frames, rate, uplink);
  const { codec, air } = perform(script, { rate, uplink, mode: call.codecSet[0], voice, isUpdatePlace: isPlace });
  if (uplink) {
    faults.mobile?.(air);
    const packets = plan(afterFades(call, air));
    faults.uplinkRtp?.(packets);
    return { air, packets };
  }
  faults.gateway?.(codec);
  const packets = plan(codec);
  faults.downlinkRtp?.(packets);
  faults.downlinkAir?.(air);
  return { air, packets };
}

/** A frame is lost if either of its periods fades. The BTS then sends no packet. */
function afterFades({ fades, rate, codec }: Call, frames: readonly Frame[]): Frame[] {
  return frames.map((frame, period) => {
    const lastPeriod = frame.kind === 'speech' || rate === 'half' || codec ? period + 1 : period;
    const isLost = fades.some(([first, length]) => lastPeriod >= first && period < first + length);
    return isLost ? noFrame(frame.mode) : frame;
  });
}

function linkFrames(events: readonly LinkEvent[]): TimedFrame[] {
  const [{ bts, trx }] = events;
  const connection = new TcpConnection([
    { address: btsAddress({ bts }), port: 40_000 + trx },
    { address: CORE_ADDRESS, port: RSL_PORT },
  ]);
  const opening = { time: LINK_SETUP_SECONDS, fromBts: true, bytes: identityOf(bts, trx) };
  return [opening, ...events]
    .sort((first, second) => first.time - second.time)
    .map(({ time, fromBts, bytes }) => ({ time, bytes: connection.frameFrom(fromBts ? 0 : 1, bytes) }));
}
