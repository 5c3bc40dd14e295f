import { Component, type ReactNode } from 'react';

interface Props {
  /** What it guards, as the subject of a sentence. */
  name: string;
  /** A new value gives the children another try. */
  resetKey?: unknown;
  children: ReactNode;
}

interface State {
  failure: string | null;
  resetKey?: unknown;
}

/** Keeps a fault in one view from taking the others, and the recording, with it. */
export class ErrorBoundary extends Component<Props, State> {
  override state: State = { failure: null };

  static getDerivedStateFromError(error: unknown): Partial<State> {
    return { failure: String(error) };
  }

  static getDerivedStateFromProps({ resetKey }: Props, state: State): State | null {
    return resetKey === state.resetKey ? null : { failure: null, resetKey };
  }

  override render(): ReactNode {
    if (this.state.failure === null) return this.props.children;
    return (
      <div className="es-empty" role="alert">
        <h2>{this.props.name} could not be shown</h2>
        <p>This is a fault in Epicscope. The app and the recording are unharmed.</p>
        <pre>{this.state.failure}</pre>
        <button type="button" className="es-button" onClick={() => this.setState({ failure: null })}>
          Try again
        </button>
      </div>
    );
  }
}
