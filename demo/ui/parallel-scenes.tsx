import { useState, type ReactElement } from 'react';
import { CELL_IDS, cells } from '../scenes/cells';
import { checkout } from '../scenes/checkout';
import { useAppDispatch, useAppSelector } from './hooks';
import { Scene, Status } from './scene';

export function CheckoutScene(): ReactElement {
  const dispatch = useAppDispatch();
  const { busy, error } = useAppSelector((state) => state.checkout);
  const [total, setTotal] = useState<number>();
  const onTotal = (value: number): void => setTotal(value);
  return (
    <Scene
      title="Join, then call back"
      tags={['forkJoin', 'tap']}
      hint="Two requests run side by side. When both are in, the epic calls the action’s callback."
    >
      <div className="row">
        <button className="primary" onClick={() => dispatch(checkout.requested(onTotal))}>
          Check out
        </button>
      </div>
      <Status busy={busy} error={error}>
        {busy ? 'Adding up' : total !== undefined && `The callback got ${total} gold`}
      </Status>
    </Scene>
  );
}

export function CellsScene(): ReactElement {
  const dispatch = useAppDispatch();
  const sheet = useAppSelector((state) => state.cells);
  return (
    <Scene
      title="Work per cell"
      tags={['groupBy', 'switchMap']}
      hint="The server squares each cell. An edit cancels that cell’s request and no other."
    >
      <div className="row">
        {CELL_IDS.map((id) => {
          const { input, output } = sheet[id];
          return (
            <div key={id} className="cell">
              <input
                type="number"
                aria-label={`Cell ${id}`}
                value={input}
                onChange={(event) => dispatch(cells.edited({ id, input: Number(event.target.value) }))}
              />
              <Status busy={output === 'busy'} error={output === 'failed' ? 'Failed' : null}>
                {id}² = {output === 'busy' ? '…' : output}
              </Status>
            </div>
          );
        })}
      </div>
    </Scene>
  );
}
