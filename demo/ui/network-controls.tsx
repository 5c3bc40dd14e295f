import { useState, type ReactElement } from 'react';
import { MAX_LATENCY, type NetworkConditions } from '../api/shapes';

interface NetworkControlsProps {
  initial: NetworkConditions;
  onChange: (conditions: NetworkConditions) => void;
}

export function NetworkControls({ initial, onChange }: NetworkControlsProps): ReactElement {
  const [conditions, setConditions] = useState(initial);
  const field = (key: keyof NetworkConditions, label: string, max: number, step: number): ReactElement => (
    <label>
      {label}
      <input
        type="number"
        min={0}
        max={max}
        step={step}
        value={conditions[key]}
        onChange={(event) => {
          const changed = { ...conditions, [key]: Number(event.target.value) };
          setConditions(changed);
          onChange(changed);
        }}
      />
    </label>
  );
  return (
    <div className="network">
      {field('latency', 'Latency (ms)', MAX_LATENCY, 100)}
      {field('failurePercent', 'Failures (%)', 100, 25)}
      <a href="/api/log" target="_blank" rel="noreferrer">
        Server log
      </a>
    </div>
  );
}
