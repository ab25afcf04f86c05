import samples from '../../samples/index.json';

export function samplesPage(): string {
  const rows = samples.map(({ file, title, shows }) => `| \`${file}\` | ${title} | ${shows} |`);
  return `<!-- Generated from samples/index.json by "npm run docs". -->

# Samples

| File | Title | Shows |
| --- | --- | --- |
${rows.join('\n')}

The \`scripted-*\` files are synthetic: \`npm run samples\` writes them from the scripts in \`write-samples.ts\`, with the
builder in \`builder/\`. They are the only ones with downlink DTX, which osmo-bts-trx does not do. Their FR and EFR
speech is in \`voices/\`: espeak-ng through libgsm and the opencore encoder, as RTP frames.

The others were recorded around a real osmo-bts 1.5.0 (libosmocore 1.7.0), with a simulated mobile, transceiver and
gateway and no radio. Speech is espeak-ng through the opencore AMR encoder. The BTS has faults of its own, so even calls
between a conformant mobile and gateway have findings. In the \`bursts-*\` files the recorded bursts are wrapped as gr-gsm
would send them.
`;
}
