import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useConfig } from '../state/config.tsx';

export function Brand(): ReactNode {
  return (
    <Link className="brand" to="/">
      <img src="/icon.svg" alt="" width="28" height="28" />
      {useConfig().appName}
    </Link>
  );
}
