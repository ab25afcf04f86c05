import { NARROWBAND } from '../../dissectors/amr/modes';
import { type RslMessage, VoiceType } from '../../dissectors/events';
import { readOffers } from '../../dissectors/protocols/sdp/offers';
import { frameNumberOf } from '../../dissectors/um/multiframe';
import { amrFrameOf, holdsAmr, packPayload, planPackets } from '../../samples/builder/rtp';
import { type Frame, perform } from '../../samples/builder/script';
import { randomVoice } from '../../samples/builder/voice';
import { Correlator } from '../correlator';
import { DEFAULT_OPTIONS } from '../options';

export const BTS = { address: '192.0.2.10', port: 4000 };
const GATEWAY = { address: '192.0.2.1', port: 30000 };
const FLOW = { id: 0, source: BTS, destination: GATEWAY };
const LINK = {
  id: 0,
  btsAddress: BTS.address,
  unitId: null,
  trx: 0,
  isOsmoBts: false,
  software: { model: null, version: null },
};
const CARRIER = { id: 0, source: 'gsmtap', host: BTS.address, trx: null, arfcn: 10 };

export function framesOf(script: string, mode = 2, rate = 'full') {
  return perform(script, { rate, uplink: true, mode, voice: randomVoice(mode) }).air;
}

/** Feeds a correlator the events of one uplink directly, for what the scenario builder does not write. Times are periods. */
export class EventFeed {
  private readonly events: { period: number; send(correlator: Correlator, observed): void }[] = [];

  constructor(private readonly lchan = { timeslot: 2, subchannel: 0, rate: 'full' }) {}

  rsl(period: number, type: RslMessage['type'], elements: Partial<RslMessage> = {}) {
    return this.at(period, (to, observed) => to.rsl({ ...observed, link: LINK, lchan: this.lchan, type, ...elements }));
  }

  /** Activation for AMR with DTX, and the RTP connection. */
  activate(codecSet: number[], more: Partial<RslMessage> = {}) {
    const mode = { dtxUplink: true, dtxDownlink: true, use: 'amr' } as const;
    this.rsl(-3, 'activate', { mode, multiRate: { codecSet, startIndex: 0 }, ...more });
    return this.rsl(-2, 'connect-ack', { endpoint: BTS });
  }

  assignment(codecSet: number[]) {
    const assignment = {
      lchan: this.lchan,
      arfcn: CARRIER.arfcn,
      hopping: null,
      multiRate: { codecSet, startIndex: 0 },
    };
    return this.at(-3, (to, observed) => to.assignment({ ...observed, ...assignment }));
  }

  offer(encoding: string, octetAligned: boolean) {
    const sdp = `c=IN IP4 ${GATEWAY.address}\nm=audio ${GATEWAY.port} RTP/AVP 98\na=rtpmap:98 ${encoding}/8000`;
    const invite = { callId: '1', method: 'INVITE', status: null, fromTag: 'a', hasToTag: false };
    return this.at(-1, (to, observed) => {
      const offers = readOffers(`${sdp}\na=fmtp:98 octet-align=${Number(octetAligned)}`, observed);
      to.sip({ ...observed, ...invite, offers });
    });
  }

  rtp(start: number, frames: Frame[], ssrc = 1) {
    for (const packet of planPackets(frames, this.lchan.rate, true)) {
      this.datagram(start + packet.period, packPayload(packet, 'octet-aligned'), { ...packet, ssrc });
    }
    return this;
  }

  datagram(
    period: number,
    bytes: Uint8Array,
    {
      ssrc = 1,
      sequence = period,
      timestamp = period * NARROWBAND.ticksPerFrame,
      marker = false,
      payloadType = 98,
    } = {},
  ) {
    const header = { ssrc, sequence, timestamp, marker, payloadType };
    return this.at(period, (to, observed) =>
      to.rtp({ ...observed, ...header, flow: FLOW, bytes, start: 0, end: bytes.length, missingBytes: 0 }),
    );
  }

  voice(frames: Frame[]) {
    frames.forEach((frame, period) => {
      if (holdsAmr(frame))
        this.voiceFrame(period, VoiceType.Amr, packPayload({ cmr: 15, frames: [amrFrameOf(frame)] }, 'octet-aligned'));
    });
    return this;
  }

  /** One without a payload comes before the frame that it announces. */
  voiceFrame(period: number, type: VoiceType, bytes = new Uint8Array(0)) {
    const frame = { ...this.onAir(period), type, bytes, start: 0, end: bytes.length };
    return this.at(bytes.length > 0 ? period : period - 0.1, (to, observed) => to.voice({ ...observed, ...frame }));
  }

  control(type: 'facch' | 'sacch', ...periods: number[]) {
    for (const period of periods)
      this.at(period, (to, observed) => to.control({ ...observed, ...this.onAir(period), type, isFill: false }));
    return this;
  }

  captureGap(from: number, to: number, packets?: number) {
    return this.at(to, (correlator) =>
      correlator.captureGap(from * 0.02, to * 0.02, 'the host dropped packets', packets),
    );
  }

  analyse() {
    const correlator = new Correlator(DEFAULT_OPTIONS, false, { keepsTracks: true });
    this.events
      .sort((first, second) => first.period - second.period)
      .forEach(({ period, send }, index) => send(correlator, { packet: index + 1, time: period * 0.02, file: 0 }));
    return correlator.finish();
  }

  private onAir(period: number) {
    return {
      ...this.lchan,
      carrier: CARRIER,
      uplink: true,
      frameNumber: frameNumberOf(600 + period, this.lchan.rate, 0),
    };
  }

  private at(period: number, send) {
    this.events.push({ period, send });
    return this;
  }
}
