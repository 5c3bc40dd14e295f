import type { ReactNode } from 'react';
import { lineOfCode } from '../../recording/analysis/written-code';
import type { Recording } from '../../recording/model/recording';
import type { Finding } from '../../recording/findings/finding';
import './findings.css';

interface FindingTextProps {
  recording: Recording;
  finding: Finding;
  children?: ReactNode;
}

/** What happened, in which line, and what to change. */
export function FindingText({ recording, finding, children }: FindingTextProps): ReactNode {
  const line = lineOfCode(recording, finding);
  return (
    <div className="es-finding-text">
      <p>
        <span className="es-visually-hidden">{finding.severity === 'error' ? 'Error: ' : 'Hint: '}</span>
        {finding.message}
      </p>
      {line && (
        <p className="es-finding-code">
          <span className="es-visually-hidden">Line </span>
          <span>{line.number}</span> <code>{line.text}</code>
        </p>
      )}
      <p>
        <strong>Fix:</strong> {finding.fix}
      </p>
      {children}
    </div>
  );
}
