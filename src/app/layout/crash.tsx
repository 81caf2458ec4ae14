import { Component, type ReactNode } from 'react';
import { Button } from '../components/button.tsx';
import { Card } from './card.tsx';

/** Catches a page that fails to load or render, as happens to an open tab after a deploy. */
export class Crash extends Component<{ children: ReactNode }, { crashed: boolean }> {
  override state = { crashed: false };

  static getDerivedStateFromError(): { crashed: boolean } {
    return { crashed: true };
  }

  override render(): ReactNode {
    if (!this.state.crashed) return this.props.children;
    return (
      <Card icon="alert" title="This page did not load" lead="Check your connection, then reload.">
        <Button look="primary" onClick={() => location.reload()}>
          Reload
        </Button>
      </Card>
    );
  }
}
