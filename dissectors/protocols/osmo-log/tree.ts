import { LOG_LEVELS, LogAt } from '../../../capture/text-log/log-message';
import { terminatedTextOf, u32 } from '../../bytes';
import { field, octets, protocol, text, uint } from '../../tree/field';
import type { MessageDescriber, ProtocolTree } from '../../tree/visit';
import { OSMO_LOG } from './protocol';
import { secretsIn, withoutSecrets } from './secrets';

const LEVEL_NAMES = Object.fromEntries(Object.entries(LOG_LEVELS).map(([name, level]) => [level, name]));

const F = {
  log: protocol('gsmtap_log', 'Osmocom log message', 'Sent by "log gsmtap", or a line of a text log.'),
  timestamp: field('float', 'gsmtap_log.timestamp', 'Time since 1970', 0, { unit: 's' }),
  program: text('gsmtap_log.ident', 'Program'),
  process: uint('gsmtap_log.pid', 'Process', 4),
  level: uint('gsmtap_log.level', 'Level', 1, { valueNames: LEVEL_NAMES }),
  subsystem: text('gsmtap_log.subsys', 'Subsystem'),
  sourceFile: text('gsmtap_log.src_file.name', 'Source file', "The text log's own name, if its line gives none."),
  sourceLine: uint('gsmtap_log.src_file.line_nr', 'Source line', 4),
  text: text('gsmtap_log.string', 'Text', 'Without what could be a key or an identity.'),
  secret: octets('gsmtap_log.hidden', 'Perhaps a key or an identity'),
};

const describe: MessageDescriber = ({ tree }, start, end) => {
  const { bytes } = tree;
  const textAt = start + LogAt.Text;
  tree.open(F.log, start, end);
  const seconds = u32(bytes, start + LogAt.Seconds) + u32(bytes, start + LogAt.Microseconds) / 1e6;
  tree.value(F.timestamp, seconds, start, start + LogAt.Program);
  tree.range(F.program, start + LogAt.Program, start + LogAt.Process);
  tree.read(F.process, start + LogAt.Process);
  const level = tree.read(F.level, start + LogAt.Level);
  tree.range(F.subsystem, start + LogAt.Subsystem, start + LogAt.SourceFile);
  tree.range(F.sourceFile, start + LogAt.SourceFile, start + LogAt.SourceLine);
  tree.read(F.sourceLine, start + LogAt.SourceLine);

  const written = textAt < end ? terminatedTextOf(bytes, textAt, end) : '';
  const secrets = secretsIn(written);
  const shown = withoutSecrets(written, secrets);
  if (textAt < end) tree.value(F.text, shown, textAt, end);
  for (const [from, to] of secrets) tree.secret(F.secret, textAt + from, textAt + to);
  tree.columns(OSMO_LOG.label, () => {
    const subsystem = terminatedTextOf(bytes, start + LogAt.Subsystem, Math.min(end, start + LogAt.SourceFile));
    const origin = [subsystem, LEVEL_NAMES[level]].filter(Boolean).join(' ');
    return `${origin && `${origin}: `}${shown.trimEnd()}`;
  });
  tree.close();
};

export const TREES: readonly ProtocolTree[] = [{ protocol: OSMO_LOG, fields: F, describe }];
