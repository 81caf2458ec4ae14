/** The ways in which a browser can spell one port of this machine. */
export function loopbackOrigins(port: number | string): string[] {
  return ['localhost', '127.0.0.1', '[::1]'].map(
    (name) => new URL(`http://${name}:${port}`).origin,
  );
}
