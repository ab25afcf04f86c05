import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describeSystemError } from '../host/system-error';
import { findWireshark } from './find-programs';

/** Without it, Wireshark shows speech as plain UDP unless the capture has its SDP. It changes no stored setting. */
const FIND_RTP = ['--enable-heuristic', 'rtp_udp'];

/** Starts Wireshark at a packet of a file. It goes on running when dtxscope ends. `path` is absolute. */
export async function openInWireshark(path: string, packet: unknown): Promise<void> {
  if (!Number.isSafeInteger(packet) || Number(packet) < 1) throw new Error('Packets are numbered from 1.');
  const program = findWireshark();
  if (program === null) throw new Error('Wireshark is not installed, or is not on the PATH.');
  const child = spawn(program, [...FIND_RTP, '-r', path, '-g', String(packet)], { detached: true, stdio: 'ignore' });
  child.unref();
  try {
    await once(child, 'spawn');
  } catch (error) {
    throw new Error(`Wireshark cannot be started: ${describeSystemError(error)}.`, { cause: error });
  }
}
