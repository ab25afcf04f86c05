import { RULE_IDS, RULES, type RuleId } from '../../correlator/rules/catalog';
import { CROSS_ENTRIES } from '../../correlator/rules/entries/cross';
import { RTP_ENTRIES } from '../../correlator/rules/entries/rtp';
import { SEQUENCE_ENTRIES } from '../../correlator/rules/entries/sequence';
import { KNOWN_CAUSES } from '../../correlator/rules/osmobts';
import { SUPPRESSIONS } from '../../correlator/rules/suppression-table';

const FAMILIES = { Sequence: SEQUENCE_ENTRIES, RTP: RTP_ENTRIES, 'Across taps, radio and capture': CROSS_ENTRIES };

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

function silencedBy(cause: RuleId): RuleId[] {
  const rows = SUPPRESSIONS.filter(({ causes }) => causes.includes(cause));
  return RULE_IDS.filter((id) => rows.some(({ consequences }) => consequences.includes(id)));
}

export function rulesPage(): string {
  const overview = RULE_IDS.map((id) => `| ${link(id)} | ${RULES[id].severity} | ${RULES[id].title} |`);
  const families = Object.entries(FAMILIES).map(
    ([name, entries]) => `## ${name}\n\n${(Object.keys(entries) as RuleId[]).map(section).join('\n\n')}`,
  );
  const silences = RULE_IDS.filter((id) => silencedBy(id).length > 0).map(
    (id) => `| ${link(id)} | ${silencedBy(id).join(', ')} |`,
  );
  return `<!-- Generated from correlator/rules/ by "npm run docs". -->

# Rules

A [profile](profile.md) changes severities and tolerances, and switches rules off. [How findings are made](findings.md)
has what all rules share. "Heard" is an engineering expectation, not a measurement. Clauses are those that Osmocom's
sources cite; they have not been checked against the 3GPP texts.

| Rule | Usual severity | Means |
| --- | --- | --- |
${overview.join('\n')}

${families.join('\n\n')}

## Which finding silences which

A finding silences these where they touch its periods, at its own tap or a later one, and lists them as its consequences.

| Finding | Silences |
| --- | --- |
${silences.join('\n')}

## Known behaviour of OsmoBTS

A finding names these when its pattern fits.

${Object.values(KNOWN_CAUSES)
  .map((cause) => `- ${cause}`)
  .join('\n')}
`;
}
