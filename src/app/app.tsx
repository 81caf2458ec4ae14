import { type ComponentType, lazy, type ReactNode, Suspense } from 'react';
import { Route, Routes } from 'react-router';
import { AuthProvider, RequireAuth } from '../react/index.ts';
import { CaptchaPrompt } from './captcha/prompt.tsx';
import { getCaptcha } from './captcha/request.ts';
import { Crash } from './layout/crash.tsx';
import { SignedInOnly, VisitorsOnly } from './layout/gates.tsx';
import { Waiting } from './layout/waiting.tsx';
import { NotFoundPage } from './pages/not-found-page.tsx';
import { ForgotPage, PasswordlessPage } from './sign-in/ask-pages.tsx';
import { CodePage } from './sign-in/code-page.tsx';
import {
  InvitationPage,
  ResetLinkPage,
  SignInLinkPage,
  SignupLinkPage,
} from './sign-in/link-pages.tsx';
import { LoginPage } from './sign-in/login-page.tsx';
import { SecondStepPage } from './sign-in/second-step-page.tsx';
import { SignupPage } from './sign-in/signup-page.tsx';
import { API_BASE } from './state/base.ts';
import { ConfigProvider } from './state/config.tsx';

/** A page that is fetched on first visit, so that the sign-in page stays small. */
function later(load: () => Promise<ComponentType>): ComponentType {
  return lazy(async () => ({ default: await load() }));
}

const EnrolPage = later(async () => (await import('./sign-in/enrol-page.tsx')).EnrolPage);
const providerPages = () => import('./sign-in/provider-pages.tsx');
const ProviderContinuePage = later(async () => (await providerPages()).ProviderContinuePage);
const ProviderFailedPage = later(async () => (await providerPages()).ProviderFailedPage);
const Shell = later(async () => (await import('./layout/shell.tsx')).Shell);
const AdminPages = later(async () => (await import('./admin/routes.tsx')).AdminPages);
const HomePage = later(async () => (await import('./pages/home-page.tsx')).HomePage);
const InboxPage = later(async () => (await import('./pages/inbox-page.tsx')).InboxPage);
const AccountPages = later(async () => (await import('./account/routes.tsx')).AccountPages);

export function App(): ReactNode {
  return (
    <Crash>
      <AuthProvider baseUrl={`${API_BASE}/auth`} getCaptcha={getCaptcha}>
        <ConfigProvider>
          <CaptchaPrompt />
          <Suspense fallback={<Waiting />}>
            <Routes>
              <Route element={<VisitorsOnly />}>
                <Route path="login" element={<LoginPage />} />
                <Route path="signup" element={<SignupPage />} />
                <Route path="passwordless" element={<PasswordlessPage />} />
              </Route>
              <Route path="forgot" element={<ForgotPage />} />
              <Route path="code" element={<CodePage />} />
              <Route path="second-step" element={<SecondStepPage />} />
              <Route path="signup/confirm" element={<SignupLinkPage />} />
              <Route path="reset/confirm" element={<ResetLinkPage />} />
              <Route path="passwordless/confirm" element={<SignInLinkPage />} />
              <Route path="oauth/continue" element={<ProviderContinuePage />} />
              <Route path="oauth/failed" element={<ProviderFailedPage />} />
              <Route path="invitation" element={<InvitationPage />} />
              <Route path="enrol" element={<EnrolPage />} />
              <Route element={<SignedInOnly />}>
                <Route element={<Shell />}>
                  {/* Your own signed-in pages go here. */}
                  <Route index element={<HomePage />} />
                  <Route path="account/*" element={<AccountPages />} />
                  <Route
                    path="admin/*"
                    element={
                      <RequireAuth role="admin">
                        <AdminPages />
                      </RequireAuth>
                    }
                  />
                </Route>
              </Route>
              <Route path="dev/inbox" element={<InboxPage />} />
              <Route path="*" element={<NotFoundPage />} />
            </Routes>
          </Suspense>
        </ConfigProvider>
      </AuthProvider>
    </Crash>
  );
}
