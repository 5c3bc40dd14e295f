import type { ReactElement } from 'react';
import { card, type Card } from '../scenes/card';
import { useAppDispatch, useAppSelector } from './hooks';
import { Scene, Status } from './scene';

const HAND: Card[] = [
  { name: 'Scout', cost: 1 },
  { name: 'Wizard', cost: 3 },
  { name: 'Dragon', cost: 7 },
];

export function CardScene(): ReactElement {
  const dispatch = useAppDispatch();
  const { chosen, last, spent } = useAppSelector((state) => state.card);
  return (
    <Scene
      title="Pay or close"
      tags={['switchMap', 'take', 'takeUntil']}
      hint="The inner waits for a second action. Paying triggers the play; closing cancels it."
    >
      <div className="row">
        {HAND.map((held) => (
          <button key={held.name} onClick={() => dispatch(card.chosen(held))}>
            Play {held.name}
          </button>
        ))}
      </div>
      <Status>{last ? `Played ${last.name}; ${spent} gold spent` : 'Nothing played yet'}</Status>
      {chosen && <PayModal chosen={chosen} />}
    </Scene>
  );
}

function showModal(dialog: HTMLDialogElement | null): void {
  if (dialog && !dialog.open) dialog.showModal();
}

function PayModal({ chosen }: { chosen: Card }): ReactElement {
  const dispatch = useAppDispatch();
  return (
    <dialog ref={showModal} aria-label="Pay for the card" onCancel={() => dispatch(card.modalClosed())}>
      <p>
        <strong>{chosen.name}</strong> costs {chosen.cost} gold.
      </p>
      <div className="row">
        <button className="primary" onClick={() => dispatch(card.paid())}>
          Pay
        </button>
        <button onClick={() => dispatch(card.modalClosed())}>Close</button>
      </div>
    </dialog>
  );
}
