import { expect, it } from 'vitest';
import { sampleBytes, sourcesOf } from '../capture/testing/captures';
import { isAlarm } from '../correlator/catalog/rules';
import { DEFAULT_OPTIONS } from '../correlator/options';
import { openCapture } from './open-capture';
import { reportOf } from './report/report';

it('tells of the calls of a site as they are judged, and changes no finding by that', async () => {
  const open = (listener?) =>
    openCapture(sourcesOf([sampleBytes('scripted-site')]), DEFAULT_OPTIONS, undefined, listener);
  const told = [];
  const report = reportOf(await open((calls) => told.push(calls)));
  expect(report).toEqual(reportOf(await open()));

  const callOf = (finding) => report.channels.find(({ id }) => id === finding.channel).call;
  const { listed, count, faulty } = told.at(-1);
  expect(told.map((calls) => calls.count)).toEqual(report.calls.map((_, position) => position + 1));
  expect([listed.length, count]).toEqual([8, 24]);
  expect(faulty).toBe(new Set(report.findings.filter(isAlarm).map(callOf)).size);
  for (const early of listed) {
    const { call } = report.calls.find(({ end }) => Math.abs(end - early.end) < 1e-3);
    const worst = report.findings.find((finding) => callOf(finding) === call);
    expect([early.grade, early.finding]).toEqual([worst?.severity ?? null, worst?.title ?? null]);
  }
});
