// Severity and blame, where a hit leaves them to its rule and its tap.
import { type Blame, RULES, type Severity } from '../catalog/rules';
import { SEQUENCE_ENTRIES } from '../catalog/entries/sequence';
import type { Hit } from '../catalog/hit';
import { SID_FIRST_RULES, UPDATE_RULES } from './suppression-table';

export function severityOf({ rule, track, severity, isCross, isOnWayDown }: Hit): Severity {
  const usual = severity ?? RULES[rule].severity;
  if (isCross || track.tap === 'air' || !(rule in SEQUENCE_ENTRIES) || rule === 'mode-not-in-set') return usual;
  // Downlink RTP is not the air: the BTS re-times its SIDs.
  const isDownlink = (track.direction === 'downlink' && !track.log) || isOnWayDown;
  if (isDownlink && (UPDATE_RULES.includes(rule) || SID_FIRST_RULES.includes(rule))) return 'info';
  // Off the air, a radio loss looks the same.
  return usual === 'error' ? 'warning' : usual;
}

export function blameOf({ rule, track, blame }: Hit): Blame {
  if (blame) return blame;
  if (track.direction === 'unknown') return 'sender';
  if (track.direction === 'downlink') return track.tap === 'air' ? 'bts' : 'mgw';
  if (track.tap !== 'rtp') return 'ms';
  return rule in SEQUENCE_ENTRIES ? 'ms-radio-or-bts' : 'bts';
}

/** Without signalling the cadence is demanded of every stream, though a downlink need not keep it. */
export function caveatOf(hit: Hit): string {
  const dependsOnDirection = UPDATE_RULES.includes(hit.rule) || SID_FIRST_RULES.includes(hit.rule);
  const isAssumed =
    dependsOnDirection && hit.track.direction === 'unknown' && !hit.track.log && severityOf(hit) !== 'info';
  return isAssumed ? ' The direction is unknown; on a downlink this would be only info.' : '';
}
