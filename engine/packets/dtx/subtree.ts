import { BLAME_LABELS, RULES } from '../../../correlator/catalog/rules';
import { capitalised } from '../../../correlator/phrases';
import { displayValue } from '../../../dissectors/tree/display';
import { nameOfTrack } from '../../drawing/names';
import { fieldLine, textLine } from '../detail-lines';
import type { DetailLine } from '../types';
import { DTX_FIELDS } from '../../filter/capture-fields';
import { ATTACHMENT_GETTERS, CITATION_GETTERS, type Getters, PART_GETTERS, PLACEMENT_GETTERS } from './fields';
import { twinsOf } from './frame-facts';
import { type Part, partsOf } from './parts';
import type { Attachment, Citation, Placement, Placements } from './placements';
import { partText, periodText, placeText } from './frame-text';

function linesOf<Subject>(getters: Getters<Subject>, subject: Subject): DetailLine[] {
  return getters.flatMap(([field, valueOf]) => {
    const value = valueOf(subject);
    return value === null ? [] : fieldLine(field, value, `${field.label}: ${displayValue(field, value)}`);
  });
}

function twinLines(part: Part): DetailLine[] {
  return twinsOf(part).map(({ track, packet }) => ({
    ...fieldLine(DTX_FIELDS.sameFrame, packet, `Same frame at ${nameOfTrack(track)}: packet ${packet}`),
    link: packet,
  }));
}

/** The twins of the frame that the period is named after are shown a level higher. */
function partLine(part: Part, isFirst: boolean): DetailLine {
  const { track, entry, burst } = part.placement;
  const children = [...linesOf(PART_GETTERS, part), ...(isFirst ? [] : twinLines(part))];
  if (burst !== null && (burst > 0 || part.entry !== entry)) {
    const start = track.packets[part.entry];
    children.push({ ...textLine(`First burst: packet ${start}`), link: start });
  }
  const title = part.half === null ? 'Frame' : `${capitalised(part.half)} bits`;
  // The line stands for its kind, so that "apply as filter" works without opening it.
  return { ...children[0], text: `${title}: ${partText(part)}`, children };
}

function citationLine(citation: Citation): DetailLine {
  const { finding, occurrence } = citation;
  const [rule, ...others] = linesOf(CITATION_GETTERS, citation);
  const children = [
    textLine(occurrence.message),
    textLine(`Points to ${BLAME_LABELS[finding.blame]}`),
    rule,
    ...others,
  ];
  return { ...rule, text: `Finding: ${RULES[finding.rule].title}`, severity: finding.severity, children };
}

function rootLine(caption: string, children: DetailLine[], citations: readonly Citation[]): DetailLine {
  const severity = citations.at(0)?.finding.severity ?? null;
  const all = [...citations.map(citationLine), ...children];
  return { ...textLine(`DTX: ${caption}`), field: 'dtx', filter: 'dtx', severity, children: all };
}

function placementLine(placement: Placement, citations: readonly Citation[]): DetailLine {
  const parts = partsOf(placement);
  const place = linesOf(PLACEMENT_GETTERS, placement);
  const channel = {
    ...place[0],
    text: `Channel: ${placement.channel.id}, ${nameOfTrack(placement.track)}`,
    children: place,
  };
  const lines = [...parts.map((part, index) => partLine(part, index === 0)), ...twinLines(parts[0]), channel];
  return rootLine(`${placeText(placement)}, ${periodText(placement)}`, lines, citations);
}

function attachmentLine(attachment: Attachment): DetailLine {
  const children = linesOf(ATTACHMENT_GETTERS, attachment);
  const role = attachment.role === 'rsl' ? 'signalling' : 'a duplicate';
  return { ...children[0], text: `DTX: ${attachment.channel.label}, ${role}`, children };
}

/** One subtree for each period that the packet has a part in. */
export function dtxLines(placements: Placements, packet: number): DetailLine[] {
  const unplaced = new Set(placements.citing(packet));
  const lines = placements.of(packet).map((placement) => {
    const own = [...unplaced].filter(({ finding }) => finding.channel === placement.channel);
    own.forEach((citation) => unplaced.delete(citation));
    return placementLine(placement, own);
  });
  lines.push(...placements.attached(packet).map(attachmentLine));
  return unplaced.size === 0 ? lines : [...lines, rootLine('nearest packet to a finding', [], [...unplaced])];
}
