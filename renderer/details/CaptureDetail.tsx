import type { JSX } from 'preact';
import type { CaptureOutline } from '../../engine/timeline/outline';
import { gradeOf } from '../../engine/report/grade';
import { Facts, type Fact } from '../controls/Facts';
import { capture, captureTitle } from '../state/capture';
import { counted, timeSpanText, numberText } from '../text';
import { Remark, Section } from './parts';

function factsOf({
  capture: { packets, duration, start, protocols },
  holdsKeys,
  holdsIdentities,
}: CaptureOutline): Fact[] {
  return [
    ['Start', start?.replace('T', ' ').replace('Z', ' UTC')],
    ['Length', `${counted(packets, 'packet')} in ${timeSpanText(duration)}`],
    ['Protocols', protocols.map(({ protocol, packets }) => `${numberText(packets)}\u00a0${protocol}`).join(', ')],
    ['Keys', holdsKeys && 'Its RSL holds cipher keys. Mind whom you give it to.'],
    ['Identities', holdsIdentities && 'It holds IMSIs, TMSIs, IMEIs or telephone numbers.'],
  ];
}

export function CaptureDetail(): JSX.Element | null {
  const outline = capture.value;
  if (!outline) return null;
  const { verdict, warnings, summary } = outline;
  return (
    <article class="detail" tabIndex={0}>
      <header>
        <h2>{captureTitle.value}</h2>
      </header>
      <Remark severity={gradeOf(verdict)}>{verdict.text}</Remark>
      {warnings.map((warning) => (
        <Remark key={warning} severity="warning">
          {warning}
        </Remark>
      ))}
      <Facts facts={factsOf(outline)} />
      <Section title={summary.files.length > 1 ? 'Files' : 'File'}>
        {summary.files.map(({ name, format, packets }, index) => (
          <p key={index}>
            {name}{' '}
            <span class="faint">
              {format}, {counted(packets, 'packet')}
            </span>
          </p>
        ))}
      </Section>
    </article>
  );
}
