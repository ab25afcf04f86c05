// What a sysmoBTS logs of a call, as "log gsmtap" sends it.
import { encodeLogMessage, LOG_LEVELS } from '../../capture/text-log/log-message';
import { addSeconds } from '../../capture/timestamp';
import type { DownlinkEvent, DownlinkState } from '../../dissectors/events';
import { GSMTAP_PORT } from '../../dissectors/protocols/gsmtap/header';
import { frameNumberOf, HYPERFRAME, TDMA_FRAME_SECONDS, timeParameters } from '../../dissectors/um/multiframe';
import { btsAddress, CORE_ADDRESS, EPOCH, type TimedFrame } from './call';
import { udpFrame } from './network';
import type { AirDirection } from './radio';
import { amrFrameOf, holdsAmr, packPayload } from './rtp';
import type { Frame } from './script';

/** The vendor's numbers for the payload types are not public, so these are made up. */
const PAYLOAD_TYPE = { amr: 4, other: 6 };
/** From the start of a period to its lines. */
const DELAY_SECONDS = { uplink: 0.04, downlink: -0.01 };

export function logFrames(direction: AirDirection): TimedFrame[] {
  const { call, uplink, frames, firstPeriod, originFrameNumber } = direction;
  const machine = new Machine(direction);
  return frames.flatMap((_, period) => {
    const frameNumber = frameNumberOf(firstPeriod + period, call.rate, call.subchannel);
    const time = (frameNumber - originFrameNumber) * TDMA_FRAME_SECONDS + DELAY_SECONDS[uplink ? 'uplink' : 'downlink'];
    const gsmTime = gsmTimeOf(frameNumber % HYPERFRAME);
    const place = `(bts=0,trx=${call.trx},ts=${call.timeslot},ss=${call.subchannel}) ${gsmTime}`;
    const lines = uplink
      ? uplinkLines(direction, period, gsmTime, place)
      : machine.linesOf(period, `${place} Rx TCH-RTS.ind`);
    return lines.map((text) => ({ time, bytes: logFrame(btsAddress(call), time, text) }));
  });
}

export function logFrame(address: string, time: number, text: string): Uint8Array {
  const message = {
    program: 'OsmoBTS',
    process: 600,
    level: text.includes('not permitted') ? LOG_LEVELS.ERROR : LOG_LEVELS.DEBUG,
    subsystem: text.startsWith('DTX_DL') ? 'L1C' : 'L1P',
    sourceFile: '',
    sourceLine: 0,
    text,
  };
  const payload = encodeLogMessage(message, addSeconds(EPOCH, time));
  return udpFrame({ address, port: 47291 }, { address: CORE_ADDRESS, port: GSMTAP_PORT }, payload);
}

function gsmTimeOf(frameNumber: number): string {
  const { t1, t2, t3 } = timeParameters(frameNumber);
  const parts = [t1, t2, t3, frameNumber % 52].map((part) => String(part).padStart(2, '0'));
  return [String(frameNumber).padStart(6, '0'), ...parts].join('/');
}

const isTalk = (frame: Frame | undefined): boolean => frame?.kind === 'speech' || frame?.kind === 'facch';
const hexOf = (bytes: readonly number[]): string =>
  bytes.map((byte) => `${byte.toString(16).padStart(2, '0')} `).join('');

/** The name that the log gives a period's primitive, if it gives one. */
function noticeOf({ call, frames }: AirDirection, period: number): string | null {
  const [previous, frame, next] = [frames[period - 1], frames[period], frames[period + 1]];
  const isAnnounced = isTalk(next) && next.leadIn !== 'none';
  if (call.rate === 'half' && frame.kind === 'sid-first') return isAnnounced ? 'SID_FIRST_INH' : 'SID_FIRST_P1';
  if (call.rate === 'half' && frame.kind === 'sid-update' && isAnnounced) return 'SID_UPDATE_INH';
  if (frame.kind !== 'none') return null;
  if (isAnnounced) return 'ONSET';
  return call.rate === 'half' && previous?.kind === 'sid-first' && !previous.omitsP2 ? 'SID_FIRST_P2' : null;
}

function uplinkLines(direction: AirDirection, period: number, gsmTime: string, place: string): string[] {
  const { call, frames } = direction;
  const frame = frames[period];
  const distanceToFade = Math.min(
    ...call.fades.map(([first, length]) => Math.max(first - period, period - first - length + 1)),
  );
  const isLost = distanceToFade <= 0;
  const notice = isLost ? null : noticeOf(direction, period);
  const isFacch = frame.kind === 'facch' && !isLost;

  let bytes: number[] = [];
  if (isFacch) bytes = [0x03, 0x03, 0x01, ...new Array<number>(20).fill(0x2b)];
  else if (notice !== null && notice !== 'SID_FIRST_P1') bytes = [PAYLOAD_TYPE.other, 0, 0];
  else if (holdsAmr(frame) && !isLost) {
    bytes = [PAYLOAD_TYPE.amr, 0, 0, ...packPayload({ cmr: 15, frames: [amrFrameOf(frame)] }, 'octet-aligned')];
  }
  const channel = `${isFacch ? 'FACCH' : 'TCH'}/${call.rate === 'full' ? 'F' : 'H'}`;
  const handle = hexOf([call.trx, call.timeslot, call.subchannel, 0xbb]).replaceAll(' ', '');
  // The link is weak for a while on either side of a fade.
  const isGood = bytes.length > 0 && distanceToFade > 12;
  const quality = isGood ? 'RSSI -61.20 dBm, Qual 24.50 dB, BER 0.00' : 'RSSI -104.80 dBm, Qual 2.10 dB, BER 0.11';
  const lines = [`${gsmTime} Rx PH-DATA.ind ${channel} (hL2 ${handle}): ${hexOf(bytes)}, Meas: ${quality}, Timing 0`];
  if (notice !== null) lines.push(`${place} DTX: received ${notice} from L1 (${bytes.length - 1} bytes)`);
  return lines;
}

/** The way that the downlink state machine takes for the frames on the air. */
class Machine {
  private state: DownlinkState = 'Voice';
  private lines: string[] = [];

  constructor(private readonly direction: AirDirection) {}

  linesOf(period: number, readyToSend: string): string[] {
    const frame = this.direction.frames[period];
    this.lines = [];
    if (frame.kind === 'facch') this.resume('FACCH');
    this.lines.push(readyToSend);
    if (frame.kind === 'speech') this.resume('SPEECH', frame.leadIn === 'none');
    else this.pause(frame);
    return this.lines;
  }

  private pause({ kind }: Frame): void {
    const isHalfRate = this.direction.call.rate === 'half';
    if (kind === 'sid-first') {
      this.step(this.state === 'FACCH' ? 'Complete' : 'SID-FIRST', 'SID-FIRST (P1)');
      if (isHalfRate) this.step('FIRST P1->P2', 'SID-FIRST (P2)');
    } else if (kind === 'sid-update') {
      this.step('SID-UPDATE', this.state === 'SID-FIRST (P1)' ? 'SID-UPDATE (NoInh)' : undefined);
      if (isHalfRate) this.step('Complete', 'SID-UPDATE (AMR/HR)');
    } else if (this.state === 'SID-FIRST (P2)') this.step('Complete', 'SID-UPDATE (NoInh)');
    else if (this.state === 'SID-UPDATE (AMR/HR)') this.step('SID-UPDATE', 'SID-UPDATE (NoInh)');
  }

  private resume(by: 'SPEECH' | 'FACCH', isUnmarked = false): void {
    const { state } = this;
    if (state === 'Voice' || state === 'FACCH') {
      if (by === 'FACCH') this.step('FACCH');
      else if (state === 'FACCH') this.step('Voice', 'Voice');
    } else if (isUnmarked && state.startsWith('SID-FIRST')) {
      this.step('Voice');
      this.log('Event Voice not permitted');
      this.state = 'Voice';
    } else if (isUnmarked) {
      this.step('Voice', 'Voice');
    } else {
      const isInhibit = state === 'SID-UPDATE (AMR/HR)';
      const speechEvent = isInhibit ? 'Inhibit' : 'ONSET';
      this.step(by === 'FACCH' ? 'FACCH' : speechEvent, isInhibit ? `SID-UPDATE (Inh, ${by})` : `ONSET (${by})`);
      this.step('Complete', isInhibit ? `SID-UPDATE (Inh, ${by}, Rec)` : `ONSET (${by}, Rec)`);
      this.step('Complete', by === 'FACCH' ? 'FACCH' : 'Voice');
    }
  }

  private step(event: DownlinkEvent, to?: DownlinkState): void {
    this.log(`Received Event ${event}`);
    if (to) this.log(`state_chg to ${to}`);
    this.state = to ?? this.state;
  }

  private log(words: string): void {
    const { trx, timeslot, subchannel } = this.direction.call;
    this.lines.push(`DTX_DL_AMR_FSM(bts0-trx${trx}-ts${timeslot}-ss${subchannel})[0x1c4d70]{${this.state}}: ${words}`);
  }
}
