// What a BTS's log adds to the ladder.
import type { MachineStep } from '../../correlator/logs/track-log';
import { FrameKind, LeadIn } from '../../dissectors/frame';
import type { Cell } from './cells';
import type { Arrow } from './types';

/** Where a log has no line, the cell that the other taps suggest stands in, and is drawn as inferred. */
export function withGapsInferred(logged: readonly Cell[], inferred: readonly Cell[]): Cell[] {
  return logged.map((cell, position) => {
    if (cell.kind !== FrameKind.Unknown) return cell;
    const { leadInPacket, steps } = cell;
    const leadIn = cell.leadIn === LeadIn.None ? inferred[position].leadIn : cell.leadIn;
    return { ...inferred[position], leadIn, leadInPacket, steps };
  });
}

/** The steps by which the machine only finishes a change are left out. */
export function machineArrows({ steps = [] }: Cell): Arrow[] {
  return steps.filter(isTelling).map(({ event, state, isRefused, packet }) => ({
    lane: 'phy',
    towards: 'MS',
    label: `DTX ${event ?? 'state'}`,
    detail: [state && `→ ${state}`, isRefused && 'not permitted'].filter(Boolean).join(' '),
    colour: isRefused ? 'kind-bad' : 'text-faint',
    observed: true,
    packet,
  }));
}

function isTelling({ event, state, isRefused }: MachineStep): boolean {
  const isFinishing = state === null ? event === 'Complete' : state.endsWith('Rec)');
  return isRefused || !isFinishing;
}
