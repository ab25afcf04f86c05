import { describe, expect, test } from 'vitest';
import { frameNumberOf } from '../../dissectors/um/multiframe';
import { blamesOf, tracksOf } from '../testing/analyse';
import { open } from './testing/logs';

/** "0 SPEECH, 1 FIRST", by period. */
const recordsOf = (script: string) =>
  `0 SPEECH, 1 SPEECH, 2 SPEECH, ${script}`.split(', ').map((record) => {
    const [period, word] = record.split(' ');
    return [frameNumberOf(600 + Number(period), 'full', 0), word] as const;
  });
const listOf = (script: string) =>
  recordsOf(script)
    .map((record) => record.join(' '))
    .join('\n');

describe('an "FN WORD" list', () => {
  test.each([
    ['3 FIRST, 6 UPDATE, 14 UPDATE, 17 ONSET, 17 SPEECH', []],
    ['3 FIRST, 6 UPDATE, 9 ONSET, 9 FACCH, 10 FIRST, 13 UPDATE', []],
    ['3 FIRST_P1, 4 FIRST_P2, 6 UPDATE, 14 UPDATE', []],
    ['3 FIRST, 6 UPDATE, 9 SPEECH', ['onset-missing warning bts']],
    ['3 FIRST, 6 UPDATE, 7 EMPTY, 8 EMPTY, 9 SPEECH', ['onset-missing warning bts']],
    ['3 FIRST, 6 UPDATE, 7 EMPTY, 9 SPEECH', ['onset-missing info capture']],
    ['3 FIRST, 5 FACCH, 6 FIRST', ['onset-missing warning bts']],
    ['3 FIRST, 6 UPDATE, 9 FORCED_NODATA, 9 SPEECH', ['bts-dtx-error warning bts']],
    ['3 SID_P1, 6 UPDATE', ['bts-dtx-error warning bts']],
    ['3 FIRST_P1, 6 UPDATE', ['sid-first-p2-missing warning bts']],
    ['3 FIRST, 6 FIRST, 9 UPDATE, 17 UPDATE', ['sid-first-repeated warning bts']],
    ['3 FIRST, 5 UPDATE', ['sid-update-first-timing warning bts']],
    ['3 FIRST, 6 UPDATE, 13 UPDATE', ['sid-update-period warning bts']],
    ['3 FIRST, 6 UPDATE, 22 UPDATE', ['sid-update-missing warning bts']],
    ['3 FIRST, 6 UPDATE, 13 EMPTY, 14 EMPTY, 15 EMPTY, 22 UPDATE', ['sid-update-missing warning bts']],
    ['3 FIRST, 6 UPDATE, 13 EMPTY, 15 EMPTY, 22 UPDATE', ['sid-update-missing info capture']],
    ['3 FIRST, 6 UPDATE, 9 ONSET, 9 FACCH, 14 UPDATE', ['sid-first-missing info bts']],
  ])('of a downlink: %s', async (script, expected) => {
    const { analysis } = await open({ 'dsp.log.DL.MO': listOf(script) });
    expect(analysis.channels).toMatchObject([{ id: 'trace#1', timeslot: null, place: 'dsp.log.DL.MO' }]);
    expect(blamesOf(analysis)).toEqual(expected);
  });

  test.each([
    ['3 FIRST, 4 EMPTY', 'downlink phy'],
    ['3 FIRST, 4 NODATA', 'uplink phy'],
    ['3 FIRST', 'unknown phy'],
  ])('takes its direction from its words: %s', async (script, track) => {
    expect(tracksOf((await open({ list: listOf(script) })).analysis)).toEqual([track]);
  });

  test('of an uplink does not name the mobile for a frame that did not come', async () => {
    const { analysis } = await open({ 'dsp.log.UL.MT': listOf('3 FIRST, 6 UPDATE, 22 UPDATE') });
    expect(blamesOf(analysis)).toEqual(['sid-update-missing warning ms-radio-or-bts']);
  });
});

test('a DSP trace has a channel for each handle, and an inserted ONSET belongs to the line before', async () => {
  const phrases = { SPEECH: 'Coding a RTP Speech frame !!', FIRST: 'Coding a RTP SID First frame !!' };
  const lines = recordsOf('3 FIRST, 5 SPEECH').flatMap(([frameNumber, word], index) => [
    `Tch_DecodeAndIdentify() => It is a SPEECH frame !! [u32Fn = ${frameNumber}, h=0xa1]`,
    ...(index === 4
      ? [
          `Tch_CodeBurst() => A speech frame is following a NoData or SID First without an Onset. An Onset will be inserted. [Fn=${frameNumber}]`,
        ]
      : []),
    `Tch_CodeBurst() => ${phrases[word]} [u32Fn = ${frameNumber}, h=0xb2]`,
  ]);
  const { analysis } = await open({ 'dsp.log': lines.join('\n') });
  expect(analysis.channels.map((channel) => [channel.place, ...tracksOf(channel)]).sort()).toEqual([
    ['handle 0xa1', 'uplink phy'],
    ['handle 0xb2', 'downlink phy'],
  ]);
  expect(blamesOf(analysis)).toEqual(['bts-dtx-error warning bts']);
});
