import type { ReactNode } from 'react';

interface Props<Value> {
  values: readonly Value[];
  labelOf: (value: Value) => ReactNode;
}

/** The options of a `<select>`. */
export function Options<Value extends string>({ values, labelOf }: Props<Value>): ReactNode {
  return values.map((value) => (
    <option key={value} value={value}>
      {labelOf(value)}
    </option>
  ));
}
