import type { ReactNode } from 'react';
import { Navigate, Route, Routes } from 'react-router';
import { SecurityPage } from './security-page.tsx';

export function AccountPages(): ReactNode {
  return (
    <Routes>
      <Route path="security" element={<SecurityPage />} />
      <Route path="*" element={<Navigate replace to="/account/security" />} />
    </Routes>
  );
}
