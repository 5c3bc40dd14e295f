import { useRef, type ReactNode } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import * as v from 'valibot';
import { IconButton } from '../icon';
import { defineSetting } from '../settings';
import { useSize, type CssPixels } from '../use-size';

/** Narrower than this, and taller than wide, the inspector goes below the view. */
const SIDE_BY_SIDE_FROM: CssPixels = 700;

const percent = v.pipe(v.number(), v.minValue(5), v.maxValue(95));
const inspectorShare = {
  horizontal: defineSetting('inspector-width', percent, 30),
  vertical: defineSetting('inspector-height', percent, 42),
};

interface SplitPaneProps {
  children: ReactNode;
  /** Null while nothing is selected. */
  inspector: ReactNode;
  onClose: () => void;
}

export function SplitPane({ children, inspector, onClose }: SplitPaneProps): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(frame);
  const orientation = width < SIDE_BY_SIDE_FROM && height > width * 0.6 ? 'vertical' : 'horizontal';
  const share = inspectorShare[orientation];

  function close(): void {
    // The button is about to go, and would take the focus with it.
    frame.current
      ?.querySelector<HTMLElement>('[role=tabpanel] [tabindex="0"]')
      ?.focus({ preventScroll: true });
    onClose();
  }

  return (
    <div ref={frame} className="es-split">
      <Group
        orientation={orientation}
        onLayoutChanged={(layout, { isUserInteraction }) => {
          const size = layout['es-inspector-pane'];
          if (isUserInteraction && size) share.set(size);
        }}
      >
        <Panel id="es-view-pane" className="es-pane" minSize={120}>
          {children}
        </Panel>
        {inspector && (
          <>
            <Separator className="es-separator" aria-label="Resize the inspector" />
            <Panel id="es-inspector-pane" className="es-pane" minSize={120} defaultSize={`${share.get()}%`}>
              {inspector}
              <div className="es-pane-close">
                <IconButton icon="close" label="Close the inspector" onClick={close} />
              </div>
            </Panel>
          </>
        )}
      </Group>
    </div>
  );
}
