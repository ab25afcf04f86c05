import { RULE_IDS, RULES, type RuleId } from '../../correlator/catalog/rules';
import { SESSION_ENTRIES } from '../../correlator/catalog/entries/session';
import { CROSS_ENTRIES } from '../../correlator/catalog/entries/cross';
import { RTP_ENTRIES } from '../../correlator/catalog/entries/rtp';
import { SEQUENCE_ENTRIES } from '../../correlator/catalog/entries/sequence';
import { KNOWN_CAUSES } from '../../correlator/catalog/known-causes';
import { SUPPRESSION_ROWS } from '../../correlator/rules/suppression-table';

const FAMILIES = {
  Sequence: SEQUENCE_ENTRIES,
  RTP: RTP_ENTRIES,
  'Across taps, radio and capture': CROSS_ENTRIES,
  'The call as a whole': SESSION_ENTRIES,
};
const REACHES = { own: 'Its own and later ones', later: 'Later ones', any: 'All' };

function link(id: RuleId): string {
  return `[\`${id}\`](#${id})`;
}

function section(id: RuleId): string {
  const { title, severity, varies, taps, condition, exempt, authority, heard } = RULES[id];
  const facts = [
    `Severity: ${severity}. ${varies ?? ''}`,
    `Taps: ${taps.join(', ')}`,
    exempt && `Exempt: ${exempt}`,
    `Heard: ${heard}`,
    `Authority: ${authority}`,
  ];
  const list = facts.filter(Boolean).map((fact) => `- ${fact}`);
  return [`### ${id}`, `**${title}.** ${condition}`, list.join('\n')].join('\n\n');
}

export function rulesPage(): string {
  const overview = RULE_IDS.map((id) => `| ${link(id)} | ${RULES[id].severity} | ${RULES[id].title} |`);
  const families = Object.entries(FAMILIES).map(
    ([name, entries]) => `## ${name}\n\n${(Object.keys(entries) as RuleId[]).map(section).join('\n\n')}`,
  );
  const silences = SUPPRESSION_ROWS.map(
    ({ causes, consequences, mechanism, reach }) =>
      `| ${causes.map(link).join(', ')} | ${mechanism} | ${REACHES[reach ?? 'own']} | ${consequences.join(', ')} |`,
  );
  return `<!-- Generated from correlator/catalog/ by "npm run docs". -->

# Rules

A [profile](profile.md) changes severities and tolerances, and switches rules off. [How findings are made](findings.md)
has what all rules share. "Heard" is an engineering expectation, not a measurement.

| Rule | Usual severity | Means |
| --- | --- | --- |
${overview.join('\n')}

${families.join('\n\n')}

## Which finding silences which

A finding silences these where they touch its periods, and lists them as its consequences.
A timestamp that stands still on the downlink also empties the BTS's jitter buffer. It silences holes and drops on the air
until the frames wait in the BTS as long as before, and for 10 s at most.

| Finding | Why, and when | At which taps | Silences |
| --- | --- | --- | --- |
${silences.join('\n')}

## Known causes

A finding names one of these only if the capture shows both the program and the pattern. OsmoBTS tells its model and
version in OML when it starts, TRXD shows osmo-bts-trx, and MGCP shows osmo-mgw.

${Object.values(KNOWN_CAUSES)
  .map((cause) => `- ${cause.text}`)
  .join('\n')}
`;
}
