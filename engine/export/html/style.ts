import { PAPER, PAPER_FONT } from '../../drawing/palette';
import { STATISTICS_STYLE } from '../../statistics/sheet';

const VARIABLES = Object.entries(PAPER).map(([name, colour]) => `--${name}: ${colour};`);

/** It is escaped like any other text, so it does without child combinators and double quotes. */
export const REPORT_STYLE = `
:root { ${VARIABLES.join(' ')} print-color-adjust: exact; -webkit-print-color-adjust: exact; }
* { box-sizing: border-box; }
body { max-width: 940px; margin: 0 auto; padding: 32px 28px; background: var(--surface); color: var(--text); font: 13.5px/1.5 ${PAPER_FONT}; overflow-wrap: anywhere; }
h1 { margin: 0 0 2px; font-size: 24px; line-height: 1.25; }
h2 { margin: 34px 0 10px; padding-bottom: 4px; border-bottom: 2px solid var(--text); font-size: 17px; }
h3 { margin: 0 0 4px; font-size: 15px; }
h2, h3 { break-after: avoid; }
p { margin: 6px 0; }
a { color: inherit; text-decoration-color: var(--border-strong); }
code { font: 12px ui-monospace, Consolas, monospace; }
svg { display: block; max-width: 100%; height: auto; }
.muted, dt, footer { color: var(--text-muted); }
.error { --severity: var(--error); } .warning, .unjudged { --severity: var(--warning); } .info { --severity: var(--info); } .ok { --severity: var(--ok); }
.verdict { margin: 16px 0; padding: 10px 14px; border-left: 4px solid var(--severity); border-radius: 0 6px 6px 0; background: var(--surface-sunken); font-size: 15px; font-weight: 600; }
.badge { padding: 1px 7px; border: 1px solid var(--severity); border-radius: 9px; color: var(--severity); font-size: 11px; font-weight: 600; white-space: nowrap; vertical-align: 1px; }
.list { width: 100%; border-collapse: collapse; overflow-wrap: normal; }
.list :is(th, td) { padding: 4px 12px 4px 0; border-bottom: 1px solid var(--border); text-align: left; vertical-align: baseline; }
.list th { color: var(--text-muted); font-size: 12px; font-weight: 500; }
tr, dl, .timeline, .lead { break-inside: avoid; }
article { margin-bottom: 30px; break-inside: avoid; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 1px 16px; margin: 8px 0 12px; }
dd { margin: 0; }
.timeline { margin: 8px 0; }
.lead { margin: 14px 0 22px; font-size: 11px; }
footer { margin-top: 30px; padding-top: 8px; border-top: 1px solid var(--border); font-size: 12px; }
@page { margin: 14mm 12mm; }
@media print { body { max-width: none; padding: 0; zoom: 0.85; } a { text-decoration: none; } }
${STATISTICS_STYLE}
`;
