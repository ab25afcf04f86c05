import { describe, expect, it } from 'vitest';
import { completionsAt, helpAt } from './assist';
import { FILTER_FIELDS, namedValuesOf } from './catalog';
import { problemOf } from './compile';
import { filterFieldsPage } from '../packets/fields-page';

const analysis = { channels: [{ id: 'trx0-ts2.0#1', label: 'TS2.0 AHS' }] };

/** The filters that the completions at `|` lead to. */
function completed(typed: string) {
  const text = typed.replace('|', '');
  const { span, completions } = completionsAt(text, typed.indexOf('|'), analysis);
  return completions.map((completion) => text.slice(0, span.start) + completion.text + text.slice(span.end));
}

describe('completion', () => {
  it.each([
    ['|', 'rtp.marker'],
    ['udp && rtp.ma|rk == 1', 'udp && rtp.marker == 1'],
    ['!(dtx.|)', '!(dtx.kind)'],
    ['rtp an|', 'rtp and'],
    ['dtx.kind == |', 'dtx.kind == onset'],
    ['dtx.kind not in {speech, si|}', 'dtx.kind not in {speech, sid_first}'],
    ['dtx.channel eq "tr|', 'dtx.channel eq "trx0-ts2.0#1"'],
    ['amr.nb.toc.ft == "S|"', 'amr.nb.toc.ft == "SID"'],
    ['amr.nb.toc.ft == |', 'amr.nb.toc.ft == 8'],
  ])('leads from %s to %s', (typed, filter) => {
    expect(completed(typed)).toContain(filter);
  });

  it('offers nothing where a number or free text is being typed', () => {
    expect(['amr.nb.toc.ft == 1|', 'rtp.seq == |', 'frame contains "a|'].flatMap(completed)).toEqual([]);
  });

  it('offers only what a filter accepts', async () => {
    const withValues = FILTER_FIELDS.filter((field) => namedValuesOf(field).length > 0);
    const typed = ['|', ...withValues.flatMap(({ name }) => [`${name} == |`, `${name} == "|`])];
    for (const filter of typed.flatMap(completed)) expect(await problemOf(filter), filter).toBeNull();
  });
});

it('explains fields, values, rules and operators', () => {
  const text = 'amr.nb.toc.ft == 8 && dtx.rule != onset-missing';
  const helpOn = (word: string) => helpAt(text, text.indexOf(word))?.paragraphs.join('\n');
  expect(helpOn('amr')).toMatch(/Frame type.*number\n.*`8` SID/s);
  expect(helpOn('8')).toBe('SID');
  expect(helpOn('!=')).toContain('no occurrence is equal');
  expect(helpOn('onset')).toContain('ONSET');
  expect(helpOn(' ')).toBeUndefined();
});

it('lists every field in the manual, and marks the indexed ones', () => {
  const page = filterFieldsPage();
  expect(page.match(/^\| `/gm)).toHaveLength(FILTER_FIELDS.length);
  expect(page).toContain('| `rtp.marker` ● |');
  expect(page).toContain('| `ip.ttl` |');
});
