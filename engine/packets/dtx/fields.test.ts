import { beforeAll, describe, expect, it } from 'vitest';
import { openCalls, openSample } from '../../export/testing/open';
import type { OpenCapture } from '../../types';
import { placementsOf } from '../context';
import { selected } from '../testing/select';
import { partsOf } from './parts';
import { partText } from './frame-text';

const UPLINK_AIR = 'dtx.tap == air && dtx.direction == uplink';

/** The halves of `count` uplink bursts, from the first that passes a filter. */
async function burstsFrom(open: OpenCapture, filter: string, count: number) {
  const [first] = await selected(open, `${UPLINK_AIR} && ${filter}`);
  const packets = (await selected(open, `${UPLINK_AIR} && frame.number >= ${first}`)).slice(0, count);
  const short = (text: string) =>
    text
      .replace(/ [\d.]+,|,.*,|,/, '')
      .replace('sub-block ', '')
      .replace(' of ', '/');
  return packets.map((packet) =>
    partsOf(placementsOf(open).of(packet)[0])
      .map((part) => short(partText(part)))
      .join(' | '),
  );
}

describe('a full-rate call', () => {
  let open: OpenCapture;
  beforeAll(async () => void (open = await openCalls({ rate: 'full', uplink: 'talk 12, pause 24, talk 6, pause 6' })));

  it('has the end of speech beside SID_FIRST', async () => {
    expect(await burstsFrom(open, 'dtx.kind == sid_first', 5)).toEqual([
      ...[1, 2, 3, 4].map((block) => `SID_FIRST ${block}/8 | speech ${block + 4}/8`),
      'idle',
    ]);
  });

  it('fills whole bursts with SID_UPDATE', async () => {
    expect(await burstsFrom(open, 'dtx.kind == sid_update', 4)).toEqual(
      [1, 3, 5, 7].map((block) => `SID_UPDATE ${block}/8 | SID_UPDATE ${block + 1}/8`),
    );
  });

  it('has ONSET on the odd bits beside the first speech', async () => {
    expect(await burstsFrom(open, 'dtx.kind == onset', 5)).toEqual([
      ...[1, 2, 3, 4].map((block) => `speech ${block}/8 | ONSET ${block + 4}/8`),
      'speech 1/8 | speech 5/8',
    ]);
  });

  it('counts the periods between SIDs', async () => {
    const uplinkRtp = 'rtp && dtx.direction == uplink';
    expect(await selected(open, `${uplinkRtp} && dtx.since_sid == 3`)).toHaveLength(2);
    expect(await selected(open, `${uplinkRtp} && dtx.since_sid == 8`)).toHaveLength(2);
    expect(await selected(open, 'dtx.since_sid && dtx.since_sid not in {3, 8}')).toEqual([]);
  });

  it('leads from a burst to its RTP packet and back', async () => {
    const [burst] = await selected(open, `${UPLINK_AIR} && dtx.kind == sid_update`);
    const [rtp] = await selected(open, 'rtp && dtx.direction == uplink && dtx.kind == sid_update');
    expect(await selected(open, `dtx.same_frame == ${burst}`)).toEqual([rtp]);
    expect(await selected(open, `dtx.same_frame == ${rtp}`)).toHaveLength(4);
  });
});

describe('a half-rate call', () => {
  let open: OpenCapture;
  const uplink = 'talk 12, facch, talk 6, pause 16, talk 6, pause 1, talk 6';
  beforeAll(async () => void (open = await openCalls({ rate: 'half', uplink })));

  it('spreads SID_UPDATE over two periods', async () => {
    expect(await burstsFrom(open, 'dtx.kind == sid_update', 4)).toEqual(
      [1, 3, 5, 7].map((block) => `SID_UPDATE ${block}/8 | SID_UPDATE ${block + 1}/8`),
    );
  });

  it('spreads FACCH over six bursts', async () => {
    expect(await burstsFrom(open, 'dtx.kind == facch', 6)).toEqual([
      'FACCH 1/8 | speech 3/4',
      'FACCH 2/8 | speech 4/4',
      'FACCH 3/8 | FACCH 7/8',
      'FACCH 4/8 | FACCH 8/8',
      'speech 1/4 | FACCH 5/8',
      'speech 2/4 | FACCH 6/8',
    ]);
  });

  it('has an inhibit where the rest of SID_FIRST would be', async () => {
    expect(await burstsFrom(open, 'dtx.inhibited', 3)).toEqual([
      'SID_FIRST_P1 1/4 | speech 3/4',
      'SID_FIRST_P1 2/4 | speech 4/4',
      'speech 1/4 | SID_FIRST_INH 3/4',
    ]);
  });
});

describe('a recording with batched bursts', () => {
  let open: OpenCapture;
  beforeAll(async () => void (open = await openSample('trxd-v2.pcap.gz')));

  it('has packets that belong to several channels', async () => {
    const ofBoth = await selected(open, open.analysis.channels.map(({ id }) => `dtx.channel == "${id}"`).join(' && '));
    expect(ofBoth.length).toBeGreaterThan(1000);
    expect(await selected(open, 'dtx.rate == full && dtx.rate == half && osmo_trxd.batch_ind == 1')).toEqual(ofBoth);
  });

  it('agrees with the payloads on kinds and modes', async () => {
    for (const [derived, read] of [
      ['dtx.kind == sid_update', 'amr.sid.sti == 1'],
      ['dtx.mode == 12.2', 'amr.nb.toc.ft == 7'],
    ]) {
      const packets = await selected(open, `rtp && ${derived}`);
      expect(packets).not.toEqual([]);
      expect(packets).toEqual(await selected(open, `${read} && amr.toc.q == 1`));
    }
  });

  it('finds the packets of each finding', async () => {
    expect(open.analysis.findings).not.toEqual([]);
    for (const { rule, severity, blame, occurrences } of open.analysis.findings) {
      const packets = await selected(
        open,
        `dtx.rule == ${rule} && dtx.severity == ${severity} && dtx.blame == ${blame}`,
      );
      expect(packets).toEqual(expect.arrayContaining(occurrences.map(({ packet }) => packet)));
    }
    const cited = open.analysis.findings.flatMap(({ occurrences }) => occurrences.map(({ packet }) => packet));
    expect(await selected(open, 'dtx.rule')).toHaveLength(new Set(cited).size);
  });
});
