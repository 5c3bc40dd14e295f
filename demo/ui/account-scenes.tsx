import { useState, type ReactElement } from 'react';
import { profile } from '../scenes/profile';
import { navigate } from '../scenes/route-guard';
import { signIn } from '../scenes/sign-in';
import { useAppDispatch, useAppSelector } from './hooks';
import { Scene, Status } from './scene';

export function SignInScene(): ReactElement {
  const dispatch = useAppDispatch();
  const { user, busy, error } = useAppSelector((state) => state.signIn);
  const [name, setName] = useState('player');
  const [password, setPassword] = useState('epic');
  return (
    <Scene
      title="Sign-in"
      tags={['exhaustMap', 'takeUntil']}
      hint="Success emits two actions. Abort it in flight, or try a password other than “epic”."
    >
      <form
        className="row"
        onSubmit={(event) => {
          event.preventDefault();
          dispatch(signIn.submitted({ name, password }));
        }}
      >
        <input aria-label="Name" value={name} onChange={(event) => setName(event.target.value)} />
        <input aria-label="Password" value={password} onChange={(event) => setPassword(event.target.value)} />
        <button className="primary">Sign in</button>
        <button type="button" disabled={!busy} onClick={() => dispatch(signIn.aborted())}>
          Abort
        </button>
      </form>
      <Status busy={busy} error={error}>
        {busy ? 'Signing in' : user ? `Signed in as ${user.name}` : 'Signed out'}
      </Status>
    </Scene>
  );
}

export function ProfileScene(): ReactElement {
  const dispatch = useAppDispatch();
  const { value, busy, error } = useAppSelector((state) => state.profile);
  return (
    <Scene
      title="Begin, result, end"
      tags={['concatMap', 'concat']}
      hint="One action in, three out. Click twice and the second load waits its turn."
    >
      <div className="row">
        <button className="primary" onClick={() => dispatch(profile.requested())}>
          Load profile
        </button>
      </div>
      <Status busy={busy} error={error}>
        {busy ? 'Loading' : value && `${value.name}: level ${value.level}, ${value.cards} cards`}
      </Status>
    </Scene>
  );
}

export function RouteGuardScene(): ReactElement {
  const dispatch = useAppDispatch();
  const { current, checking, refused } = useAppSelector((state) => state.route);
  return (
    <Scene
      title="Route guard"
      tags={['mergeMap', 'tap']}
      hint="The guard waits on a promise that travels in the action. The epic resolves it."
    >
      <div className="row">
        {['home', 'library', 'admin'].map((name) => (
          <button key={name} aria-pressed={name === current} onClick={() => void navigate(dispatch, name)}>
            Go to {name}
          </button>
        ))}
      </div>
      <Status busy={checking !== null} error={checking ? null : refused && `No access to /${refused}`}>
        {checking ? `Checking /${checking}` : `You are at /${current}`}
      </Status>
    </Scene>
  );
}
