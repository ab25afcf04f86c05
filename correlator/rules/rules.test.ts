import { describe, expect, test } from 'vitest';
import { FULL_RATE } from '../../dissectors/classic/codecs';
import type { CallScript } from '../../samples/builder/call';
import {
  alter,
  damageSid,
  fillPauses,
  lose,
  move,
  omit,
  renumber,
  rewrite,
  setMarker,
  shiftTimestamps,
  withhold,
} from '../../samples/builder/faults';
import { withSip } from '../../samples/builder/sessions';
import { randomVoice } from '../../samples/builder/voice';
import { analyseCalls, analyseFrames, findingsOf } from '../testing/analyse';
import { RULE_IDS, type RuleId } from '../catalog/rules';

// Speech 0-29; SID_FIRST 30; updates 33, 41, 49, 57; speech 60-89; SID_FIRST 90; updates 93, 101, 109; speech 114-153.
const SCRIPT = 'talk 30, pause 30, talk 30, pause 24, talk 40, pause 14';
const KEY = { algorithm: 1, key: Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8) };
const speechBits = (mode: number) => randomVoice(mode).speech(mode);

const up = (faults: CallScript['faults'], more: Partial<CallScript> = {}): CallScript => ({
  rate: 'full',
  uplink: SCRIPT,
  faults,
  ...more,
});
const down = (faults: CallScript['faults'], more: Partial<CallScript> = {}): CallScript => ({
  rate: 'full',
  downlink: SCRIPT,
  faults,
  ...more,
});
const half = { rate: 'half' } as const;
const noAir = { sources: ['rsl', 'rtp'] } as const;
const logged = { sources: ['rsl', 'log', 'rtp'] } as const;
const inMode4 = { ...noAir, codecSet: [2, 4] };
const damage = (packet) => (packet.frames[0].good = false);
const askFor = (cmr: number) => rewrite(0, Infinity, (packet) => (packet.cmr = cmr));
const both =
  (...edits) =>
  (target) =>
    edits.forEach((edit) => edit(target));

/** A call that gives exactly one finding, and a near miss that gives none. */
const CASES: Record<RuleId, { fires: CallScript; as: string; nearMiss: CallScript; sdp?: string }> = {
  'sid-first-missing': {
    fires: up({ mobile: omit(30) }),
    as: 'error uplink air',
    nearMiss: up({}, { ...half, uplink: 'talk 30, pause 1, talk 30, pause 14' }),
  },
  'sid-invalid': {
    fires: up({ mobile: damageSid(FULL_RATE, 36) }, { codec: 'GSM-FR' }),
    as: 'warning uplink air',
    nearMiss: up({}, { codec: 'GSM-FR', classicFormat: 'extended' }),
  },
  'sid-first-repeated': {
    fires: up({ mobile: alter(41, { kind: 'sid-first' }) }),
    as: 'warning uplink air',
    nearMiss: up({}, { uplink: 'talk 30, pause 10, facch, pause 20, talk 10, pause 5' }),
  },
  'sid-update-first-timing': {
    fires: up({ mobile: move(33, 34) }),
    as: 'error uplink air',
    nearMiss: up({ mobile: both(move(33, 34), move(41, 42), move(49, 50), move(57, 58)) }, half),
  },
  'sid-update-period': {
    fires: up({ mobile: move(41, 39) }),
    as: 'error uplink air',
    nearMiss: up({}, { uplink: 'talk 30, pause 7, talk 1, pause 20, talk 10, pause 5' }),
  },
  'sid-update-missing': {
    fires: up({ mobile: omit(41) }),
    as: 'error uplink air',
    nearMiss: up({}, { uplink: 'talk 30, pause 11, talk 10, pause 5' }),
  },
  'onset-missing': {
    fires: up({ mobile: alter(60, { leadIn: 'none' }) }),
    as: 'error uplink air',
    nearMiss: up({}, { uplink: 'talk 30, pause 10, facch, talk 10, pause 5' }),
  },
  'onset-spurious': {
    fires: up({ mobile: alter(45, { leadIn: 'onset' }) }),
    as: 'warning uplink air',
    nearMiss: up({}, { uplink: 'talk 30, pause 1, talk 10, pause 5' }),
  },
  'inhibit-missing': {
    fires: up({ mobile: alter(42, { leadIn: 'onset' }) }, { ...half, uplink: 'talk 30, pause 12, talk 10, pause 6' }),
    as: 'error uplink air',
    nearMiss: up({}, { ...half, uplink: 'talk 30, pause 13, talk 10, pause 6' }),
  },
  'sid-first-p2-missing': {
    fires: down({ downlinkAir: alter(30, { omitsP2: true }) }, half),
    as: 'warning downlink air',
    nearMiss: down({}, { ...half, downlink: 'talk 30, pause 1, talk 30, pause 14' }),
  },
  'silence-not-suppressed': {
    fires: up({ mobile: alter(35, { keyed: 'blank' }, 5) }),
    as: 'warning uplink air',
    nearMiss: down({}, { trx: 0 }),
  },
  'speech-gap': {
    fires: up({ uplinkRtp: withhold(10, 11, 12, 13, 14) }, noAir),
    as: 'warning uplink rtp',
    nearMiss: up({}, { ...noAir, uplink: 'talk 10, facch, facch, facch, talk 20, pause 5' }),
  },
  'dtx-not-allowed': {
    fires: up({}, { dtx: { uplink: false, downlink: true } }),
    as: 'warning uplink air',
    nearMiss: down({}, { ...noAir, dtx: { uplink: false, downlink: false } }),
  },
  'dl-dtx-unsupported': {
    fires: down({ downlinkAir: fillPauses }),
    as: 'warning downlink air',
    nearMiss: down({}, { downlink: 'talk 80' }),
  },
  'mode-not-in-set': {
    fires: up({ mobile: alter(60, { mode: 4, bits: speechBits(4) }, 30) }, noAir),
    as: 'error uplink rtp',
    nearMiss: up({}, { codecSet: [2, 4], uplink: 'talk 20, mode 7.4, talk 20, pause 5' }),
  },
  'mode-change-phase': {
    fires: up(
      { mobile: alter(19, { mode: 4, bits: speechBits(4) }) },
      { codecSet: [2, 4], uplink: 'talk 20, mode 7.4, talk 20, pause 5' },
    ),
    as: 'warning uplink air',
    nearMiss: up({}, { codecSet: [2, 4], uplink: 'talk 20, pause 2, mode 7.4, pause 5, talk 20, pause 5' }),
  },
  'marker-missing': {
    fires: up({ uplinkRtp: setMarker(60, false) }),
    as: 'error uplink rtp',
    nearMiss: up({ uplinkRtp: setMarker(0, false) }),
  },
  'marker-spurious': {
    fires: down({ downlinkRtp: setMarker(70, true) }),
    as: 'warning downlink rtp',
    nearMiss: up({}, { uplink: 'talk 10, facch, talk 20, pause 5' }),
  },
  'rtp-loss': {
    fires: up({ uplinkRtp: lose(70, 71, 72) }),
    as: 'error uplink rtp',
    nearMiss: up({ uplinkRtp: rewrite(0, Infinity, (packet) => (packet.sequence += 65_500)) }),
  },
  'rtp-restart': {
    fires: up({ uplinkRtp: rewrite(60, Infinity, (packet) => (packet.sequence += 9000)) }),
    as: 'info uplink rtp',
    nearMiss: up({
      uplinkRtp: rewrite(60, Infinity, (packet) =>
        Object.assign(packet, { ssrc: 5, sequence: packet.sequence + 9000 }),
      ),
    }),
  },
  'one-way-audio': {
    fires: up({ downlinkRtp: (packets) => packets.splice(0) }, { ...noAir, uplink: 'talk 300', downlink: 'talk 1' }),
    as: 'error uplink rtp',
    nearMiss: up({}, { ...noAir, uplink: 'talk 300', downlink: 'talk 70' }),
  },
  'speech-unusable': {
    fires: down({ downlinkRtp: rewrite(0, Infinity, damage) }, { ...noAir, downlink: 'talk 160' }),
    as: 'error downlink rtp',
    nearMiss: down({ downlinkRtp: rewrite(0, 60, damage) }, { ...noAir, downlink: 'talk 160' }),
  },
  'cmr-ignored': {
    fires: up({ uplinkRtp: askFor(2) }, { ...inMode4, uplink: 'talk 120', downlink: 'mode 7.4, talk 120' }),
    as: 'warning downlink rtp',
    nearMiss: up(
      { uplinkRtp: askFor(2) },
      { ...inMode4, uplink: 'talk 120', downlink: 'mode 7.4, talk 60, mode 5.9, talk 60' },
    ),
  },
  'sdp-mismatch': {
    sdp: 'octet-align=0',
    fires: up({}, { sources: ['rtp'] }),
    as: 'error unknown rtp',
    nearMiss: up({}, { sources: ['rtp'], packing: 'bandwidth-efficient' }),
  },
  'rtp-reorder': {
    fires: up({ uplinkRtp: rewrite(70, 70, (packet) => (packet.delay += 0.03)) }),
    as: 'info uplink rtp',
    nearMiss: up({ uplinkRtp: (packets) => packets.push(...packets) }),
  },
  'rtp-timestamp': {
    fires: up({ uplinkRtp: shiftTimestamps(70, 80) }),
    as: 'error uplink rtp',
    nearMiss: up({ uplinkRtp: rewrite(62, 80, (packet) => (packet.delay += (81 - packet.period) * 0.019)) }, noAir),
  },
  'rtp-clock-drift': {
    fires: up({ uplinkRtp: both(shiftTimestamps(15, 160), shiftTimestamps(75, 160), shiftTimestamps(130, 160)) }),
    as: 'warning uplink rtp',
    nearMiss: up({ uplinkRtp: rewrite(0, Infinity, (packet) => (packet.delay += packet.period * 0.0004)) }),
  },
  'rtp-payload-malformed': {
    fires: up({
      uplinkRtp: rewrite(70, 70, (packet) => (packet.payload = Uint8Array.of(0xf0, 0x14, 1, 2, 3, 4, 5, 6))),
    }),
    as: 'error uplink rtp',
    nearMiss: up({
      uplinkRtp: (packets) => {
        packets.push({ ...packets[0], period: 45, timestamp: 45 * 160, marker: false, payload: Uint8Array.of(0x23) });
        renumber(packets);
      },
    }),
  },
  'rtp-format-unsupported': {
    fires: down({}, { ...noAir, packing: 'bandwidth-efficient' }),
    as: 'warning downlink rtp',
    nearMiss: down({}, { sources: ['rtp'], packing: 'bandwidth-efficient' }),
  },
  'rtp-delay-change': {
    fires: up({ uplinkRtp: rewrite(70, Infinity, (packet) => (packet.delay += 0.3)) }),
    as: 'info uplink rtp',
    nearMiss: up({ uplinkRtp: rewrite(70, Infinity, (packet) => (packet.delay += 0.15)) }),
  },
  'rtp-late': {
    fires: down({
      downlinkRtp: rewrite(70, 72, (packet) => (packet.delay += 0.05 + (72 - packet.period) * 0.019)),
      downlinkAir: omit(70, 71, 72),
    }),
    as: 'warning downlink rtp',
    nearMiss: down({ downlinkRtp: rewrite(89, 89, (packet) => (packet.delay += 0.019)) }),
  },
  'frame-not-forwarded': {
    fires: up({ uplinkRtp: withhold(70) }),
    as: 'error uplink cross',
    nearMiss: down({}, { downlink: 'talk 10, facch, talk 20, pause 5' }),
  },
  'frame-mismatch': {
    fires: up({ uplinkRtp: rewrite(70, 70, (packet) => (packet.frames[0].bits = speechBits(2))) }),
    as: 'error uplink cross',
    nearMiss: up({ uplinkRtp: rewrite(30, 30, (packet) => packet.frames[0].bits.fill(0xaa, 0, 4)) }),
  },
  'bts-dtx-error': {
    fires: down({ downlinkAir: alter(32, { leadIn: 'none' }) }, { ...logged, downlink: 'talk 30, pause 2, talk 9' }),
    as: 'warning downlink phy',
    nearMiss: down({}, { ...logged, downlink: 'talk 30, pause 2, talk 9' }),
  },
  'radio-loss': {
    fires: up({}, { fades: [[10, 8]] }),
    as: 'warning uplink air',
    nearMiss: up({}, { sources: ['gsmtap'] }),
  },
  'capture-gap': {
    fires: down({ downlinkRtp: lose(70, 71, 72) }),
    as: 'info downlink rtp',
    nearMiss: down({}, { sources: ['trxd'] }),
  },
  'lchan-undecodable': {
    fires: up({}, { cipher: KEY, sources: ['gsmtap'] }),
    as: 'info uplink air',
    nearMiss: up({}, { cipher: KEY, sources: ['rsl', 'gsmtap'] }),
  },
};

describe.each(RULE_IDS)('%s', (rule) => {
  const { fires, as, nearMiss, sdp } = CASES[rule];
  const analyse = (call: CallScript) => (sdp ? analyseFrames(withSip(call, { parameters: sdp })) : analyseCalls(call));

  test('fires, and nothing else does', async () => {
    expect(findingsOf(await analyse(fires))).toEqual([`${rule} ${as}`]);
  });

  test('leaves a near miss alone', async () => {
    const analysis = await analyse(nearMiss);
    expect(analysis.channels).toHaveLength(1);
    expect(findingsOf(analysis)).toEqual([]);
  });
});

describe('a finding', () => {
  test('says what was expected and what came, who is to blame, and what followed from it', async () => {
    const { findings } = await analyseCalls(
      up({ mobile: both(move(33, 35), move(41, 43), move(49, 51), move(57, 59)) }),
    );
    expect(findings).toHaveLength(1);
    expect(findings[0]).toMatchObject({
      message: 'SID_UPDATE came 5 periods (100 ms) after SID_FIRST; 3 are required.',
      blame: 'ms',
      consequences: [{ rule: 'sid-update-first-timing', tap: 'rtp', count: 1 }],
    });
  });

  test('gathers a habit, and says how often it could have happened', async () => {
    const { findings } = await analyseCalls(
      up({ uplinkRtp: rewrite(0, Infinity, (packet) => (packet.marker = false)) }),
    );
    expect(findings).toHaveLength(1);
    expect(findings[0].occurrences).toHaveLength(2);
    expect(findings[0].message).toContain('(2 of 2 talk-spurts)');
  });

  test.each([
    ['uplink RTP', up({ mobile: omit(41) }, noAir), 'warning uplink rtp'],
    ['uplink voice frames', up({ mobile: omit(41) }, { sources: ['voice', 'rtp'] }), 'warning uplink phy'],
    ['downlink RTP', down({ gateway: omit(41) }, noAir), 'info downlink rtp'],
    ['RTP of unknown direction', down({ gateway: omit(41) }, { sources: ['rtp'] }), 'warning unknown rtp'],
  ])('weighs less on %s than on the air', async (_, call, as) => {
    expect(findingsOf(await analyseCalls(call))).toEqual([`sid-update-missing ${as}`]);
  });

  test('on downlink RTP does not hide the same fault of the BTS on the air', async () => {
    expect(findingsOf(await analyseCalls(down({ gateway: omit(41), downlinkAir: omit(41) })))).toEqual([
      'sid-update-missing error downlink air',
      'sid-update-missing info downlink rtp',
    ]);
  });

  test('blames a missing downlink ONSET on the BTS, and cites the missing marker as its trigger', async () => {
    const call = down({ downlinkRtp: setMarker(60, false), downlinkAir: alter(60, { leadIn: 'none' }) });
    const { findings } = await analyseCalls(call);
    expect(findings.map(({ rule, consequences }) => [rule, consequences[0]?.rule])).toEqual([
      ['onset-missing', 'marker-missing'],
    ]);
    expect(findings[0].message).toContain('had no marker');
  });

  test('takes its severity from the profile, or is switched off without its consequences showing', async () => {
    const call = up({ mobile: omit(41) });
    expect(findingsOf(await analyseCalls(call, { rules: { 'sid-update-missing': 'info' } }))).toEqual([
      'sid-update-missing info uplink air',
    ]);
    expect(findingsOf(await analyseCalls(call, { rules: { 'sid-update-missing': 'off' } }))).toEqual([]);
  });
});
