import { createSocket } from 'node:dgram';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildFrames } from '../../samples/builder/build-capture';
import { setMarker } from '../../samples/builder/faults';

export const FAULT = 'marker-missing';

const ETHERNET_IP_UDP_BYTES = 42;
/** One of the ports that the capture filter leaves out, unless it carries RTP. */
const RTP_PORT = 4500;
const FILLING_PORT = 9;
const SYSLOG_PORT = 514;
/** With each frame, so that a ring of two files of 1 MB comes round. */
const FILLING = Array<Uint8Array>(2).fill(new Uint8Array(8000));

/** Sends a call with one fault over loopback, in real time. Returns how many of its packets a capture must have. */
export async function sendCall(script = 'talk 30, pause 30, talk 150'): Promise<number> {
  const frames = buildFrames([
    { rate: 'full', uplink: script, sources: ['rtp'], faults: { uplinkRtp: setMarker(60, false) } },
  ]);
  const socket = createSocket('udp4');
  const send = (bytes: Uint8Array, port: number): Promise<unknown> =>
    new Promise((resolve) => socket.send(bytes, port, '127.0.0.1', resolve));
  await send(new Uint8Array(20), SYSLOG_PORT);
  const started = performance.now();
  for (const { time, bytes } of frames) {
    await sleep(Math.max(0, started + time * 1000 - performance.now()));
    await send(bytes.subarray(ETHERNET_IP_UDP_BYTES), RTP_PORT);
    for (const filling of FILLING) await send(filling, FILLING_PORT);
  }
  socket.close();
  return frames.length * (1 + FILLING.length);
}
