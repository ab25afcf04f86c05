import { Fragment, type ComponentChildren, type JSX } from 'preact';

export type Fact = readonly [name: string, value: ComponentChildren];

/** Names and values in two columns. A fact without a value is left out. */
export function Facts({ facts }: { facts: readonly Fact[] }): JSX.Element {
  return (
    <dl class="facts">
      {facts
        .filter(([, value]) => value || value === 0)
        .map(([name, value], index) => (
          <Fragment key={index}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
    </dl>
  );
}
