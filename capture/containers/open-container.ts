import type { ByteWindow } from '../byte-window';
import { CaptureError, Damage } from '../errors';
import { BurstFileContainer, isBurstFile } from './burst-file';
import type { Container } from './container';
import { describeForeignFile, HEAD_SIZE } from './foreign-formats';
import { isPcap, PcapContainer } from './pcap';
import { PcapHeader } from './pcap-format';
import { isPcapng, PcapngContainer } from './pcapng';

const MAGIC_SIZE = 4;

async function magicOf(window: ByteWindow): Promise<DataView | null> {
  if (!(await window.require(MAGIC_SIZE))) return null;
  return new DataView(window.bytes.slice(window.position, window.position + MAGIC_SIZE).buffer);
}

export async function holdsPackets(window: ByteWindow): Promise<boolean> {
  const head = await magicOf(window);
  return head !== null && (isBurstFile(head) || isPcap(head) || isPcapng(head));
}

/** Tells the format by content. Null for an empty input. */
export async function openContainer(name: string, window: ByteWindow): Promise<Container | null> {
  const head = await magicOf(window);
  if (head) {
    if (isBurstFile(head)) return new BurstFileContainer(window);
    if (isPcap(head) || isPcapng(head)) {
      // A section header is longer than this too.
      if (!(await window.require(PcapHeader.Size))) throw new Damage('is cut off within its header');
      return isPcap(head) ? new PcapContainer(window) : new PcapngContainer(window);
    }
  }
  await window.require(HEAD_SIZE);
  if (window.available === 0) return null;
  throw new CaptureError(`${name} ${describeForeignFile(window.take(window.available))}`);
}
