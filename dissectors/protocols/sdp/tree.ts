// SDP, and the SIP or MGCP message around it: a node for each line, with fields for what identifies a call.
import { textOf } from '../../bytes';
import { type Field, type FieldSet, protocol, text, uint } from '../../tree/field';
import type { MessageDescriber, ProtocolTree } from '../../tree/visit';
import type { TreeWriter } from '../../tree/writer';
import { SDP } from './protocol';

export const SDP_FIELDS = {
  sdp: protocol('sdp', 'Session Description Protocol'),
  address: text('sdp.connection_info.address', 'Address'),
  media: text('sdp.media', 'Media'),
  port: uint('sdp.media.port', 'Port', 0),
  attribute: text('sdp.media_attr', 'Attribute'),
  encoding: text('sdp.mime.type', 'Encoding'),
};

const F = SDP_FIELDS;

/** A kind of line, with a field for each group of its pattern. */
export type LineRule = readonly [pattern: RegExp, ...fields: Field[]];

const SDP_SESSION: readonly LineRule[] = [[/^c=IN IP[46] ([^\s/]+)/d, F.address]];

const SDP_MEDIA: readonly LineRule[] = [
  ...SDP_SESSION,
  [/^m=(\S+ (\d{1,5}).*)/d, F.media, F.port],
  [/^a=(rtpmap:\d+ +([^\s/]+).*)/d, F.attribute, F.encoding],
  [/^a=(.*)/d, F.attribute],
];

/** SRTP master keys, and the IPsec keys in an IMS challenge. */
const KEY = /(?<=^k=|inline:|\b[ci]k=")[^\s"|]+/g;

interface Line {
  readonly text: string;
  readonly start: number;
}

function linesOf(tree: TreeWriter, start: number, end: number): Line[] {
  return Array.from(textOf(tree.bytes, start, end).matchAll(/[^\r\n]+/g), (match) => ({
    text: match[0],
    start: start + match.index,
  }));
}

function describeLine(tree: TreeWriter, { text: line, start }: Line, rules: readonly LineRule[]): void {
  const shown = line.replace(KEY, (key) => '*'.repeat(key.length));
  tree.open(shown, start, start + line.length);
  for (const [pattern, ...fields] of rules) {
    const match = pattern.exec(shown);
    if (!match?.indices) continue;
    for (const [index, field] of fields.entries()) {
      const [from, to] = match.indices[index + 1] ?? [0, 0];
      const value = match.at(index + 1);
      if (value === undefined) continue;
      tree.value(field, field.type === 'uint' ? Number(value) : value, start + from, start + to);
    }
    break;
  }
  tree.close();
}

function describeSdp(tree: TreeWriter, lines: readonly Line[], end: number): void {
  tree.open(F.sdp, lines[0].start, end);
  let rules = SDP_SESSION;
  for (const line of lines) {
    if (line.text.startsWith('m=')) rules = SDP_MEDIA;
    describeLine(tree, line, rules);
  }
  tree.close();
  tree.appendInfo(() => ', with SDP');
}

interface TextProtocol {
  readonly fields: FieldSet;
  readonly node: Field;
  readonly name: string;
  readonly firstLine: readonly LineRule[];
  readonly headers: readonly LineRule[];
  /** What of the first line is kept out of the Info column. */
  readonly withheld?: RegExp;
}

function describeMessage(
  tree: TreeWriter,
  start: number,
  end: number,
  { fields, node, name, firstLine, headers, withheld }: TextProtocol,
): void {
  const lines = tree.wants(fields) || tree.wants(SDP_FIELDS) ? linesOf(tree, start, end) : [];
  if (lines.length === 0) return;
  const bodyIndex = lines.findIndex((line, index) => index > 0 && line.text === 'v=0');
  const head = bodyIndex < 0 ? lines : lines.slice(0, bodyIndex);
  const info = (): string => {
    const line = lines[0].text.replace(/^SIP\/2\.0 | (?:SIP\/2\.0|MGCP 1\.0)$/, '');
    return withheld ? line.replace(withheld, '…') : line;
  };
  tree.open(node, start, bodyIndex < 0 ? end : lines[bodyIndex].start);
  tree.caption(info);
  tree.columns(name, info);
  head.forEach((line, index) => describeLine(tree, line, index === 0 ? firstLine : headers));
  tree.close();
  if (bodyIndex >= 0) describeSdp(tree, lines.slice(bodyIndex), end);
}

export function textMessageDescriber(textProtocol: TextProtocol): MessageDescriber {
  return ({ tree }, start, end) => describeMessage(tree, start, end, textProtocol);
}

export const TREES: readonly ProtocolTree[] = [{ protocol: SDP, fields: F }];
