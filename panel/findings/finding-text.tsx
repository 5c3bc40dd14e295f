import type { ReactNode } from 'react';
import type { Finding } from '../../recording/findings/finding';
import './findings.css';

/** What happened and what to change. */
export function FindingText({ finding, children }: { finding: Finding; children?: ReactNode }): ReactNode {
  return (
    <div className="es-finding-text">
      <p>
        <span className="es-visually-hidden">{finding.severity === 'error' ? 'Error: ' : 'Hint: '}</span>
        {finding.message}
      </p>
      <p>
        <strong>Fix:</strong> {finding.fix}
      </p>
      {children}
    </div>
  );
}
