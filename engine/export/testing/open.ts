import { readFileSync } from 'node:fs';
import { memorySource } from '../../../capture/memory-source';
import { DEFAULT_OPTIONS } from '../../../correlator/options';
import { buildFrames, toPcap } from '../../../samples/builder/build-capture';
import type { CallScript } from '../../../samples/builder/call';
import { openCapture } from '../../open-capture';
import type { OpenCapture } from '../../types';
import { prepareExport } from '../export';
import type { ExportRequest } from '../formats';

export function openBytes(bytes: Uint8Array, name = 'call.pcap') {
  return openCapture([memorySource(name, bytes)], DEFAULT_OPTIONS);
}

export function openCalls(...calls: CallScript[]) {
  return openBytes(toPcap(buildFrames(calls)));
}

export function openSample(name: string) {
  return openBytes(readFileSync(new URL(`../../../samples/${name}`, import.meta.url)), name);
}

/** `name` is such as "uplink air". */
export function trackOf({ analysis }: OpenCapture, name: string) {
  return analysis.tracks.find(({ direction, tap }) => `${direction} ${tap}` === name)!;
}

export async function exported(open: OpenCapture, request: ExportRequest) {
  const chunks: Uint8Array[] = [];
  for await (const chunk of (await prepareExport(open, request)).chunks) chunks.push(chunk);
  return Buffer.concat(chunks);
}
