import type { ReactElement } from 'react';
import { notification } from '../scenes/notification';
import { polling } from '../scenes/polling';
import { useAppDispatch, useAppSelector } from './hooks';
import { Scene, Status } from './scene';

export function NotificationScene(): ReactElement {
  const dispatch = useAppDispatch();
  const { text } = useAppSelector((state) => state.notification);
  return (
    <Scene
      title="Notification"
      tags={['two epics', 'timer']}
      hint="One epic shows it, and that output makes a second epic hide it after three seconds."
    >
      <div className="row">
        <button className="primary" onClick={() => dispatch(notification.requested('Your deck is saved'))}>
          Notify me
        </button>
      </div>
      <Status>{text ? 'Showing' : 'Hidden'}</Status>
      {text && (
        <div className="toast" role="alert">
          {text}
        </div>
      )}
    </Scene>
  );
}

export function PollingScene(): ReactElement {
  const dispatch = useAppDispatch();
  const { running, prices, error } = useAppSelector((state) => state.polling);
  const points = prices.map((price, index) => `${index * 5 + 2},${(110 - price) * 1.5}`);
  return (
    <Scene
      title="Polling"
      tags={['timer', 'exhaustMap', 'takeUntil']}
      hint="Asks for the price every second. Pausing aborts the request in flight."
    >
      <div className="row">
        <button className="primary" disabled={running} onClick={() => dispatch(polling.started())}>
          Start polling
        </button>
        <button disabled={!running} onClick={() => dispatch(polling.paused())}>
          Pause polling
        </button>
        <svg className="sparkline" viewBox="0 0 120 30" aria-hidden="true">
          <polyline points={points.join(' ')} />
        </svg>
      </div>
      <Status busy={running} error={error}>
        {prices.length > 0 ? `Price: ${prices.at(-1)} gold` : 'No price yet'}
      </Status>
    </Scene>
  );
}
