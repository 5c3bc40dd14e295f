import type { ReactNode } from 'react';
import type { Finding } from '../../recording/findings/finding';
import { FindingText } from '../findings/finding-text';
import { useFindings } from '../findings/use-findings';
import { Icon } from '../icon';
import { ShortList } from '../parts/show-more';
import { useInspection } from './context';

/** Keeps a finding's words in view once its evidence has replaced the Findings tab. */
export function RelatedFindings({ concerns }: { concerns: (finding: Finding) => boolean }): ReactNode {
  const { recording, version } = useInspection();
  const findings = useFindings(recording, version).filter(concerns);
  if (findings.length === 0) return null;
  return (
    <ShortList items={findings} initial={3}>
      {(finding) => (
        <li key={finding.key} className="es-finding" data-severity={finding.severity}>
          <Icon name={finding.severity === 'error' ? 'error' : 'warning'} />
          <FindingText recording={recording} finding={finding} />
        </li>
      )}
    </ShortList>
  );
}
