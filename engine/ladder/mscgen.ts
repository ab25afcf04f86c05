import { withoutControls } from '../drawing/markup';
import { PAPER } from '../drawing/palette';
import { fullTextOf } from './arrows';
import { type Arrow, type Ladder, LANES, PARTIES, type Step } from './types';

const ENTITIES = ['ms', 'phy', 'bts', 'mgw'];
const EXPECTED_ENTITIES = ENTITIES.map((entity) => `expected_${entity}`);
const CHART_WIDTH = 1150;
const ASCII: Record<string, string> = { '–': '-', '−': '-', '·': '-', '↔': '<->', '→': '->', '"': "'", '\\': '/' };

/** mscgen measures ASCII only, and has no escape for a backslash: one before a quote or an n would change the chart. */
function quoted(...lines: string[]): string {
  const plain = lines.map((text) => withoutControls(text).replace(/[^ -~]|["\\]/gu, (odd) => ASCII[odd] ?? '?'));
  return `"${plain.join('\\n')}"`;
}

/** Ladders one below the other as mscgen source. Inferred arrows are dotted; the expected chart is on the right. */
export function mscgenText(ladders: readonly Ladder[]): string {
  const isPair = ladders.some(({ hasExpected }) => hasExpected);
  const declare = (entities: string[], suffix: string): string[] =>
    entities.map((entity, party) => `${entity} [label=${quoted(PARTIES[party] + suffix)}]`);
  const entities = isPair
    ? [...declare(ENTITIES, ' (observed)'), ...declare(EXPECTED_ENTITIES, ' (expected)')]
    : declare(ENTITIES, '');
  const statements = [`width=${CHART_WIDTH * (isPair ? 2 : 1)}`, entities.join(', '), ...ladders.flatMap(statementsOf)];
  return `msc {\n${statements.map((statement) => `  ${statement};\n`).join('')}}\n`;
}

function statementsOf({ title, notes, rows }: Ladder): string[] {
  const heading = `ms box mgw [label=${quoted(title, ...notes)}]`;
  const body = rows.flatMap((row) => (row.type === 'fold' ? `... [label=${quoted(row.text)}]` : stepOf(row)));
  return [heading, ...body];
}

function stepOf(step: Step): string[] {
  const place = [`${step.time.toFixed(3)} s`];
  if (step.frameNumber !== null) place.push(`FN ${step.frameNumber}`);
  if (step.scenario) place.push(`${step.scenario.label} (${step.scenario.id})`);

  const arcsOf = (arrows: readonly Arrow[], entities: string[], markColour: string): string[] =>
    arrows.map((arrow) => arcOf(arrow, entities, step.marked.includes(arrow.lane) ? markColour : null));
  const observed = arcsOf(step.observed, ENTITIES, PAPER.error);
  const expected = arcsOf(step.expected ?? [], EXPECTED_ENTITIES, PAPER.ok);
  const lines = Array.from({ length: Math.max(observed.length, expected.length) }, (_, position) =>
    [observed[position], expected[position]].filter(Boolean).join(', '),
  );
  return [`--- [label=${quoted(place.join(', '))}, linecolour="${PAPER['border-strong']}"]`, ...lines];
}

function arcOf(arrow: Arrow, entities: string[], markColour: string | null): string {
  const lane = LANES.indexOf(arrow.lane);
  const ends = [entities[lane], entities[lane + 1]];
  const [from, to] = arrow.towards === 'MGW' ? ends : ends.reverse();
  const sent = arrow.observed ? '=>' : '>>';
  const [name, ...details] = fullTextOf(arrow);
  const lines = [arrow.packet === null ? name : `${name} #${arrow.packet}`, details.join(', ')].filter(Boolean);
  const colour = markColour ?? (arrow.observed && !arrow.absent ? PAPER.text : PAPER['text-muted']);
  const attributes = `label=${quoted(...lines)}, linecolour="${colour}", textcolour="${colour}"`;
  return `${from} ${arrow.absent ? '-x' : sent} ${to} [${attributes}]`;
}
