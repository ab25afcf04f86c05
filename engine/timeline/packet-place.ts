import { BURSTS_PER_ENTRY } from '../../correlator/air/air-detail';
import { lowerBound } from '../../correlator/column';
import type { Track } from '../../correlator/track';
import type { OpenCapture } from '../types';

export interface PacketPlace {
  /** The start of its frame's period; for a packet without a frame, its time of capture. */
  readonly time: number;
  readonly frame: { readonly track: number; readonly period: number } | null;
}

/** Packet numbers rise along a track but for reordering, so the search looks this many entries to either side. */
const REORDER_REACH = 32;

function holds(track: Track, index: number, packet: number): boolean {
  if (track.packets[index] === packet) return true;
  const bursts = track.detail?.burstPackets;
  if (!bursts) return false;
  for (let burst = 0; burst < BURSTS_PER_ENTRY; burst++) {
    if (bursts[index * BURSTS_PER_ENTRY + burst] === packet) return true;
  }
  return false;
}

function entryOf(track: Track, packet: number): number {
  const near = lowerBound(track.packets, track.length, packet);
  const end = Math.min(track.length, near + REORDER_REACH);
  for (let index = Math.max(0, near - REORDER_REACH); index < end; index++) {
    if (holds(track, index, packet)) return index;
  }
  return -1;
}

/** Where a packet is on the timeline. One that carries several channels is looked for on `track` first. */
export function placeOfPacket(open: OpenCapture, request: { packet: number; track: number | null }): PacketPlace {
  const { tracks } = open.analysis;
  for (const track of request.track === null ? tracks : [tracks[request.track], ...tracks]) {
    const index = entryOf(track, request.packet);
    if (index >= 0) return { time: track.timeOf(index), frame: { track: track.id, period: track.periods[index] } };
  }
  return { time: open.packets.timeOf(request.packet), frame: null };
}
